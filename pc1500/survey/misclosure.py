"""Whether a meter could have drifted so much between two bases."""

from pc1500.notice import Cure, Notice, caution, remark

MOST_DRIFT = 0.1  # mGal an hour
NOISE = 0.03  # mGal: a smaller misclosure is no drift, however short the run
MOST_MISCLOSURE = 1.0  # mGal, however long the run


def check_misclosure(misclosure: float, hours: float, known: float, strictness: float = 1) -> Notice:
    """A remark, or a caution if it is too large. `known` is the last base's gravity less the first's."""
    rate = misclosure / hours
    figures = f"the misclosure is {misclosure:+z.3f} mGal in {hours:.2f} h, a drift of {rate:+z.4f} mGal/h"
    if abs(misclosure) <= min(max(NOISE, MOST_DRIFT * strictness * hours), MOST_MISCLOSURE):
        return remark(figures, "misclosure", size=abs(misclosure))
    is_reversed = abs(misclosure + 2 * known) < abs(misclosure) / 10
    hint = "the bases look swapped" if is_reversed else "check the bases, the scale value and both readings"
    return caution(
        f"{figures}, which is too much for a meter", "misclosure", None, abs(misclosure), Cure(hint)
    )
