"""The paper's worked example: Table 1 goes in, Table 2 comes out."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from programs.ma1984.tape import FORMATS

TABLE_1 = Path(__file__).with_name("table1.csv")
# As the tape writes them: 117.5702 is 117°57'02".
TABLE_2 = {
    "gravity": ("979849.281", "979847.247", "979837.629", "979861.672"),
    "lon": ("117.5702", "117.5106", "117.4135", "117.3133"),
    "lat": ("36.3851", "36.3957", "36.4051", "36.4324"),
    "free_air": ("4.92", "4.69", "11.68", "1.19"),
    "bouguer": ("-4.79", "-6.24", "-5.70", "-5.06"),
}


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
