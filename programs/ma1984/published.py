"""The paper's worked example: Table 1 goes in, Table 2 comes out."""

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from programs.ma1984.tape import FORMATS

TABLE_1 = Path(__file__).with_name("table1.csv")
STUDY_FILE = Path(__file__).with_name("study.toml")
STUDY = tomllib.loads(STUDY_FILE.read_text("utf-8"))
VALUES: list[str] = STUDY["run"][0]["values"]  # Table 2 row by row, as the tape writes it
QUANTITIES = ("gravity", "lon", "lat", "free_air", "bouguer")
TABLE_2 = {name: tuple(VALUES[column :: len(QUANTITIES)]) for column, name in enumerate(QUANTITIES)}


class PublishedValue(NamedTuple):
    """One entry of Table 2, and what a tape has in its place."""

    point: int
    quantity: str
    published: str
    printed: str | None

    @property
    def reproduced(self) -> bool:
        return self.printed == self.published


def against_table_2(tape: Iterable[str]) -> list[PublishedValue]:
    """All 20 published values beside those on a tape of Table 1."""
    text = "\n".join(tape)
    values = []
    for quantity, column in TABLE_2.items():
        printed = dict(enumerate(re.findall(rf"\b{FORMATS[quantity][0]} *(-?[\d.]+)", text), 1))
        values += [PublishedValue(n, quantity, value, printed.get(n)) for n, value in enumerate(column, 1)]
    return sorted(values, key=lambda value: value.point)
