"""Sharp's firmware at work: it is handed each key where it waits for one, and watched where it prints."""

import re
from collections import deque
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from basic.devices.protocols import CELL, COLUMNS
from basic.errors import BasicError, Halt
from basic.state import addresses
from basic.state.timing import CYCLES_PER_SECOND
from basic.syntax.tokens import END_OF_PROGRAM, Line, image_of, lines_of, tokenise
from pc1500.firmware.board import Board
from pc1500.firmware.images import Images
from pc1500.machine import LONGEST_TYPED_LINE
from pc1500.machine.display import Display
from pc1500.machine.keyboard import FUNCTION_KEYS, KEYS, codes_of
from pc1500.machine.keystrokes import keystrokes
from pc1500.machine.models import rom_of
from pc1500.tape import Stroke, Tape, Text

MAX_SECONDS = 3600  # of the machine's time, for one key

_WAITS_FOR_KEY, _HAS_PRINTED, _BEEPS, _HAS_READ_INKEY = 0xE243, 0xE6C4, 0xE66F, 0xD9AD
_BEGINS_LETTER, _ENDS_LETTER = 0xA781, 0xA844
_PLOTTER_DELAY, _CYCLES_PER_COUNT = 0xAB34, 16
_SHOWS_TYPED_LINE, _PLAIN_KEYS = 0xE8CA, re.compile(rb"[ -~]{2}")
_FONT = 0xFCA0
_DISPLAY_HOLDS, _ERROR, _RESULT, _KEY_TEXT = 0x7880, 0x80, 0x20, 0x08
_RUB_OUT = bytes([KEYS["RIGHT"]]) + b"\x1d" * LONGEST_TYPED_LINE  # with DEL
_ROTATION, _SIZE = 0x79F2, 0x79F4
_CLEAR, _MODE = KEYS["CL"], KEYS["MODE"]


