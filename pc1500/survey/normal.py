"""Normal gravity: look up stations in the 1959 tables, or set out the tables' pages."""

from collections.abc import Iterable

from pc1500.formats.tables.table import Table
from pc1500.survey.positions import degrees, has_plane, latitudes, plane
from pc1500.survey.steps import Note, one_of, warn
from programs.chen1959 import FORMULAS, Formula, appendix_pages, look_up, normal_gravity, table_pages
from programs.chen_gridding.projection import PointError, forward, split_zone

METHODS = ("exact", "book")
FORMULA = "1930"  # the book's own
APPENDICES = (1, 2)
FORM_FEED = "\f"


def add_normal(table: Table, *, formula: str = FORMULA, method: str = "exact", note: Note = warn) -> Table:
    """The table with `normal`, in mGal: by the formula itself, or as the book's A + B + C with its parts."""
    chosen = _formula(formula)
    if table.has("normal"):
        note(f"the column normal is replaced, by the {chosen.name} formula; any anomalies stay as they were")
    if one_of(METHODS, method, "method") == "book":
        return _by_book(table, chosen, note)
    return table.with_columns({"normal": normal_gravity(latitudes(table), chosen)}, 3)


def book_pages(tables: Iterable[int], appendices: Iterable[int], formula: str, minutes: int) -> str:
    """These tables and appendices as pages of text. `minutes` is the appendices' step in latitude."""
    chosen = _formula(formula)
    pages = [page for number in tables for page in table_pages(number, chosen)]
    pages += [page for number in appendices for page in appendix_pages(number, chosen, minutes)]
    return f"{FORM_FEED}\n".join(pages)


def _formula(name: str) -> Formula:
    return FORMULAS[one_of(FORMULAS, name, "formula")]


def _by_book(table: Table, formula: Formula, note: Note) -> Table:
    try:
        x, y, zones = plane(table) if has_plane(table) else (*forward(*degrees(table)), None)
        found = look_up(x, split_zone(y, zones)[1], formula)
    except PointError as error:
        raise table.error(error.index, f"{error}; use --method exact") from None
    note("table C is a reconstruction: the book defines the correction, but its layout is lost")
    parts = {"table_a": found.a, "table_b": found.b, "table_c": found.c, "normal": found.gravity}
    return table.with_columns({"table": found.table}, 0).with_columns(parts, 2)
