"""The Python tab: the port of the editor's program, and that port beside the machine on the same keys.

A request brings BASIC only. The only Python that ever runs is what the translator has just written.
"""

import re
import threading
from itertools import groupby

from pc1500.files import InputError
from pc1500.machine.models import MEMORIES, ROMS
from pc1500.notice import counted
from pc1500.port import Port, translate
from pc1500.port.compare import views
from pc1500.port.compare.comparison import compare_runs
from pc1500.port.compare.pairing import pairs_of
from pc1500.port.compare.process import Script
from pc1500.render.columns import CLOSE, DIFFERENT
from pc1500.study.file import Run, Study
from pc1500.web import library
from pc1500.web.message import Json, Message
from pc1500.web.notes import Notes, parts_in
from pc1500.web.terms import as_control

MOST_STEPS = 100_000  # statements on the machine; a static site answers nothing else meanwhile
MOST_ROWS = 200  # that are shown
MOST_KEYS = 60  # likewise

_MARKS = {DIFFERENT: "≠", CLOSE: "≈"}
_START = re.compile(r'(?:RUN|GOTO) *(?:(\d+)|"([^"]*)"?) *')
_running = threading.Lock()  # a port's display, plotter and keys are global to the process


def port(message: Message, notes: Notes) -> Json:
    made = _translated(_image(message), message, notes)
    return {"python": made.source, "lines": made.lines, "notices": library.summary(made.notices)}


def compare(message: Message, notes: Notes, study: Study) -> Json:
    """`study` has the kind of machine and the one run."""
    image, (run,) = _image(message), study.runs
    starts = [int(at[1]) if at[1] else at[2] for at in map(_START.fullmatch, (run.start, *run.keys)) if at]
    script = Script(_translated(image, message, notes, *starts).source, seconds=None)
    with _running:
        comparison = compare_runs(study, image, script, max_steps=MOST_STEPS)
        (compared,) = comparison.runs
        account, divergence = list(views.account(compared, as_control)), compared.divergence
    *details, verdict = views.summary(comparison, as_control)
    pairs = pairs_of(compared.judgement)
    first = next((at for at, pair in enumerate(pairs) if pair.mark == DIFFERENT), 0)
    start = max(0, min(first - MOST_ROWS // 10, len(pairs) - MOST_ROWS))
    shown = pairs[start : start + MOST_ROWS]
    if len(shown) < len(pairs):
        details.insert(0, f"Shown are {len(shown)} of {len(pairs):,} rows; all were compared.")
    return {
        "verdict": verdict,
        "outcome": "agree" if comparison.agrees else "differ" if compared.judgement.differs else "unjudged",
        "account": account,
        "details": details,
        "keys": _keys_in_words(run),
        "line": divergence and divergence.line,
        "rows": [(pair.machine, pair.port, _MARKS.get(pair.mark, "")) for pair in shown],
    }


def _image(message: Message) -> bytes:
    if not (image := library.image_of_source(message.get("source", ""), [])):
        raise InputError("the editor holds no program")
    return image


def _translated(image: bytes, message: Message, notes: Notes, *starts: int | str) -> Port:
    memory, rom = message.choice("memory", MEMORIES, "8K"), message.choice("rom", ROMS, ROMS[0])
    found = notes.find(image, message.get("study", ""))
    parts, names = parts_in(found), found["names"]
    return translate(image, library.NAME, parts, names, starts=starts, rom=rom, memory=memory)


def _keys_in_words(run: Run) -> str:
    """A key that INKEY$ saw many times in a row was held down, and is named once."""
    typed = [key or "Enter" for key in (run.start, *run.keys)]
    looks = re.findall(r"<[A-Z]\w+>|.", run.inkey)
    pressed = [key for key, _ in groupby(looks) if key != "<NONE>"]
    return f"{_some(typed)}; and for INKEY$, {_some(pressed)}" if pressed else _some(typed)


def _some(keys: list[str]) -> str:
    rest = keys[MOST_KEYS:]
    return " · ".join(keys[:MOST_KEYS]) + (f" and {counted(len(rest), 'other')}" if rest else "")
