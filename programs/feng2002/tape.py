"""The port's side of sectors.bas: the tape that the program should print."""

from itertools import pairwise

from programs.arrays import Floats
from programs.feng2002.template import Template


def sectors_tape(template: Template, relief: Floats, density: float) -> list[str]:
    """Each ring's share and their total, from the `relief` of every sector of every ring."""
    shares = template.ring_corrections(relief, density)
    rings = zip(pairwise(template.radii), shares, strict=True)
    rows = [f"{int(inner):5}{int(outer):5}{share:z8.3f}" for (inner, outer), share in rings]
    return ["TERRAIN (MGAL)", *rows, f"TOTAL{shares.sum():z13.3f}"]
