"""What the real machine has no key for: files, a whole listing, help. These lines begin with a slash."""

import io
import os
import re
from collections.abc import Callable
from contextlib import redirect_stderr

from basic.devices.cassette import PROGRAM, TapeFile
from pc1500.files import InputError, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.image import CLOSING, basic_lines
from pc1500.formats.programs.listing import line_text
from pc1500.formats.programs.reserve import read_reserve, reserve_file
from pc1500.formats.programs.writing import form_of, in_form
from pc1500.machine import State
from pc1500.operator.events import Kind
from pc1500.operator.loading import load, read_loadable
from pc1500.operator.operator import Operator
from pc1500.tape import Tape

HELP = """\
Type 2+3 or LPRINT "HI". For a program:
Tab, then 10 PRINT "HI", Tab, then RUN.
Tab         MODE: RUN or PRO
Ctrl-C      BREAK; CONT goes on
Esc         CL: clear
Alt-A       DEF A (or F2, then A)
Alt-1 to 6  the machine's F1 to F6
Shift-Tab   RESERVE: set those keys
Up Down     earlier lines
PgUp PgDn   scroll back
F3          real or full speed
/load FILE  /save FILE  /tape FILE
/list       /edit LINE  /help KEYWORD
/check      /quit (or Ctrl-D)"""

_BARE = ("help", "quit", "exit")  # what a newcomer tries first; as BASIC they would only show a variable


class Commands:
    """With `asks`, a command that would lose something has to be given twice."""

    def __init__(self, operator: Operator, asks: bool) -> None:
        self.is_over = False
        self.draft = ""  # for the editor to take up
        self._operator, self._machine, self._asks = operator, operator.machine, asks
        self._saved_image = self._machine.image
        self._written: set[str] = set()
        self._warning = self._warned = ""
        self._table: dict[str, Callable[[str], None]] = {
            "help": self.help,
            "load": self.load,
            "save": self.save,
            "tape": self.tape,
            "list": lambda _: operator.show_listing(),
            "edit": self.edit,
            "check": self.check,
            "mode": lambda _: operator.type("<MODE>"),
            "reserve": lambda _: operator.type("<RESERVE>"),
            "speed": self.speed,
            "quit": self.quit,
            "exit": self.quit,
        }

    def enter(self, text: str, is_typed: bool = True) -> None:
        """Carry out a command, or else type the line on the machine. A key may stand for a command."""
        self._warned, self._warning = self._warning, ""
        word, _, argument = text.strip().partition(" ")
        name, is_asked = word.lower().removeprefix("/"), self._machine.state is State.INPUT
        try:
            if name in self._table and (word[0] == "/" or (name in _BARE and not is_asked)):
                if is_typed:
                    self._operator.say(Kind.TYPED, self._operator.prompt + text)
                self._table[name](argument.strip())
            elif re.fullmatch("/[A-Za-z]+", word) and not is_asked:
                raise InputError(f"there is no command {word}; /help lists them")
            else:
                self._operator.type(text, shifts=True)
        except InputError as error:
            self._operator.say(Kind.ERROR, str(error))

    def help(self, word: str) -> None:
        from pc1500.analysis.glossary import GLOSSARY

        if word and word.upper() not in GLOSSARY:
            raise InputError(f"{word} is not one of the keywords: {' '.join(sorted(GLOSSARY))}")
        keyword = GLOSSARY.get(word.upper())
        self._operator.say(Kind.LISTED, f"{keyword.form}\n{keyword.meaning}." if keyword else HELP)

    def load(self, name: str) -> None:
        path = _path(name, "load")
        if self._machine.mode == "RESERVE":
            self._machine.reserve.area = read_reserve(path)
            self._note(f"{path}: RESERVE keys loaded.")
        elif self._may_lose_program(f"/load {name}"):
            with redirect_stderr(io.StringIO()) as notes:
                load(self._machine, read_loadable(path))
            self._saved_image = self._machine.image
            self._note(f"{notes.getvalue()}{path}: {len(basic_lines(self._machine.image))} lines loaded.")

    def save(self, name: str) -> None:
        path, image = _path(name, "save"), self._machine.image
        if self._machine.mode == "RESERVE":
            self._write(
                path, in_form([reserve_file(self._machine.reserve.area)], form_of(path) or "ce158", path)
            )
            return
        if not image:
            raise InputError("there is no program to save")
        file = TapeFile(PROGRAM, b"", image + CLOSING)
        if self._write(path, in_form([file], form_of(path) or "text", path)):
            self._saved_image = image

    def tape(self, name: str) -> None:
        from pc1500.render import png, svg

        path, tape = _path(name, "tape"), self._machine.tape
        if not tape.marks:
            raise InputError("nothing has been printed yet")
        forms: dict[str, Callable[[Tape], str | bytes]] = {".svg": svg.to_svg, ".png": png.to_png}
        self._write(path, forms.get(os.path.splitext(path)[1].lower(), Tape.text)(tape))

    def edit(self, number: str) -> None:
        line = next((line for line in basic_lines(self._machine.image) if str(line.number) == number), None)
        if line is None:
            raise InputError(f"there is no line {number}" if number else "name a line: /edit 10")
        for mode in ("RESERVE", "RUN"):  # the order in which MODE leads to PRO
            if self._machine.mode == mode:
                self._operator.type("<MODE>")
        self.draft = f"{line.number} {line_text(line.tokens)}"

    def check(self, _: str) -> None:
        from pc1500.analysis.check import check
        from pc1500.analysis.outline import Outline

        findings = check(Outline(self._machine.image), self._machine.memory, model=self._machine.model)
        rows = [row for finding in findings for row in finding.rows()]
        self._operator.say(Kind.LISTED, "\n".join(rows) or "Nothing found.")

    def speed(self, wanted: str) -> None:
        if wanted.lower() not in ("", "real", "full"):
            raise InputError("the speed is real or full")
        if pace := self._operator.pace:
            pace.is_real = wanted.lower() == "real" if wanted else not pace.is_real

    def quit(self, _: str) -> None:
        self.is_over = self._may_lose_program("/quit")

    def _may_lose_program(self, command: str) -> bool:
        is_safe = self._machine.image in (b"", self._saved_image)
        return is_safe or not self._asks or self._is_confirmed(command, "The program is not saved")

    def _is_confirmed(self, command: str, risk: str) -> bool:
        if self._warned != command:
            self._warning = command
            self._note(f"{risk}. To go on, give {command} again.")
        return self._warned == command

    def _write(self, path: str, content: str | bytes) -> bool:
        guard_outputs([], [path])
        if os.path.isfile(path) and os.path.realpath(path) not in self._written:
            if not self._asks:
                raise InputError("exists already; write to another name", path)
            if not self._is_confirmed(f"that command for {path}", f"{path} exists already"):
                return False
        write_file(path, content)
        self._written.add(os.path.realpath(path))
        self._note(f"{path}: written.")
        return True

    def _note(self, text: str) -> None:
        self._operator.say(Kind.NOTE, text)


def _path(name: str, command: str) -> str:
    if not name or "\0" in name:
        raise InputError(f"name a file: /{command} FILE")
    path = os.path.expanduser(name.strip("\"'"))
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device could keep us waiting for ever
        raise InputError("is not an ordinary file", path)
    return path
