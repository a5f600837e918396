"""Roughly how many processor cycles the real machine spends on each thing that it meets.

Measured on the emulated firmware with typical operands. The plotter and the beeper keep their own time.
"""

CYCLES_PER_SECOND = 1_300_000
CYCLES_PER_TICK = CYCLES_PER_SECOND // 64  # WAIT counts in sixty-fourths of a second

OTHER = 3_000  # for whatever is not listed
# fmt: off
CYCLES = {
    "statement": 3_000,  # each, besides its own kind below
    "assignments": 1_500, "print_": 50_000, "pause": 50_000, "gprint": 8_500, "poke": 12_000,
    "read": 11_000, "for_": 7_000, "next_": 13_000, "goto": 5_000, "jump": 5_000, "gosub": 7_000,
    "on": 11_000,

    "number": 1_700, "string": 2_300, "letter": 1_900, "name": 3_000, "array": 9_000,
    "brackets": 2_500, "signed": 1_600,

    "+": 4_600, "-": 5_200, "*": 17_500, "/": 30_000, "^": 225_000, "AND": 4_200, "OR": 4_200,
    "=": 5_300, "<>": 5_300, "<": 5_300, ">": 5_300, "<=": 5_300, ">=": 5_300,

    "SIN": 230_000, "COS": 225_000, "TAN": 150_000, "ASN": 180_000, "ACS": 205_000, "ATN": 95_000,
    "SQR": 43_000, "LN": 150_000, "LOG": 125_000, "EXP": 130_000, "DEG": 62_000, "DMS": 38_000,
    "INT": 5_500, "SGN": 8_300, "RND": 26_000, "NOT": 6_900, "PEEK": 7_700, "POINT": 8_100, "STATUS": 12_000,
    "LEN": 5_900, "ASC": 5_900, "VAL": 10_700, "STR$": 14_000, "CHR$": 4_800, "TIME": 15_000, "INKEY$": 6_000,
    "LEFT$": 12_000, "RIGHT$": 12_000, "MID$": 16_000,
}
# fmt: on
