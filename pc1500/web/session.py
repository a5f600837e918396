"""One tab's machine. A request does what the page asks, runs for a moment, and reports what can be seen."""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable

from basic.errors import BasicError, Halt
from basic.state import addresses
from basic.state.stops import Asking
from pc1500.analysis.inspection import angle_unit
from pc1500.files import InputError
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine, State, beeper
from pc1500.machine.models import MEMORIES
from pc1500.operator.debugger import Debugger
from pc1500.operator.events import Event, Kind
from pc1500.tape import readable
from pc1500.web import fieldbook, library, watch
from pc1500.web.lesson import Lesson, recognise
from pc1500.web.message import Json, Message
from pc1500.web.roll import PICTURES, Roll

MOST_PAPER_MM = 10_000
MOST_BEEPS = 200  # heard of one request
MOST_EVENTS = 500  # in the transcript of one request
LONGEST_TYPED = 400  # characters, escapes included; the machine itself keeps 79
WATCH_INTERVAL = 0.2  # seconds between looks at the variables of a running program

_ANGLE_SIGNS = {"DEGREE": "DEG", "RADIAN": "RAD", "GRAD": "GRAD"}


class Session:
    def __init__(self, message: Message) -> None:
        self._lock = threading.Lock()
        self._memory = message.choice("memory", MEMORIES)
        self._watched_at = 0.0
        self._events: deque[Event] = deque(maxlen=MOST_EVENTS)
        self._explanation = ""  # of the last error
        self._switch_on()

    def obey(self, message: Message) -> Json:
        """Load the program if one is sent, carry out the action, and let the machine run for a slice."""
        actions: dict[str, Callable[[], object]] = {
            "look": lambda: None,
            "type": lambda: self._type(message.get("line", "")),
            "run": lambda: self._start(message),
            "continue": lambda: self._debugger.go(),
            "step": lambda: self._step(message, over=False),
            "over": lambda: self._step(message, over=True),
            "routine": lambda: self._finish_routine(message),
            "hold": lambda: self._debugger.hold(),
            "break": lambda: self._debugger.press_break(),
            "tear": lambda: self._roll.tear_off(),
        }
        action, opened = actions[message.choice("action", actions)], set(message.many("opened", str))
        breakpoints, real_speed = set(message.many("breakpoints", int)), message.get("real_speed", False)
        notes: list[InputError] = []
        with self._lock:
            if message.has("source"):
                self._load(library.image_of_source(message.get("source", ""), notes))
            action()
            self._debugger.breakpoints = breakpoints
            self._machine.keyboard.held = message.get("held", 0) & 0x7F
            self._debugger.pace.is_real = real_speed
            self._debugger.advance()
            report = self._outside() | self._inside(opened) | self._program_news() | self._lesson_news()
        return report | {"notes": library.summary(notes)}

    def picture(self, message: Message) -> tuple[str | bytes, str]:
        """The tape as a file, and that file's media type."""
        draw, kind = PICTURES[message.choice("format", PICTURES)]
        with self._lock:
            piece = self._roll.piece()
        return draw(piece), kind

    # Actions

    def _switch_on(self) -> None:
        # BREAK is always at hand here, and a game may poll INKEY$ for ever, so statements are not limited.
        self._machine = Machine(self._memory, max_steps=sys.maxsize, max_paper_mm=MOST_PAPER_MM)
        self._debugger, self._roll = Debugger(self._machine, self._note), Roll(self._machine.tape)
        self._lesson: Lesson | None = None
        self._note_program()

    def _load(self, image: bytes) -> None:
        if image == self._machine.image:
            return
        try:
            self._debugger.load(image)
        except BasicError as error:
            raise InputError(f"{error}: {error.cause} of {self._memory}", library.NAME) from None
        self._end_lesson()
        self._note_program()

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
        self._debugger.start(hold)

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

    def _note(self, event: Event) -> None:
        self._events.append(event)
        if event.kind is Kind.ERROR:
            self._explanation = event.text

    def _outside(self) -> Json:
        machine, debugger = self._machine, self._debugger
        error, halt = machine.error, debugger.fault if isinstance(debugger.fault, Halt) else None
        transcript = [(event.kind.value, text) for event in self._events if (text := event.in_transcript)]
        self._events.clear()
        beeps = [
            (beeper.frequency(pitch), beeper.seconds(pitch, duration), at)
            for pitch, duration, at in machine.sounds[:MOST_BEEPS]
        ]
        machine.beeps.clear()
        machine.sounds.clear()
        return {
            "state": debugger.state,
            "at_breakpoint": debugger.at_breakpoint,
            "ahead": debugger.pace.ahead() if debugger.is_busy else 0.0,
            "transcript": transcript,
            "seconds": machine.seconds,
            "dots": list(machine.display.dots),
            "text": None if (shown := machine.display.text) is None else readable(shown),
            "signs": [machine.mode, _ANGLE_SIGNS[angle_unit(machine.basic)]],
            "entry": self._entry(),
            "error": error and {"line": error.line, "text": self._explanation},
            "halt": halt and readable(str(halt)),
            "beeps": beeps,
            "tape": self._roll.news(),
        }

    def _entry(self) -> Json:
        """Where the page should echo what is being typed, and after what."""
        basic, draft = self._machine.basic, self._machine.draft.encode("latin-1")
        if (
            self._machine.state is State.INPUT
            and basic.suspended
            and isinstance(ask := basic.suspended.stop, Asking)
        ):
            return {"column": basic.memory.ram[addresses.CURSOR], "prompt": [*ask.prompt * ask.stays, *draft]}
        return {"column": 0, "prompt": [*draft]}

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
