"""Normal gravity: look up stations in the 1959 tables, or set out the tables' pages."""

from collections.abc import Iterable

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.notice import Cure, Notify, remark, warn
from pc1500.survey import provenance
from pc1500.survey.formulas import NAMES, normal_gravity, span
from pc1500.survey.stations import Stations, find_stations
from pc1500.survey.steps import one_of
from programs.arrays import Floats
from programs.chen1959 import FORMULAS, Formula, appendix_pages, by_constant_k, look_up, table_pages
from programs.chen_gridding.projection import PointError, split_zone

METHODS = ("exact", "book")
FORMULA = "1930"  # the book's own
APPENDICES = (1, 2)
FORM_FEED = "\f"


def add_normal(
    table: Table,
    *,
    formula: str | None = None,
    method: str = "exact",
    constant_k: float | None = None,
    crs: str | None = None,
    note: Notify = warn,
) -> Table:
    """The table with `normal`, in mGal: by the formula itself, or as the book's A + B + C with its parts.

    `constant_k` is the latitude of a base, from which normal gravity is to rise at one steady rate instead.
    """
    chosen = one_of(NAMES, formula or FORMULA, "formula")
    by_book = one_of(METHODS, method, "method") == "book"
    if by_book and constant_k is not None:
        raise InputError("--constant-k is a method of its own; leave out --method book")
    stations = find_stations(table, crs, note, latitude_only=not by_book)
    latitude = stations.places.lat
    normal = normal_gravity(latitude, chosen)
    _report_formula(table, latitude, chosen, formula is None, note)
    if by_book:
        return _by_book(stations, _formula(chosen), note)
    if constant_k is not None:
        exact, normal = normal, by_constant_k(latitude, constant_k, _formula(chosen))
        size = np.abs(normal - exact).max()
        note(remark(f"the constant K is up to {size:.3f} mGal from the formula", "method", size=size))
    return stations.adding({"normal": normal}, 3, note)


def book_pages(tables: Iterable[int], appendices: Iterable[int], formula: str, minutes: int) -> str:
    """These tables and appendices as pages of text. `minutes` is the appendices' step in latitude."""
    chosen = _formula(formula)
    pages = [page for number in tables for page in table_pages(number, chosen)]
    pages += [page for number in appendices for page in appendix_pages(number, chosen, minutes)]
    return f"{FORM_FEED}\n".join(pages)


def _formula(name: str) -> Formula:
    return FORMULAS[one_of(FORMULAS, name, "formula of the book's tables and methods")]


def _report_formula(table: Table, latitude: Floats, formula: str, by_default: bool, note: Notify) -> None:
    def against(other: str) -> str:
        return span(normal_gravity(latitude, formula) - normal_gravity(latitude, other))

    ours, used = f"normal is by the {NAMES[formula]} formula", provenance.recorded_formula(table)
    if used in NAMES and used != formula:
        names = ["helmert", "free_air", "bouguer"] if used == "helmert" else ["free_air", "bouguer"]
        theirs = ", ".join(filter(table.has, names)) or "the anomalies"
        text = f"{ours}, and so {against(used)} than by {NAMES[used]}, the formula behind {theirs}"
        cure = Cure("for the same formula give {}; for new ones, use `survey anomaly`", f"formula={used}")
        note(remark(f"{text}. These stay as they were", "mixed", cure=cure))
    elif by_default:
        text = f"{ours}, as in the book; that is {against('grs80')} than by today's GRS80"
        note(remark(text, "method", cure=Cure("see {}", "formula")))


def _by_book(stations: Stations, formula: Formula, note: Notify) -> Table:
    try:
        x, y, zones = stations.places.gauss()
        found = look_up(x, split_zone(y, zones)[1], formula)
    except PointError as error:
        raise stations.table.error(error.index, str(error), Cure("use {}", "method=exact")) from None
    note(
        remark(
            "table C is a reconstruction: the book defines the correction, but its layout is lost", "method"
        )
    )
    parts = {"table_a": found.a, "table_b": found.b, "table_c": found.c, "normal": found.gravity}
    return stations.adding({"table": found.table, **parts}, {"table": 0} | dict.fromkeys(parts, 2), note)
