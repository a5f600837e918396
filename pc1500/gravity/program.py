"""The two BASIC programs that do the 1984 job: the original, and our own edition."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pc1500.formats.programs.program import read_program
from programs import ma1984

EDITION = Path(ma1984.__file__).with_name("edition.bas")


class Program(NamedTuple):
    name: str  # "original" or "edition"
    image: bytes
    coefficients: ma1984.Coefficients  # the set that it uses, and so the port must
    arrays: Mapping[str, str]  # where it keeps the unrounded results, by their names in the port


@cache
def edition() -> Program:
    """Our own program, written from the formulas in the paper's text."""
    arrays = {"lon": "L", "lat": "B", "tide": "TD", "gravity": "GG", "free_air": "GF", "bouguer": "GB"}
    return Program("edition", read_program(EDITION), ma1984.TEXT, arrays)


def original(image: bytes) -> Program:
    """Ma's program, from the token image of a copy: restored in full, in part or not at all."""
    arrays = {"lon": "LT", "lat": "NT", "tide": "GT", "gravity": "GU", "free_air": "U", "bouguer": "Q"}
    return Program("original", image, ma1984.LISTING, arrays)
