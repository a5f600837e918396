"""The rows of a table that a step can work on, and the way back from their results to the whole table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pc1500.fieldbook.preamble import name_unread, settings_as_columns
from pc1500.files import InputError
from pc1500.formats.tables.cells import quote
from pc1500.formats.tables.table import Decimals, Table
from pc1500.geodesy.account import check_unused, described, taken_for, tell_columns
from pc1500.geodesy.crs import System
from pc1500.geodesy.positions import CRS_COLUMN, Places, locate, named
from pc1500.notice import Cure, Notify
from programs.arrays import Floats

EMPTY = "left empty"
NOTHING: Mapping[str, str] = {}
METRES, ANGLES = ("x", "y"), ("lon", "lat")


class Stations(NamedTuple):
    whole: Table
    rows: NDArray[np.bool_]  # those that have all that the step needs
    table: Table  # these alone
    places: Places
    crs: System | str | None = None  # as it was named

    def adding(self, new: Mapping[str, ArrayLike], decimals: Decimals, note: Notify) -> Table:
        """The whole table with results for these rows, and with what the next step must know."""
        return carried_on(self.whole.adding(spread(new, self.rows), decimals, note), self.crs, note)


def spread(results: Mapping[str, ArrayLike], rows: NDArray[np.bool_]) -> dict[str, Floats]:
    """Results for some of the rows as whole columns, with NaN in the others."""
    columns = {name: np.full(len(rows), np.nan) for name in results}
    for name, values in results.items():
        columns[name][rows] = values
    return columns


def carried_on(table: Table, crs: System | str | None, note: Notify) -> Table:
    """The table with a field book's settings and the name of its system, as columns at the end."""
    table = settings_as_columns(table)
    label = crs.label if isinstance(crs, System) else crs
    return table.adding({CRS_COLUMN: label}, note=note) if label else table


def find_stations(
    whole: Table,
    crs: str | System | None,
    note: Notify,
    needs: Mapping[str, str] = NOTHING,
    fate: str = EMPTY,
    *,
    zone: int | None = None,
    latitude_only: bool = False,
    is_target: bool = False,
) -> Stations:
    """The rows with a position and a number under each heading that `needs` gives for a quantity.

    A `crs` that is not the table's own is refused, unless it `is_target`: the one to carry the stations into.
    """
    name_unread(whole, note)
    table = settings_as_columns(whole)
    wanted, own = named(table, crs), named(table, None) if crs else None
    is_carried = own is not None and not _is_same(own, wanted)
    if is_carried and not is_target:
        cause = f"its crs is {quote(table.constant(CRS_COLUMN) or '')}, and another is given"
        raise InputError(cause, table.name, cure=Cure("keep one of that column and {}", "crs"))
    crs = own if is_carried else wanted
    system = crs if isinstance(crs, System) else None
    metres, angles = ([name for name in pair if table.has(name)] for pair in (METRES, ANGLES))
    needs_no_lon = latitude_only and len(metres) < 2 and "lat" in angles and not system
    _account(table, ["lat"] if needs_no_lon else [*metres, *angles], needs, system, note)
    if needs_no_lon:
        table, angles = table.without(["lon"]), ["lat"]

    def located(part: Table) -> Places:
        places = locate(part, crs, note, zone=zone, latitude_only=latitude_only)
        target = wanted if isinstance(wanted, System) else None
        return places._replace(system=target, projected=None) if is_carried else places

    if len(metres) < 2 or not angles:
        rows = table.complete([*(angles or METRES), *needs.values()], note, fate)
        return Stations(whole, rows, part := table.take(rows), located(part), crs)

    # Either pair will do for a row, and where it has both they are compared.
    in_metres, in_angles = (
        np.isfinite(sum(table.numbers(name, blanks=True) for name in pair)) for pair in (metres, angles)
    )
    rows = in_metres | in_angles
    table.take(~rows).complete(metres, note, fate, some=False)
    rows[rows] = table.take(rows).complete(needs.values(), note, fate)
    kinds = [(in_metres & in_angles, ()), (in_metres & ~in_angles, ANGLES), (~in_metres, METRES)]
    found = [
        (kind[rows], located(table.take(kind & rows).without(lacking)))
        for kind, lacking in kinds
        if any(kind & rows)
    ]
    places = found[0][1]
    if len(found) > 1:
        places = Places(np.empty(rows.sum()), np.empty(rows.sum()), places.system)
        for kind, some in found:
            places.lon[kind], places.lat[kind] = some.lon, some.lat
    return Stations(whole, rows, table.take(rows), places, crs)


def _account(
    table: Table, position: Sequence[str], needs: Mapping[str, str], system: System | None, note: Notify
) -> None:
    used = {**needs, **taken_for(table, position, system)}
    tell_columns(described(table, used, system), note, table)
    check_unused(table, used, note)


def _is_same(one: System | str | None, other: System | str | None) -> bool:
    return bool(
        one.crs == other.crs if isinstance(one, System) and isinstance(other, System) else one == other
    )


def local_stations(
    whole: Table, note: Notify, needs: Mapping[str, str] = NOTHING, fate: str = EMPTY
) -> Stations:
    """The same on a plane of the user's own, where there is no longitude or latitude to be had."""
    name_unread(whole, note)
    _account(whole, METRES, needs, None, note)
    rows = whole.complete([*METRES, *needs.values()], note, fate)
    nowhere = np.full(rows.sum(), np.nan)
    return Stations(whole, rows, whole.take(rows), Places(nowhere, nowhere))
