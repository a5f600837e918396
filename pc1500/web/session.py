"""One tab's machine. A request does what the page asks, runs for a moment, and reports what can be seen."""

import sys
import threading
import time
from collections.abc import Callable

from basic.errors import BasicError, Halt
from pc1500.files import InputError
from pc1500.formats.programs.deck import MemoryRecorder
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine, State
from pc1500.machine.models import MEMORIES, MODELS, ROMS
from pc1500.notice import Notice
from pc1500.operator import working
from pc1500.operator.debugger import Debugger
from pc1500.operator.history import History
from pc1500.study.file import Run, Study
from pc1500.tape import readable
from pc1500.web import cassette, fieldbook, library, outside, watch
from pc1500.web.lesson import Lesson, recognise
from pc1500.web.message import Json, Message
from pc1500.web.roll import PICTURES, Roll

MOST_PAPER_MM = 10_000
LONGEST_TYPED = 400  # characters, escapes included; the machine itself keeps 79
WATCH_INTERVAL = 0.2  # seconds between looks at the variables of a running program

_OPTION = "{} {}, under Machine"  # how advice names the choice of another ROM


class Session:
    def __init__(self, message: Message) -> None:
        self._lock = threading.Lock()
        self._memory, self._rom = message.choice("memory", MEMORIES), message.choice("rom", ROMS, ROMS[0])
        self._model = message.choice("model", MODELS, "pc1500")
        self._watched_at = 0.0
        self._transcript = outside.Transcript()
        self._recorder = MemoryRecorder()
        self._cassette = list(self._recorder.files)  # as the page has it
        self._switch_on()

    def obey(self, message: Message) -> Json:
        """Load the program if one is sent, carry out the action, and let the machine run for a slice."""
        answer: Json = {}
        actions: dict[str, Callable[[], object]] = {
            "look": lambda: None,
            "type": lambda: self._type(message.get("line", "")),
            "run": lambda: self._start(message),
            "continue": lambda: self._debugger.go(),
            "step": lambda: self._step(message, over=False),
            "over": lambda: self._step(message, over=True),
            "back": self._step_back,
            "working": lambda: answer.update(working=self._working(message.get("expression", ""))),
            "routine": lambda: self._finish_routine(message),
            "hold": lambda: self._debugger.hold(),
            "break": lambda: self._debugger.press_break(),
            "tear": self._tear_off,
        }
        action, opened = actions[message.choice("action", actions)], set(message.many("opened", str))
        breakpoints, real_speed = set(message.many("breakpoints", int)), message.get("real_speed", False)
        keeps_pauses = message.get("pauses", False)
        notes: list[Notice] = []
        with self._lock:
            if message.has("cassette"):
                self._insert(message)
            if message.has("source"):
                self._load(library.image_of_source(message.get("source", ""), notes))
            action()
            self._debugger.breakpoints = breakpoints
            self._machine.keyboard.held = message.get("held", 0) & 0x7F
            self._debugger.pace.is_real = real_speed
            self._debugger.keeps_pauses = keeps_pauses and not self._lesson
            self._debugger.advance()
            report = self._outside() | self._inside(opened) | self._program_news() | self._lesson_news()
            report |= self._transcript.news() | self._cassette_news()
        return report | answer | {"notes": library.summary(notes)}

    def picture(self, message: Message) -> tuple[str | bytes, str]:
        """The tape as a file, and that file's media type."""
        draw, kind = PICTURES[message.choice("format", PICTURES)]
        with self._lock:
            piece = self._roll.piece()
        return draw(piece), kind

    def last_run(self) -> Study:
        """A study of this kind of machine, with the keys of the latest run on it."""
        with self._lock:
            typed = self._debugger.typed
            if not typed.lines:
                raise InputError(
                    "Run the program first. Its BASIC and its Python then get the keys that you typed."
                )
            if typed.is_too_long:
                raise InputError("This run has had too many keys to repeat. Run the program again.")
            start, *keys = typed.lines
            run = Run(tuple(keys), start=start, inkey=typed.inkey)
        return Study(library.NAME, None, (run,), memory=self._memory, model=self._model, rom=self._rom)

    # Actions

    def _switch_on(self) -> None:
        # BREAK is always at hand here, and a game may poll INKEY$ for ever, so statements are not limited.
        self._machine = machine = Machine(
            self._memory,
            self._rom,
            model=self._model,
            max_steps=sys.maxsize,
            max_paper_mm=MOST_PAPER_MM,
            recorder=self._recorder,
        )
        self._debugger, self._roll = (
            Debugger(machine, self._transcript.note, option=_OPTION),
            Roll(machine.tape),
        )
        self._debugger.driven = self._history = History(machine, self._transcript, self._debugger.typed)
        self._lesson: Lesson | None = None
        self._note_program()

    def _load(self, image: bytes) -> None:
        if image == self._machine.image:
            return
        try:
            self._debugger.load(image)
        except BasicError as error:
            raise InputError(f"{error}: {error.cause} of {self._memory}", library.NAME) from None
        self._history.forget()
        self._end_lesson()
        self._note_program()

    def _insert(self, message: Message) -> None:
        if (files := cassette.files_of(message)) != self._recorder.files:
            self._recorder.insert(files)
            self._history.forget()
        self._cassette = files

    def _note_program(self) -> None:
        self._image = image = self._machine.image
        self._letters, self._gravity = watch.letters_in(image), recognise(image)

    def _type(self, line: str) -> None:
        if len(line) > LONGEST_TYPED:
            raise InputError(f"a typed line has at most {LONGEST_TYPED} characters")
        upcoming = self._machine.upcoming
        self._debugger.type(line)
        if self._machine.state is State.RUNNING and self._machine.upcoming != upcoming:
            self._end_lesson()  # started somewhere else by hand, so the rest of the typing is by hand too

    def _start(self, message: Message, hold: bool = False) -> None:
        """A gravity program gets a new machine, since its whole tape is compared, and an operator."""
        if (program := self._gravity) and message.has("book"):
            book = fieldbook.book_of(Message(message.get("book", {})))
            self._switch_on()
            self._load(program.image)
            self._lesson = Lesson(self._machine, program, book)
            self._debugger.typist = self._lesson.next_line
            self._history.companions.append(self._lesson)
        self._history.forget()
        self._debugger.start(hold)

    def _step_back(self) -> None:
        if not self._debugger.step_back(self._history):
            raise InputError("Back goes no further than this")
        if self._roll.is_blank:  # the step may have gone back to an earlier roll
            self._tear_off()
        self._roll.take_back()
        outside.take_beeps(self._machine)

    def _tear_off(self) -> None:
        if self._machine.is_out_of_paper:
            self._debugger.fault = None
        self._machine.new_roll()
        self._history.note_change()
        self._roll.tear_off()

    def _working(self, text: str) -> Json:
        machine = self._machine
        found = working.of_text(machine, text) if text.strip() else working.of_next_statement(machine)
        return found._asdict() | {"stages": [stage._asdict() for stage in found.stages]}

    def _step(self, message: Message, over: bool) -> None:
        if self._machine.upcoming:
            self._debugger.step(over)
        else:
            self._start(message, hold=True)

    def _finish_routine(self, message: Message) -> None:
        if not (self._lesson and self._machine.upcoming):
            self._start(message, hold=True)
        if lesson := self._lesson:
            title = message.get("routine", "")
            self._debugger.go(lambda: lesson.has_finished(title))

    def _end_lesson(self) -> None:
        self._lesson = self._debugger.typist = None

    # Reports

    def _outside(self) -> Json:
        machine, debugger = self._machine, self._debugger
        error, halt = machine.error, debugger.fault if isinstance(debugger.fault, Halt) else None
        return outside.display(machine) | {
            "state": debugger.state,
            "at_breakpoint": debugger.at_breakpoint,
            "can_go_back": self._history.can_go_back,
            "ahead": debugger.pace.ahead() if debugger.is_busy else 0.0,
            "seconds": machine.seconds,
            "error": error and {"line": error.line, "text": self._transcript.explanation},
            "halt": halt and readable(str(halt)),
            "out_of_paper": machine.is_out_of_paper,
            "beeps": outside.take_beeps(machine),
            "tape": self._roll.news(),
        }

    def _cassette_news(self) -> Json:
        if self._cassette == self._recorder.files:
            return {}
        self._cassette = list(self._recorder.files)
        return {"cassette": cassette.described(self._cassette)}

    def _inside(self, opened: set[str]) -> Json:
        machine, is_running = self._machine, self._debugger.state == "running"
        upcoming = None if is_running else machine.upcoming
        report: Json = {"upcoming": watch.place_of(upcoming), "can_continue": upcoming is not None}
        if not is_running or time.monotonic() > self._watched_at + WATCH_INTERVAL:
            self._watched_at = time.monotonic()
            report["variables"] = watch.variables(machine.basic, self._letters, opened)
            report["stack"] = watch.stack(machine.basic)
            report["memory"] = watch.memory(machine.basic, machine.error)
        return report

    def _program_news(self) -> Json:
        """The listing, if PRO mode, NEW or POKE has changed it."""
        news = {}
        if self._debugger.state != "running" and self._machine.image != self._image:
            self._note_program()
            self._end_lesson()
            news["source"] = to_listing(self._image)
        return news | {"gravity": self._gravity and self._gravity.name}

    def _lesson_news(self) -> Json:
        lesson, is_running = self._lesson, self._debugger.state == "running"
        if lesson and lesson.is_over:
            self._end_lesson()
            return {"in_lesson": False, "routines": [], "comparison": lesson.comparison()}
        return {"in_lesson": bool(lesson), "routines": lesson.routines() if lesson and not is_running else []}
