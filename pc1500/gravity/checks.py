"""What a geophysicist looks at before believing a run: its closure, its repeats and its tide."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from pc1500.fieldbook.book import FieldBook
from pc1500.fieldbook.runs import NIGHT
from pc1500.notice import Cure, Notice, caution, counted, remark
from pc1500.survey.misclosure import check_misclosure
from programs.ma1984 import Reduction

# Limits, in mGal, for a book kept by hand. Those for a meter that records its own tide are half as large.
MOST_SPREAD = 0.1  # between visits to one station, or from a base's known value
MOST_TIDE_MISFIT = 0.005  # rms
LARGEST_ANOMALY = 400  # free-air; only a few peaks and islands have more
MICROGAL = 1000
BRIEFLY = {"repeats": "repeats", "check": "known bases", "tide": "tide (rms)", "slab": "the slab's series"}


def closure(book: FieldBook, reduction: Reduction) -> tuple[float, float]:
    """The misclosure in mGal, which is what the meter has gained between the bases, and its rate an hour."""
    misclosure, time = -float(reduction.drift[-1]), book.survey.time
    return misclosure, misclosure / float(time[-1] - time[0])


def tide_misfit(book: FieldBook, reduction: Reduction) -> float | None:
    """The rms in mGal between the 1984 tide and the meter's own, if the book has that."""
    if book.meter_tide is None:
        return None
    return float(np.sqrt(np.mean((reduction.tide - book.meter_tide) ** 2)))


def checks(book: FieldBook, reduction: Reduction) -> Iterator[Notice]:
    strictness = 1 if book.meter_tide is None else 0.5
    yield from _closure(book, reduction, strictness)
    yield from _ends(book, reduction)
    yield from _repeats(book, reduction, MOST_SPREAD * strictness)
    yield from _tide(book, reduction)
    row = int(np.abs(reduction.free_air).argmax())
    if (size := abs(float(reduction.free_air[row]))) > LARGEST_ANOMALY:
        text = (
            f"a free-air anomaly of {reduction.free_air[row]:.0f} mGal (station "
            f"{book.survey.station[row]}) is hardly found on Earth; check the bases, heights and coordinates"
        )
        yield caution(text, "anomaly", size=size)


def in_brief(remarks: list[Notice]) -> list[Notice]:
    """The remarks, with the checks that were passed as figures after the misclosure."""
    sizes = {name: [r.size or 0 for r in remarks if r.kind == kind] for kind, name in BRIEFLY.items()}
    passed = ", ".join(f"{name} to {max(own) * MICROGAL:.1f}" for name, own in sizes.items() if own)
    kept = [notice for notice in remarks if notice.kind not in BRIEFLY]
    if passed:
        closes = [notice for notice in kept if notice.kind == "misclosure"]
        text = "; ".join([*(notice.text for notice in closes), f"within limits: {passed} microgal"])
        kept = [*(notice for notice in kept if notice not in closes), remark(text, "checks")]
    return kept


def _closure(book: FieldBook, reduction: Reduction, strictness: float) -> Iterator[Notice]:
    survey, (misclosure, _) = book.survey, closure(book, reduction)
    hours, known = survey.time[-1] - survey.time[0], survey.g_end - survey.g_start
    yield check_misclosure(misclosure, hours, known, strictness)
    gaps = np.diff(survey.time)
    if gaps.max() > NIGHT:
        after = survey.station[int(gaps.argmax())]
        text = f"one steady drift is taken across a break of {gaps.max():.0f} h after station {after}"
        yield caution(text, "break", cure=Cure("{} or {} reduces a part by itself", ("date", "loop")))


def _ends(book: FieldBook, reduction: Reduction) -> Iterator[Notice]:
    """A wrong base may leave a misclosure small enough to pass for drift."""
    survey, size = book.survey, abs(float(reduction.drift[-1]))
    first, last, known = survey.station[0], survey.station[-1], abs(survey.g_end - survey.g_start)
    is_moved = any(column[0] != column[-1] for column in (survey.x, survey.y, survey.height))
    if first != last and not known and (is_moved or book.meter_tide is not None):
        text = f"the run begins at {first} and ends at {last}, yet both are given the same gravity"
        yield caution(
            f"{text}; if they differ, up to {size:.3f} mGal is wrongly taken for drift", "bases", size=size
        )
    elif first and first == last and known and not is_moved:
        text = f"the run begins and ends at {first}, yet its two known values differ by {known:.3f} mGal"
        yield caution(text, "bases", size=known, cure=Cure("check {} and {}", ("g_start", "g_end")))


def _repeats(book: FieldBook, reduction: Reduction, limit: float) -> Iterator[Notice]:
    names, visits = book.survey.station, defaultdict(list)
    for name, value in zip(names, reduction.gravity.tolist(), strict=True):
        visits[name].append(value)
    for name, known in book.bases.items():
        if name in visits and name not in (names[0], names[-1]):
            apart = float(np.mean(visits[name]) - known)
            text = f"the base {name} comes out {apart * MICROGAL:+z.1f} microgal from its known gravity"
            if len(visits[name]) > 1:
                text += f", in the mean of {len(visits[name])} visits"
            yield _limited(text, "check", abs(apart), limit)
    if names[0] == names[-1]:
        visits[names[-1]].pop()  # the drift has forced it to agree
    repeated = {name: np.array(values) for name, values in visits.items() if name and len(values) > 1}
    if repeated:
        squares = sum(values.var() * len(values) for values in repeated.values())
        deviation = np.sqrt(squares / sum(len(values) - 1 for values in repeated.values()))
        worst = max(repeated, key=lambda name: float(np.ptp(repeated[name])))
        spread = float(np.ptp(repeated[worst]))
        text = (
            f"repeated visits to {counted(len(repeated), 'station')} have a standard deviation of "
            f"{deviation * MICROGAL:.1f} microgal; those to {worst} differ most, by {spread * MICROGAL:.1f}"
        )
        yield _limited(
            text, "repeats", spread, limit, Cure("look for a tare, a wrong name or an uneven drift")
        )


def _tide(book: FieldBook, reduction: Reduction) -> Iterator[Notice]:
    if book.meter_tide is not None and (rms := tide_misfit(book, reduction)) is not None:
        worst = np.abs(reduction.tide - book.meter_tide).max()
        text = f"the 1984 tide is {rms * MICROGAL:.1f} microgal rms from the meter's own"
        text += f", and {worst * MICROGAL:.1f} at most"
        cure = Cure("either the meter or this run has the wrong clock or position")
        yield _limited(text, "tide", rms, MOST_TIDE_MISFIT, cure)


def _limited(text: str, kind: str, size: float, limit: float, cure: Cure | None = None) -> Notice:
    """A caution with its cure past the limit, and else a remark."""
    return caution(text, kind, size=size, cure=cure) if size > limit else remark(text, kind, size=size)
