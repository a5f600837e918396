"""Whether a meter could have drifted so much between two bases."""

MOST_DRIFT = 0.1  # mGal an hour
NOISE = 0.03  # mGal: a smaller misclosure is no drift, however short the run
MOST_MISCLOSURE = 1.0  # mGal, however long the run


def judge(misclosure: float, hours: float, known: float, strictness: float = 1) -> tuple[str, bool]:
    """A sentence on it, and whether it is too large. `known` is the last base's gravity less the first's."""
    rate = misclosure / hours
    figures = f"the misclosure is {misclosure:+z.3f} mGal in {hours:.2f} h, a drift of {rate:+z.4f} mGal/h"
    if abs(misclosure) <= min(max(NOISE, MOST_DRIFT * strictness * hours), MOST_MISCLOSURE):
        return figures, False
    is_reversed = abs(misclosure + 2 * known) < abs(misclosure) / 10
    hint = "the bases look swapped" if is_reversed else "check the bases, the scale value and both readings"
    return f"{figures}, which is too much for a meter; {hint}", True