class Firmware:
    """A machine after all-reset and NEW 0, in RUN mode. It raises Halt if it does not come back for a key."""

    def __init__(
        self,
        images: Images,
        memory: str = "8K",
        rom: str = "a03",
        model: str = "pc1500",
        max_seconds: int = MAX_SECONDS,
    ) -> None:
        self._max_seconds = MAX_SECONDS  # booting is not cut short
        self.inkey: deque[int] = deque()
        self.shown: list[str | None] = []
        self.beeps: list[list[int]] = []
        self._letters: list[Text] = []
        self._is_hurried = False
        self._board = board = Board(images[rom_of(model, rom)], images["ce150"], memory, model)
        self._cpu, self._ram = board.cpu, board.bytes
        glyphs = ((code, _FONT + 5 * (code - 32)) for code in range(127, 31, -1))
        self._font = {bytes(self._ram[at : at + 5]).ljust(CELL, b"\0"): chr(code) for code, at in glyphs}
        self._watched: dict[int, Callable[[], object]] = {
            _WAITS_FOR_KEY: lambda: None,
            _HAS_PRINTED: lambda: self.shown.append(self.text),
            _BEEPS: lambda: self.beeps.append([self._cpu.u & 0xFF, self._cpu.x - 0x100]),
            _HAS_READ_INKEY: lambda: setattr(self._cpu, "a", self.inkey.popleft() if self.inkey else 0),
            _BEGINS_LETTER: self._note_letter,
            _ENDS_LETTER: lambda: setattr(board.mechanism, "is_lettering", False),
            _PLOTTER_DELAY: self._skip_delay,
            _SHOWS_TYPED_LINE: self._skip_showing,
        }
        self._run()
        self._press(_CLEAR)
        self.enter(["NEW0"])
        board.mechanism.begin_tape()
        self._put_back, self._max_seconds = board.bookmark(), max_seconds
        self.reset()

    def reset(self) -> None:
        """Start again, without the second that booting takes."""
        self._put_back()
        self._is_hurried = False
        for record in (self.inkey, self.shown, self.beeps, self._letters):
            record.clear()

    # What can be seen

    @property
    def seconds(self) -> float:
        return self._cpu.cycles / CYCLES_PER_SECOND

    @property
    def dots(self) -> bytes:
        display = Display()
        for address in range(0x7600, 0x7800):
            display.poke(address, self._ram[address])
        return display.visible_dots

    @property
    def text(self) -> str | None:
        dots = self.dots
        cells = [self._font.get(dots[at : at + CELL], "") for at in range(0, COLUMNS, CELL)]
        return "".join(cells).rstrip() if all(cells) else None

    @property
    def has_error(self) -> bool:
        return bool(self._ram[_DISPLAY_HOLDS] & _ERROR)

    @property
    def image(self) -> bytes:
        start, end = map(self._board.word, (addresses.PROGRAM_START, addresses.PROGRAM_END))
        return bytes(self._ram[start:end])

    @property
    def tape(self) -> Tape:
        tape, mechanism = Tape(), self._board.mechanism
        tape.marks = [*self._letters, *(Stroke(pen, tuple(path)) for pen, path in mechanism.paths)]
        tape.y = mechanism.position[1]
        tape.end = min([0, tape.y, *(letter.y for letter in self._letters)])
        return tape

    def answer(self, case: dict[str, Any]) -> dict[str, Any]:
        """The record of a conformance case, as `pc1500.operator.replay` gives ours."""
        self.reset()
        try:
            self.enter(case.get("program", []))
            self.inkey.extend(case.get("inkey", "").encode("latin-1"))
            image, lcd = self.image, [self.type(line) for line in case["keys"]]
        except (BasicError, Halt) as reason:
            return {"id": case["id"], "stuck": str(reason)}
        tape = self.tape
        return {
            "id": case["id"],
            "image": image.hex(),
            "lcd": lcd,
            "shown": list(self.shown),
            "dots": self.dots.hex(),
            "beeps": list(self.beeps),
            "words": tape.words(),
            "strokes": tape.strokes(),
        }

    # Working it

    def load(self, image: bytes) -> None:
        """Put a program straight into memory, as CLOAD would."""
        start = self._board.word(addresses.PROGRAM_START)
        if (end := start + len(image)) >= self._ram[addresses.RAM_END_PAGE] << 8:
            raise BasicError(13)
        self._ram[start : end + 1] = image + bytes([END_OF_PROGRAM])
        for address, byte in enumerate(end.to_bytes(2), addresses.PROGRAM_END):
            self._board.write(address, byte)

    def type(self, line: str) -> str | None:
        """Type a line or a key, once an error or a result is cleared away. Returns the display's text."""
        if self._ram[_DISPLAY_HOLDS] & (_ERROR | _RESULT):
            self._press(_CLEAR)
        keys = keystrokes(line.encode("latin-1"))
        for before, key in pairwise(["", *keys]):
            if before in FUNCTION_KEYS and isinstance(key, bytes) and self._ram[_DISPLAY_HOLDS] == _KEY_TEXT:
                key = _RUB_OUT + key  # a text typed with the key takes the place of the old one
            codes = bytes(codes_of(key))
            for index, code in enumerate(codes):
                self._is_hurried = bool(_PLAIN_KEYS.fullmatch(codes[index : index + 2]))
                self._press(code)
        return self.text

    def enter(self, lines: Iterable[str]) -> None:
        """Type lines in PRO mode. One that is too long to type is stored with our own tokeniser."""
        self._set_mode(addresses.PRO_MODE)
        for line in lines:
            if len(line) > LONGEST_TYPED_LINE and (long := re.fullmatch(r"(?s) *(\d{1,5})(.*)", line)):
                stored = dict(lines_of(self.image)) | {int(long[1]): tokenise(long[2].encode("latin-1"))}
                self.load(image_of(Line(*each) for each in sorted(stored.items())))
                continue
            self.type(line)
            if self.has_error:
                raise Halt(f"{(self.text or '').strip()} on entering {line}")
        self._set_mode(addresses.RUN_MODE)

    def _set_mode(self, mode: int) -> None:
        if not self._ram[addresses.MODE] & mode:
            self._press(_MODE)

    def _press(self, code: int) -> None:
        """Return from the routine that waits for a key, as it would with this one."""
        cpu = self._cpu
        cpu.a, cpu.carry, cpu.p = code, False, cpu.pop_word()
        self._run()

    def _run(self) -> None:
        cpu = self._cpu
        until = cpu.cycles + self._max_seconds * CYCLES_PER_SECOND
        while cpu.cycles < until:
            cpu.run(until, self._watched)
            if cpu.p == _WAITS_FOR_KEY:
                return
            self._watched.get(cpu.p, lambda: None)()
        raise Halt(f"the firmware is still running after {self._max_seconds:,} s of its own time")

    def _skip_delay(self) -> None:
        """Between two steps of a motor, A is counted down to 0. Most of the plotter's time goes on that."""
        self._cpu.cycles += _CYCLES_PER_COUNT * (self._cpu.a - 1 & 0xFF)
        self._cpu.a = 1

    def _skip_showing(self) -> None:
        """Drawing the line is nearly all the work of a key, and is not needed if the next draws it too."""
        if self._is_hurried:
            self._cpu.p = self._cpu.pop_word()

    def _note_letter(self) -> None:
        mechanism, ram = self._board.mechanism, self._ram
        mechanism.is_lettering = True
        letter = chr(max(ram[self._cpu.x], ord(" ")))
        self._letters.append(Text(*mechanism.position, ram[_SIZE], mechanism.pen, ram[_ROTATION], letter))
