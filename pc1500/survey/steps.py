"""What the steps share: how they tell their caller of progress, and how they check an option."""

from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext

from pc1500.fieldbook.preamble import stated_density
from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.notice import Notify, caution, remark
from pc1500.survey import provenance
from programs.ma1984.reduction import DENSITY

MAX_DENSITY = 10  # g/cm3

# Takes the size of the work and its unit. The context gives a function to call with each amount done.
Progress = Callable[[int, str], AbstractContextManager[Callable[[int], object]]]


def no_progress(total: int, unit: str) -> AbstractContextManager[Callable[[int], object]]:
    return nullcontext(lambda count: None)


def one_of(choices: Collection[str], name: str, what: str) -> str:
    """The name, if it is among the choices."""
    if name not in choices:
        raise InputError(f"the {what} is one of {', '.join(map(repr, choices))}, not {name!r}")
    return name


def rock_density(table: Table, given: float | None, note: Notify) -> tuple[Table, float]:
    """As given; or else as in the table's results so far, as its setting says, or 2.67."""
    if given is not None:
        if not 0 <= given <= MAX_DENSITY:
            raise InputError(f"{given:g} is no rock's density in g/cm3, such as 2.67")
        return table, given
    table, stated = stated_density(table, note)
    sources = {
        "bouguer": provenance.bouguer_density(table),
        "terrain": provenance.recorded_density(table, provenance.TERRAIN_DENSITY),
        "setting": stated,
    }
    known = [(source, density) for source, density in sources.items() if density is not None]
    source, density = known[0] if known else ("", DENSITY)
    if stated not in (None, density):
        text = f"the table's density of {stated:g} is not used, as its {source} is for {density:g}"
        note(caution(text, "density"))
    elif density != DENSITY:
        note(remark(f"the density is {density:g}, as in the table's {source}", "density"))
    return table, density
