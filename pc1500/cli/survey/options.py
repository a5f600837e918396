"""Options that the survey commands share. Those for numbers refuse what makes no sense."""

import argparse
from collections.abc import Callable
from typing import TypeVar

from pc1500.fieldbook.settings import in_grams
from programs.chen_gridding.projection import ZONES

PICTURES = (".png", ".svg", ".pdf")

Number = TypeVar("Number", int, float)


def between(low: Number, high: Number, kind: Callable[[str], Number]) -> Callable[[str], Number]:
    """An argparse type for a number from `low` to `high`, which NaN is not."""

    def parse(text: str) -> Number:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        what = "a whole number" if isinstance(low, int) else "a number"
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not {what} from {low:,.10g} to {high:,.10g}")

    return parse


def zone_number(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= ZONES):
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a zone from 1 to {ZONES}")
    return int(text)


def rock_density(text: str) -> float:
    """In g/cm3, from either that or kg/m3."""
    try:
        return in_grams(between(0.0, 10_000.0, float)(text))
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{text} {error}") from None


def picture_name(path: str) -> str:
    if not path.lower().endswith(PICTURES):
        raise argparse.ArgumentTypeError(f"{path!r} must end in one of {', '.join(PICTURES)}")
    return path


def add_crs(parser: argparse.ArgumentParser) -> None:
    text = "the system of x and y, or of easting and northing, as in EPSG:32650 (default: Gauss-Krueger)"
    parser.add_argument("--crs", metavar="CRS", help=text)


def add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--encoding", metavar="NAME", help="of the table's text, as in cp1251 (default: told from the file)")
    add("--sheet", metavar="NAME", help="which sheet of an .xlsx workbook to read")
    text = "the heading to take for a quantity, as in height=Elev_MSL; may be repeated"
    add("--column", type=_column, action="append", metavar="WHAT=NAME", help=text)


def _column(text: str) -> tuple[str, str]:
    name, _, heading = text.partition("=")
    if not heading.strip():
        raise argparse.ArgumentTypeError(
            f"{text[:40]!r} is not a quantity and its heading, as in height=Elev"
        )
    return name.strip().lower(), heading.strip()


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, not to standard output")
