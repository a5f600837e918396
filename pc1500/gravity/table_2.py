"""The paper's Table 2 on a tape of Table 1, looked for as any study's values are."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from pc1500.study.matching import look_for
from pc1500.study.words import words_in
from programs.ma1984.published import QUANTITIES, STUDY, VALUES


class PublishedValue(NamedTuple):
    """One entry of Table 2, and what a tape has in its place."""

    point: int
    quantity: str
    published: str
    printed: str | None
    reproduced: bool


def against_table_2(tape: Iterable[str]) -> list[PublishedValue]:
    """All 20 published values beside those on the tape, where every result has been through a mask."""
    words = [word._replace(is_cut=True) for row, text in enumerate(tape) for word in words_in(text, row)]
    entries = product(range(1, len(VALUES) // len(QUANTITIES) + 1), QUANTITIES)
    return [
        PublishedValue(*entry, value.published, value.printed, value.found)
        for entry, value in zip(entries, look_for(VALUES, words, typed=STUDY["run"][0]["keys"]), strict=True)
    ]


def table_2_score(tape: list[str]) -> str:
    """How many of the published results a tape of Table 1 has: `20 of 20`."""
    values = against_table_2(tape)
    return f"{sum(value.reproduced for value in values)} of {len(values)}"
