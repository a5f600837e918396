"""The machine's functions, beside the decimal module's own at the same twelve digits."""

import random
import time
import timeit
from decimal import Context, Decimal

from basic.numbers import arithmetic, functions

PEER = Context(12)
COUNT = 2000  # more than the caches hold


def microseconds(operation, *columns):
    def work():
        return list(map(operation, *columns))

    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=9)) / COUNT * 1e6


if __name__ == "__main__":
    rng = random.Random(1500)
    a, b = ([Decimal(f"{rng.uniform(1, 20):.12g}") for _ in range(COUNT)] for _ in range(2))
    for ours, peer, *columns in (
        (arithmetic.add, PEER.add, a, b),
        (arithmetic.multiply, PEER.multiply, a, b),
        (arithmetic.divide, PEER.divide, a, b),
        (functions.ln, PEER.ln, a),
        (functions.exp, PEER.exp, a),
        (functions.power, PEER.power, a, b),
    ):
        cost, reference = microseconds(ours, *columns), microseconds(peer, *columns)
        print(f"{ours.__name__:9}{cost:6.2f} us {cost / reference:5.2f} x the time of decimal's")
    print(f"sin      {microseconds(functions.sin, a, [functions.AngleUnit.DEGREE] * COUNT):6.2f} us")
