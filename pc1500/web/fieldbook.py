"""What the port says about the lesson's field book.

`pc1500 serve` asks the port. A static site has no NumPy, so it carries the answers for its own books in the
file PREPARED, and takes no other book.
"""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.gravity.expected import Expected, from_data, to_data
from pc1500.notice import Notify, ignore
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
    cautions: list[str]
    is_table_1: bool


class Book(NamedTuple):
    cells: list[object]  # a verdict carries them, so that the page can tell if they have been edited since
    worked: dict[Coefficients, Worked]


def book_of(cells: Message) -> Book:
    return Book([cells.get(part, list[object]()) for part in ("settings", "rows", "more")], _worked(cells))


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

    return cells.open_book(data, name)


def shelf() -> Json:
    """The catalogue's part: Table 1 and, on a static site, each book that can be judged there."""
    if books := {book["name"]: book["cells"] for book in _prepared()}:
        return {"book": books[TABLE_1], "prepared": list(books.items())}
    from pc1500.gravity.example import table_1
    from pc1500.web.cells import cells_of

    return {"book": cells_of(table_1())}


def prepare(name: str, cells: Json, note: Notify = ignore) -> Json:
    """One entry of PREPARED. `note` gets the book's cautions."""
    both = _through_the_port(Message(cells), note).values()
    worked = [(to_data(expected), *rest) for expected, *rest in both]
    return {"name": name, "cells": cells, "worked": worked}


@cache
def _prepared() -> list[Json]:
    return list(json.loads(PREPARED.read_bytes())) if PREPARED.exists() else []


def _through_the_port(grid: Message, note: Notify = ignore) -> dict[Coefficients, Worked]:
    from pc1500.gravity.example import is_table_1
    from pc1500.gravity.port import Port
    from pc1500.gravity.results import Results
    from pc1500.web import cells

    book, worked = cells.book_of(grid), {}
    for coefficients in TEXT, LISTING:
        notices = [*map(cells.for_the_page, Results(book, coefficients, has_machine=True).remarks)]
        cautions = [notice for notice in notices if notice.is_caution]
        worked[coefficients] = Worked(
            Port(book.survey, coefficients),
            [notice.in_prose() for notice in notices if not notice.is_caution],
            [notice.in_prose() for notice in cautions],
            is_table_1(book.survey),
        )
        for notice in cautions if coefficients is TEXT else ():
            note(notice)
    return worked
