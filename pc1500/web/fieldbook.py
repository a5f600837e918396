"""What the port says about the lesson's field book.

`pc1500 serve` asks the port. A static site has no NumPy, so it carries the answers for its own books in the
file PREPARED, and takes no other book.
"""

import json
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.gravity.expected import Expected, from_data, to_data
from pc1500.web.message import Json, Message
from programs.ma1984 import LISTING, TEXT, Coefficients

PREPARED = Path(__file__).with_name("prepared.json")
TABLE_1 = "the paper's Table 1"
NOT_PREPARED = (
    "This site has the port's values only for its own field books, unchanged. Choose one of them from the "
    "menu. `pc1500 serve` works out any other."
)


class Worked(NamedTuple):
    """One field book through the port, with one set of coefficients."""

    expected: Expected
    remarks: list[str]
    is_table_1: bool


class Book(NamedTuple):
    cells: list[object]  # a verdict carries them, so that the page can tell if they have been edited since
    worked: dict[Coefficients, Worked]


def book_of(cells: Message) -> Book:
    try:
        worked = _worked(cells)
    except InputError as error:
        raise InputError(in_page_words(error.cause), error.file, error.line) from None
    return Book([cells.get(part, list[object]()) for part in ("settings", "rows", "more")], worked)


def in_page_words(text: str) -> str:
    """Name the page's own fields, and say where the options belong that it does not have."""
    text = text.replace("g_start", "the first base").replace("g_end", "the last base")
    text = re.sub(r"give --crs\b", "add a line to the book's file that names its crs", text)
    return re.sub(r"(?<!gravity )--[a-z-]+", r"`pc1500 gravity \g<0>`", text)


def _worked(cells: Message) -> dict[Coefficients, Worked]:
    if not _prepared():
        return _through_the_port(cells)
    for book in _prepared():
        if cells.is_same(book["cells"]):
            return {
                coefficients: Worked(from_data(expected), *rest)
                for coefficients, (expected, *rest) in zip((TEXT, LISTING), book["worked"], strict=True)
            }
    raise InputError(NOT_PREPARED, "field book")


def open_book(data: bytes, name: str) -> Json:
    if _prepared():
        raise InputError(NOT_PREPARED, name)
    from pc1500.web import cells

    try:
        return cells.open_book(data, name)
    except InputError as error:
        raise InputError(in_page_words(error.cause), error.file, error.line) from None


def shelf() -> Json:
    """The catalogue's part: Table 1 and, on a static site, each book that can be judged there."""
    if books := {book["name"]: book["cells"] for book in _prepared()}:
        return {"book": books[TABLE_1], "prepared": list(books.items())}
    from pc1500.gravity.example import table_1
    from pc1500.web.cells import cells_of

    return {"book": cells_of(table_1())}


def prepare(name: str, cells: Json) -> Json:
    """One entry of PREPARED."""
    worked = [(to_data(expected), *rest) for expected, *rest in _through_the_port(Message(cells)).values()]
    return {"name": name, "cells": cells, "worked": worked}


@cache
def _prepared() -> list[Json]:
    return list(json.loads(PREPARED.read_bytes())) if PREPARED.exists() else []


def _through_the_port(grid: Message) -> dict[Coefficients, Worked]:
    from pc1500.gravity.example import is_table_1
    from pc1500.gravity.port import Port
    from pc1500.gravity.results import Results
    from pc1500.web import cells

    book = cells.book_of(grid)
    return {
        coefficients: Worked(
            Port(book.survey, coefficients),
            [remark.in_prose() for remark in Results(book, coefficients, has_machine=True).remarks],
            is_table_1(book.survey),
        )
        for coefficients in (TEXT, LISTING)
    }
