"""The 1984 gravity program on the machine, beside its NumPy port."""

from pc1500.gravity.comparison import Comparison, run_both
from pc1500.gravity.example import table_1
from pc1500.gravity.keyboard import keys
from pc1500.gravity.program import Program, edition, original
from pc1500.gravity.restoration import differing_lines, parse_copy, read_copy, restore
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
