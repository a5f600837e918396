"""Roughly how many processor cycles the real machine spends on each thing that it meets."""

CYCLES_PER_SECOND = 1_300_000
CYCLES_PER_TICK = CYCLES_PER_SECOND // 64  # WAIT counts in sixty-fourths of a second

CYCLES = {
    "statement": 3000,
}
OTHER = 2000
