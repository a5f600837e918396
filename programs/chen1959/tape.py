"""The port's side of table_a.bas: the tape that the program should print."""

import numpy as np

from programs.chen1959.formulas import MINUTES, gradient, interpolated_gravity, parallel_below


def table_a_tape(first: int, last: int) -> list[str]:
    """Table A from `first` to `last` km, with the parallel and its K wherever they change."""
    x = np.arange(first, last + 1)
    parallels = parallel_below(x)
    rows, previous = ["NORMAL GRAVITY"], None
    for kilometre, parallel, k, gravity in zip(
        x, parallels, gradient(parallels), interpolated_gravity(x), strict=True
    ):
        if parallel != previous:
            degrees, minutes = divmod(round(parallel * MINUTES), MINUTES)
            rows.append(f"B{degrees:3}{minutes:3} K={k:8.4f}")
        rows.append(f"{kilometre:5}{gravity:13.2f}")
        previous = parallel
    return rows
