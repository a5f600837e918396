"""What can be seen and heard of the machine without looking inside, as plain data."""

from collections import deque

from basic.state import addresses
from basic.state.stops import Asking
from pc1500.analysis.inspection import angle_unit
from pc1500.machine import Machine, State, beeper
from pc1500.machine.keyboard import FUNCTION_KEYS
from pc1500.machine.reserve import GROUPS
from pc1500.operator.events import Event, Kind
from pc1500.tape import readable
from pc1500.web.message import Json

MOST_BEEPS = 200  # heard of one request
MOST_EVENTS = 500  # in the transcript of one request

_ANGLE_SIGNS = {"DEGREE": "DEG", "RADIAN": "RAD", "GRAD": "GRAD"}


class Transcript:
    """Its rows are counted, so that the page can drop those that a step backwards has undone."""

    def __init__(self) -> None:
        self.explanation = ""  # of the last error
        self._unsent: deque[tuple[str, str]] = deque(maxlen=MOST_EVENTS)
        self._count = 0

    def note(self, event: Event) -> None:
        if text := event.in_transcript:
            self._unsent.append((event.kind.value, text))
            self._count += 1
        if event.kind is Kind.ERROR:
            self.explanation = event.text

    def news(self) -> Json:
        rows = list(self._unsent)
        self._unsent.clear()
        return {"transcript": rows, "transcript_from": self._count - len(rows)}


def display(machine: Machine) -> Json:
    return {
        "dots": list(machine.display.dots),
        "text": None if (shown := machine.display.text) is None else readable(shown),
        "signs": [machine.mode, _ANGLE_SIGNS[angle_unit(machine.basic)]],
        "group": GROUPS[machine.reserve.group],
        "has_text": [bool(machine.reserve.text(key)) for key in range(len(FUNCTION_KEYS))],
        "wants_string": machine.wants_string,
        "entry": _entry(machine),
    }


def take_beeps(machine: Machine) -> list[tuple[float, float, float]]:
    """Each tone's frequency, its length and when it began."""
    heard = machine.sounds[:MOST_BEEPS]
    machine.beeps.clear()
    machine.sounds.clear()
    return [(beeper.frequency(pitch), beeper.seconds(pitch, length), at) for pitch, length, at in heard]


def _entry(machine: Machine) -> Json:
    """Where the page should echo what is being typed, and after what."""
    basic, draft = machine.basic, machine.draft.encode("latin-1")
    if machine.state is State.INPUT and basic.suspended and isinstance(ask := basic.suspended.stop, Asking):
        prompt = ask.prompt if ask.stays else b""
        return {"column": basic.memory.ram[addresses.CURSOR], "prompt": [*prompt, *draft]}
    return {"column": 0, "prompt": [*draft]}
