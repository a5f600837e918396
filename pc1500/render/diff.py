"""Comparing two tapes, each a list of printed rows."""

import os
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from pc1500.files import printable, read_bytes
from pc1500.files.text import decode
from pc1500.notice import counted

__all__ = ["Difference", "differences", "read_tape", "report"]

LIMIT = 4 * 2**20  # bytes: over 300 m of paper
LONGEST_ALIGNED = 2000  # rows; aligning costs the square of this, so longer stretches are compared row by row
MOST_REPORTED = 50


class Difference(NamedTuple):
    """Two rows that should be alike, counted from 1. Where a tape lacks the row, both its fields are None."""

    expected_row: int | None
    expected: str | None
    got_row: int | None
    got: str | None


def read_tape(path: str | os.PathLike[str]) -> list[str]:
    """The rows of a tape kept as text. Paper shows no blanks at the end of a row, and `run` no empty rows."""
    return rows_in(read_bytes(path, LIMIT, "tape"), os.fspath(path))


def rows_in(data: bytes, name: str) -> list[str]:
    text = decode(data, name)
    return [row.rstrip().expandtabs() for row in text.split("\n") if row.strip()]


def differences(expected: Sequence[str], got: Sequence[str], spacing: bool = True) -> list[Difference]:
    """The rows that differ. One row too many or too few is one difference. `spacing=False` ignores blanks."""
    left, right = (
        [row.rstrip() if spacing else "".join(row.split()) for row in tape] for tape in (expected, got)
    )
    return [
        Difference(*_place(expected, a), *_place(got, b))
        for here, there in _unlike_stretches(left, right)
        for a, b in zip_longest(here, there)
        if a is None or b is None or left[a] != right[b]
    ]


def agree(expected: Sequence[str], got: Sequence[str], spacing: bool = True) -> bool:
    """Two empty tapes show nothing, so they do not."""
    return bool(expected) and not differences(expected, got, spacing)


def report(expected: Sequence[str], got: Sequence[str], spacing: bool = True) -> str:
    """Each difference with carets under it, then the verdict."""
    if not expected and not got:
        return "Nothing was compared: both tapes are empty."
    found = differences(expected, got, spacing)
    if not found:
        return f"The tapes agree: {counted(len(expected), 'row')}."
    blocks = [_describe(difference, spacing) for difference in found[:MOST_REPORTED]]
    shown = f"; the first {MOST_REPORTED} are shown" if len(found) > MOST_REPORTED else ""
    sizes = f"{len(expected):,} expected, {len(got):,} got{shown}"
    return "\n".join([*blocks, f"The tapes differ in {counted(len(found), 'row')} ({sizes})."])


def _unlike_stretches(left: list[str], right: list[str]) -> Iterator[tuple[range, range]]:
    start = _alike(left, right)
    end = _alike(left[start:][::-1], right[start:][::-1])
    here, there = range(start, len(left) - end), range(start, len(right) - end)
    if max(len(here), len(there)) > LONGEST_ALIGNED:
        yield here, there
        return
    left, right = left[start : here.stop], right[start : there.stop]
    edits = SequenceMatcher(None, left, right).get_opcodes()
    stretches = [(here[a:b], there[c:d]) for kind, a, b, c, d in edits if kind != "equal"]
    # Tapes repeat themselves, so the longest match may be the wrong one: keep the shorter account.
    row_by_row = sum(a != b for a, b in zip_longest(left, right))
    yield from stretches if sum(max(len(a), len(b)) for a, b in stretches) < row_by_row else [(here, there)]


def _alike(left: list[str], right: list[str]) -> int:
    """How many rows both begin with."""
    pairs = enumerate(zip(left, right, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(left), len(right)))


def _place(tape: Sequence[str], index: int | None) -> tuple[int | None, str | None]:
    return (None, None) if index is None else (index + 1, tape[index])


def _describe(difference: Difference, spacing: bool) -> str:
    expected, got = printable(difference.expected or ""), printable(difference.got or "")
    if difference.got is None:
        return f"row {difference.expected_row} is missing\n  expected |{expected}"
    if difference.expected is None:
        return f"row {difference.got_row} is extra\n  got      |{got}"
    compared = expected if spacing else _spaced_like(expected, got)
    moved = "" if difference.got_row == difference.expected_row else f" (got as row {difference.got_row})"
    carets = "".join(" " if a == b else "^" for a, b in zip_longest(compared, got, fillvalue=" ")).rstrip()
    return f"row {difference.expected_row}{moved}\n  expected |{expected}\n  got      |{got}\n{'':12}{carets}"


def _spaced_like(row: str, model: str) -> str:
    """The row's characters, with blanks where the model has them."""
    characters = iter(row.replace(" ", ""))
    return "".join(c if c == " " else next(characters, " ") for c in model) + "".join(characters)
