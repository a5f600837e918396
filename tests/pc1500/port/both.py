"""Run a program on the machine and as a port, with the same keys, and say where they part."""

import re
from typing import NamedTuple

from basic.errors import BasicError, Halt
from pc1500.machine import Machine, State
from pc1500.port import translate
from pc1500.port.playing import play
from pc1500.tape import Text

NUMBER = re.compile(r"(-?\d+\.?\d*(?:E[- ]\d\d)?)")


class Ran(NamedTuple):
    machine: Machine
    shown: list[str]
    typed: list[str]
    error: BasicError | None
    clock: list[str]
    is_whole: bool  # it was not cut short by a limit


def on_machine(image, line_for, inkey=b"", most_steps=20_000, **hardware):
    """`line_for(machine)` gives each line to type, or None. ENTER is pressed wherever PRINT waits."""
    machine, shown, typed, written = Machine(**hardware), [], [], []
    machine.load(image)
    clock, read = [], machine.clock.read
    machine.clock.read = lambda: clock.append(read()) or clock[-1]
    machine.keyboard.queue.extend(inkey)
    machine.display.on_write = lambda column, text: written.append((machine.basic.steps, text))
    machine.display.on_print = lambda: shown.extend(
        text.decode("latin-1") for step, text in written[-1:] if step == machine.basic.steps
    )
    try:
        while not machine.error:
            if machine.basic.steps >= most_steps or machine.keyboard.vain_looks > 2000:
                return Ran(machine, shown, typed, None, clock, False)
            if machine.state is State.RUNNING:
                machine.run(500)
            elif (line := "" if machine.state is State.PAUSED else line_for(machine)) is None:
                break
            else:
                typed.append(line)
                written.clear()
                seen = len(shown)
                machine.submit(line)
                if "=" in line:  # the result of a typed assignment
                    del shown[seen:]
    except Halt:
        return Ran(machine, shown, typed, None, clock, False)
    return Ran(machine, shown, typed, machine.error, clock, True)


def same_text(ours, theirs, tolerance):
    pieces = [NUMBER.split(text) for text in (ours, theirs)]
    if ours == theirs or not tolerance or len(pieces[0]) != len(pieces[1]):
        return ours == theirs
    words = [[word.strip() for word in each[::2]] for each in pieces]
    numbers = [[float(number.replace(" ", "")) for number in each[1::2]] for each in pieces]
    is_close = all(abs(a - b) <= tolerance * max(abs(a), abs(b), 1) for a, b in zip(*numbers, strict=True))
    return words[0] == words[1] and is_close


def difference(ran, source, inkey=b"", tolerance=0):
    """None if the port does as the machine did."""
    played = play(
        source,
        ran.typed[1:],
        ran.typed[0],
        inkey,
        most_steps=20 * ran.machine.basic.steps + 1000,
        presses_enter=False,
        clock=ran.clock,
    )
    shown = [output.text for output in played.outputs if output.device == "display"]
    tapes = ran.machine.tape.marks, played.tape.marks
    for theirs, ours in zip(filter(None, ran.shown), filter(None, shown), strict=False):
        if not same_text(theirs, ours, tolerance):
            return f"the machine shows {theirs!r} and the port {ours!r}"
    for theirs, ours in zip(*tapes, strict=False):
        are_texts = tolerance and isinstance(theirs, Text) and isinstance(ours, Text)
        if not (same_text(theirs.text, ours.text, tolerance) if are_texts else theirs == ours):
            return f"the machine draws {theirs} and the port {ours}"
    counts = [
        (sum(map(bool, texts)), len(marks)) for texts, marks in zip((ran.shown, shown), tapes, strict=True)
    ]
    if not ran.is_whole:
        is_short = counts[1][0] < counts[0][0] or counts[1][1] < counts[0][1]
        return f"the port stops early: {played.ending} {played.error}" if is_short else None
    errors = [error and (error.number, error.line) for error in (ran.error, played.error)]
    if errors[0] != errors[1]:
        return f"the machine ends with {ran.error} and the port with {played.error}"
    return None if counts[0] == counts[1] else f"outputs: {counts}, {played.ending}"


def compared(image, keys=("RUN",), inkey=b"", tolerance=0, **hardware):
    lines = iter(keys)
    ran = on_machine(image, lambda _: next(lines, None), inkey, **hardware)
    return difference(ran, translate(image, **hardware).source, inkey, tolerance)
