"""What the operator says of a machine that waits, where the display's 26 characters cannot tell it."""

import re
from collections.abc import Iterator

from basic.state import addresses
from basic.state.stops import Asking
from basic.syntax.keywords import token
from basic.syntax.tokens import spell, tokenise
from pc1500.analysis.suspicion import typed_habits
from pc1500.formats.programs.ce158_words import spelled_out
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.listing import line_text
from pc1500.machine import Machine, State
from pc1500.machine.reserve import GROUPS
from pc1500.operator.events import FLAG, Event, Kind
from pc1500.tape import readable

_LOOKS_LIKE_A_LINE = re.compile(rb'\d+(?:[A-DF-Z"]|E\D|[\xe0-\xff][\x80-\xff])')


def display(machine: Machine, graphics: str = "") -> str:
    text = machine.display.text
    return graphics if text is None else readable(text)


def prompt(machine: Machine) -> str:
    stopped = machine.basic.suspended
    if machine.wants_key:
        return "(key) "
    if machine.state is State.PAUSED and not machine.draft:
        return "(Enter) "
    if machine.state is not State.INPUT or not (stopped and isinstance(question := stopped.stop, Asking)):
        return "> " + readable(machine.draft)
    text = "" if machine.error else display(machine)
    text = text or readable(question.prompt.decode("latin-1")) + ("_" if question.stays else "")
    return text[:-1] if text.endswith("_") else text + " "


def unanswered(machine: Machine, option: str) -> str:
    line = machine.basic.previous_line
    if machine.wants_key:
        return f"machine code waits for a key{f' in line {line}' if line else ''}; {how_to_press(option)}"
    return f"no line is left for {prompt(machine).strip()!r}, the INPUT of line {line}"


def how_to_press(option: str) -> str:
    example = "'Y<F1>'" if option == FLAG else "Y<F1>"
    return f"name the keys to press, as in {option.format('inkey', example)}"


def listing(machine: Machine, number: int | None = None) -> Iterator[Event]:
    for line in basic_lines(machine.image):
        if number in (None, line.number):
            yield Event(Kind.LISTED, f"{line.number} {spelled_out(line_text(line.tokens))}")


def comments(
    machine: Machine, line: str, was_asked: bool, mode_before: str, mode_key: str
) -> Iterator[Event]:
    """On a line that has just been typed."""
    tokens, reserve = b"" if was_asked else tokenise(line.encode("latin-1")), machine.reserve
    if line in ("<MODE>", "<RESERVE>") and not machine.basic.memory.ram[addresses.UNLOCKED]:
        yield Event(Kind.NOTE, "LOCK has disabled the MODE key; UNLOCK frees it.")
    elif machine.error and mode_before == "RUN" and _LOOKS_LIKE_A_LINE.match(tokens):
        yield Event(Kind.NOTE, f"A numbered line is stored only in PRO mode: {mode_key}.")
    elif machine.shows_legend:
        yield _of_group(machine, reserve.legend)
    elif (key := machine.shown_key) is not None:
        yield _of_group(machine, b"F%d:%b" % (key + 1, spell(reserve.text(key))))
    elif tokens.startswith(token("LIST")) and not machine.error:
        number = re.match(r"\d+", display(machine))
        yield from listing(machine, int(number[0]) if number and tokens[2:] else None)
    elif not machine.error and (machine.shows_result or not tokens[:1].isdigit()):
        for notice in typed_habits(tokens, machine.basic.variables.entries):
            yield Event(Kind.NOTE, notice)


def _of_group(machine: Machine, text: bytes) -> Event:
    return Event(Kind.LISTED, f"group {GROUPS[machine.reserve.group]}: {readable(text.decode('latin-1'))}")
