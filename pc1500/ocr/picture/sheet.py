"""All the tape in some pictures: its strips in reading order, and one table of their cells."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from pc1500.files import InputError
from pc1500.ocr.picture.font import ALPHABET, BLANK, CELL, HEIGHT, WIDTH, Floats, Ints, Points
from pc1500.ocr.picture.pages import pages_of
from pc1500.ocr.picture.shapes import Shapes
from pc1500.ocr.picture.spotting import Size, sizes, view
from pc1500.ocr.picture.strays import Stray, rows_like_tape, unread
from pc1500.ocr.picture.strips import Strip, strips
from pc1500.ocr.picture.tracing import results

Report = Callable[[float, str], object]  # the share of the work that is done, and what is being done

MOST_PAGES = 32
NO_TAPE = (
    "no tape from the PC-1500's plotter was found. It must be upright, with 8 or more pixels a character. "
    "For a typeset listing, use Tesseract as docs/read.md describes"
)
_MOST_SEARCHED = 70_000.0  # cells on one page, at all the sizes that are tried
_SAME_SIZE = 0.08  # the logarithm of the ratio of two steps
_MOST_LEARNED = 30_000  # cells at once
OTHER_TYPE = 0.25  # the strangeness of a character that the plotter did not draw
_IMPOSSIBLE, _MOST_CHOICES = 99, 6


class Piece(NamedTuple):
    """A strip, where it was found, and the places of its cells in the table."""

    file: str
    page: int  # in its file, from 1
    strip: Strip
    cells: Ints


class Sheet:
    """`costs`, `strangeness` and `tiles` have a row for each cell, and a last one for a blank."""

    def __init__(
        self,
        files: Sequence[tuple[str, bytes]],
        pages: Collection[int] | None,
        is_result: bool,
        report: Report,
    ) -> None:
        wanted = [
            (name, number, decode)
            for name, data in files
            for number, decode in enumerate(pages_of(data, name), 1)
            if pages is None or number in pages
        ]
        self.name = ", ".join(name for name, _ in files)
        if not wanted:
            raise InputError("has no such page", self.name)
        if len(wanted) > MOST_PAGES:
            cause = f"{len(wanted)} pages are more than the limit of {MOST_PAGES}; choose some with --pages"
            raise InputError(cause, self.name)
        self.pieces: list[Piece] = []
        self.strays: list[tuple[str, int, Stray]] = []  # each with its file and page
        self.pages = [(name, number) for name, number, _ in wanted]
        count = 0
        for done, (name, number, decode) in enumerate(wanted):
            report(0.7 * done / len(wanted), f"looking for tape in {name}, page {number}")
            found, strays = _strips_on(decode(), is_result)
            self.strays += [(name, number, each) for each in strays]
            for strip in found:
                cells = count + np.arange(strip.places.size).reshape(strip.places.shape)
                self.pieces.append(Piece(name, number, strip, cells))
                count += cells.size
        report(0.7, "learning the shapes")
        self.costs = np.full((count + 1, len(ALPHABET)), _IMPOSSIBLE, np.float32)
        self.costs[:, BLANK] = 0
        self.strangeness = np.zeros(count + 1)
        self._learned: list[tuple[Ints, Shapes]] = []
        tiles = [piece.strip.tiles.reshape(-1, 2 * HEIGHT, 2 * WIDTH) for piece in self.pieces]
        self.tiles = np.concatenate([*tiles, np.full((1, 2 * HEIGHT, 2 * WIDTH), 255, np.uint8)])
        for batch in _batches(self.pieces):
            shapes = Shapes(
                np.concatenate([each.strip.cells.reshape(-1, CELL.size) for each in batch]), is_result
            )
            self._learned.append((np.concatenate([each.cells.ravel() for each in batch]), shapes))
        if not self.pieces:
            raise InputError(NO_TAPE, self.name)
        self._collect()

    def relearn(self, known: Ints) -> None:
        """Learn the shapes again. `known` has the character of each cell that the grammar settles, or -1."""
        for cells, shapes in self._learned:
            shapes.relearn(known[cells])
        self._collect()

    def _collect(self) -> None:
        for cells, shapes in self._learned:
            self.costs[cells], self.strangeness[cells] = shapes.costs, shapes.strangeness

    def rows(self, piece: Piece) -> Ints:
        """The cells of a strip, without any rows at its ends that turned out to be in other type."""
        is_inked = self.costs[piece.cells, BLANK] > 0
        odd = (is_inked & (self.strangeness[piece.cells] > OTHER_TYPE)).sum(1)
        tape = np.flatnonzero(odd < 0.6 * is_inked.sum(1))
        return piece.cells[tape[0] : tape[-1] + 1] if len(tape) else piece.cells[:0]

    def text(self, cells: Ints) -> str:
        """The likeliest character of each cell."""
        return "".join(ALPHABET[each] for each in self.costs[cells].argmin(1))

    def choices(self, cell: int, most: float, is_inked: bool = False) -> dict[str, float]:
        """The characters that cost less than so much in a cell, cheapest first."""
        costs: Floats = self.costs[cell]
        if is_inked:
            costs = np.r_[np.inf, costs[1:] - costs[1:].min()]
        likeliest = np.argsort(costs)[: min((costs < most).sum(), _MOST_CHOICES)]
        return {ALPHABET[each]: float(costs[each]) for each in likeliest}

    def piece_with(self, cells: Ints) -> Piece:
        return next(piece for piece in self.pieces if piece.cells[0, 0] <= cells.max() <= piece.cells[-1, -1])

    def crop(self, rows: Sequence[Ints]) -> Image.Image:
        """These rows as they are on the page, set upright."""
        return Image.fromarray(np.vstack([np.hstack(list(self.tiles[row])) for row in rows]))


def _strips_on(page: Image.Image, is_result: bool) -> tuple[list[Strip], list[Stray]]:
    """Tape of more than one size may stand on a page, and prose may seem likelier than any of it."""
    found: list[Strip] = []
    rows: list[Stray] = []
    tried: list[complex] = []
    cells_left = _MOST_SEARCHED

    def candidates() -> Iterator[Size]:
        yield from sizes(page, is_result)
        if is_result and not found:  # the network can miss coarse tape at a size that is only near
            yield from sizes(page, False)

    for size in candidates():
        cells = page.width * page.height / (WIDTH * HEIGHT * abs(size.step) ** 2)
        is_explained = _covered(size.places, found) > 0.5 or any(_alike(size.step, each) for each in tried)
        if cells < (cells_left / 4 if found else cells_left) and not is_explained:
            upright = view(page, size.step, is_result)
            cells_left -= cells
            rows += rows_like_tape(upright)
            found += [
                each
                for each in (results if is_result else strips)(upright)
                if _covered(each.places, found) < 0.4
            ]
            if found or not is_result:  # else a size that is only a little different may yet succeed
                tried.append(upright.step)
    return found, list(unread(rows, found))


def _alike(step: complex, other: complex) -> bool:
    return bool(abs(np.log(abs(step / other))) < _SAME_SIZE)


def _covered(places: Points, found: Sequence[Strip]) -> float:
    """The share of these places that lie on the strips."""
    is_covered = np.zeros(places.shape, bool)
    for strip in found:
        own, theirs = strip.places / strip.step, places / strip.step
        is_across = (own.real.min() < theirs.real) & (theirs.real < own.real.max())
        is_covered |= is_across & (own.imag.min() - 3 < theirs.imag) & (theirs.imag < own.imag.max() + 3)
    return float(is_covered.mean())


def _batches(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Strips of one size share their shapes, from page to page."""
    batches: list[list[Piece]] = []
    for piece in pieces:
        for batch in batches:
            if (
                _alike(piece.strip.step, batch[0].strip.step)
                and sum(b.cells.size for b in batch) < _MOST_LEARNED
            ):
                batch.append(piece)
                break
        else:
            batches.append([piece])
    return batches
