"""The 1984 gravity program on the machine, beside its NumPy port.

Judging a machine (judgement.py) needs only the port's plain values (expected.py), and so no NumPy.
"""

from typing import TYPE_CHECKING

from pc1500.gravity.keyboard import keys
from pc1500.gravity.program import Program, edition, original
from pc1500.gravity.restoration import differing_lines, parse_copy, read_copy, restore
from programs.late import late_name

if TYPE_CHECKING:
    from pc1500.gravity.comparison import Comparison, run_both
    from pc1500.gravity.example import table_1
    from pc1500.gravity.results import Results
    from pc1500.gravity.sizes import capacity

__all__ = [
    "Comparison",
    "Program",
    "Results",
    "capacity",
    "differing_lines",
    "edition",
    "keys",
    "original",
    "parse_copy",
    "read_copy",
    "restore",
    "run_both",
    "table_1",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        return late_name(__name__, name, "example comparison sizes results")
