"""The port's side of scale.bas: the tapes that the program should print."""

from programs.arrays import Floats
from programs.fan_scale.runs import LoopTies


def run_tape(gravity: Floats) -> list[str]:
    return ["SINGLE RUN", *(f"{number:4}{value:z14.3f}" for number, value in enumerate(gravity, 1))]


def loop_tape(ties: LoopTies) -> list[str]:
    rows = zip(("OUT", "BACK", "TIE"), ties, strict=True)
    return ["THREE-PASS LOOP", *(f"{label:4}{float(value):z14.3f}" for label, value in rows)]
