"""The one standard by which every claim gets its verdict. docs/verify.md states it in words.

A verdict always comes out of a comparison made now, and only once our own side has passed its witnesses:

    check = Checker("ma1984")
    check.witness("the port's tide", tides, recorded, 1e-5)
    check.claim(42, "§2.1", "First eccentricity").number("0.081818324", e, mending=Mending("0.081813334"))
    with (claim := check.claim(35, "§1.2", "The tide is accurate to 1 µGal")).needs("1 µGal"):
        claim.at_most(1, error_against_de421(), unit="µGal")  # uncheckable if a package is missing
    return check.rows
"""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pc1500.papers.rows import EQUAL, NEEDS_LISTING, NOTHING, OUR_FAULT, Row, Verdict, how_to_get

CANNOT_TELL = "Scan and author cannot be told apart here."
CUT_OFF = "Its last digit is cut off, not rounded."
DEPENDS = "It does not hold in every trial, and the paper does not say which is like its own."


class Mending(NamedTuple):
    """What to `read` instead. With no `evidence` of who did the damage, the author is not blamed."""

    read: str
    evidence: str = CANNOT_TELL
    verdict: Verdict = "scan"


class ListingMissing(Exception):
    """Raised inside `Claim.needs` by a check that runs the 1984 listing when there is none."""


class Checker:
    """Collects the rows of one paper, and what the witnesses found wrong with our own side."""

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self.found: dict[int, Row] = {}
        self.faults: list[str] = []

    def claim(self, number: int, where: str, text: str) -> "Claim":
        """The `number` makes the row's id, so it is never changed or used again."""
        return Claim(self, number, where, text)

    def witness(self, what: str, ours: ArrayLike, independent: ArrayLike, tolerance: float = 0) -> None:
        """Our port or machine must agree with something that owes it nothing."""
        if np.shape(ours) != np.shape(independent):
            self.faults.append(what)
        elif not (gap := np.max(np.abs(np.subtract(ours, independent, dtype=float)))) <= tolerance:
            self.faults.append(
                f"{what} (off by {gap:.2g}, where {tolerance:g} is allowed)" if tolerance else what
            )

    @property
    def rows(self) -> list[Row]:
        """In order of id. If we are at fault, no figure or verdict of ours can be trusted."""
        rows = [self.found[number] for number in sorted(self.found)]
        if not self.faults:
            return rows
        reason = f"{OUR_FAULT} pc1500 disagrees with its own witness on {'; '.join(self.faults)}."
        return [row._replace(computed=NOTHING, verdict="uncheckable", reason=reason) for row in rows]


class Claim(NamedTuple):
    """One claim, and the ways of deciding it.

    `note` is said whatever the verdict (the method, say); `otherwise` only when the claim is not reproduced.
    """

    check: Checker
    serial: int
    where: str
    text: str

    def number(
        self,
        published: str,
        computed: float | Decimal,
        *,
        unit: str = "",
        inputs: float = 0,
        assumed: bool = False,
        mending: Mending | None = None,
        note: str = "",
    ) -> None:
        """A printed number: `computed` must give its digits, rounded or cut off. An int must be equal.

        `inputs` is how far the rounding of the paper's own inputs can move it. If the inputs are `assumed`
        by us instead, a difference says nothing about the paper.
        """
        value = computed if isinstance(computed, Decimal) else Decimal(repr(float(computed)))
        last, slack = int(Decimal(published).as_tuple().exponent), Decimal(str(inputs))
        digit, counted = Decimal(1).scaleb(last), isinstance(computed, int)

        def fits(text: str, cut: bool = True) -> bool:
            if counted or not value.is_finite():
                return Decimal(text) == value
            beyond = (value - Decimal(text)) * (-1 if text.startswith("-") else 1)
            return abs(beyond) <= digit / 2 + slack or (cut and 0 < beyond < digit + slack)

        if "e" in published.lower():
            shown = f"{value:.{len(Decimal(published).as_tuple().digits) + 1}e}"
        else:
            shown = f"{value:.{0 if counted else max(0, 2 - last)}f}"
        tolerance = "exact" if counted else "last digit" + (f", and {inputs:.2g} {unit}" if inputs else "")
        finding = f"Differs by {float(abs(Decimal(published) - value)):.2g} {unit}".strip() + "."
        holds, mended = fits(published), mending is not None and fits(mending.read)
        cells = f"{published} {unit}".strip(), f"{shown} {unit}".strip()
        if holds:
            remark = "" if fits(published, cut=False) else CUT_OFF
            self.holds(*cells, True, tolerance=tolerance.strip(), note=_join(remark, note) or EQUAL)
        elif assumed:
            self.uncheckable(cells[0], _join(finding, note), cells[1])
        else:
            finding = "" if mended else finding
            self.holds(
                *cells, False, mending, mended, tolerance=tolerance.strip(), note=note, otherwise=finding
            )

    def at_most(
        self,
        limit: float,
        computed: float,
        mending: Mending | None = None,
        mended: float = np.inf,
        *,
        unit: str = "",
        published: str | None = None,
        note: str = "",
        otherwise: str = "",
    ) -> None:
        """An error that must not pass `limit`. `mended` is the error after the `mending`."""
        after = f"; mended, {mended:.3g} {unit}".rstrip() if mending and not computed <= limit else ""
        self.holds(
            published or f"{limit:g} {unit}".strip(),
            f"{computed:.3g} {unit}".strip() + after,
            bool(computed <= limit),
            mending,
            bool(mended <= limit),
            tolerance=f"at most {limit:g} {unit}".strip(),
            note=note,
            otherwise=otherwise,
        )

    def holds(
        self,
        published: str,
        computed: str,
        holds: bool,
        mending: Mending | None = None,
        mended: bool = False,
        *,
        tolerance: str = "exact",
        note: str = "",
        otherwise: str = "",
    ) -> None:
        """Any other claim: whether it `holds` on any fair reading or, failing that, once `mended`."""
        verdict: Verdict = "reproduced" if holds else "refuted"
        if not holds and mending and mended:
            verdict, otherwise = mending.verdict, _join(f"Read {mending.read}.", mending.evidence, otherwise)
        reason = _join("" if holds else otherwise, note)
        reason = reason or f"The computed result {'meets' if holds else 'does not meet'} the claim."
        self._record(published, computed, tolerance, verdict, reason)

    def tried(self, published: str, computed: str, trials: ArrayLike, tolerance: str, note: str) -> None:
        """A claim tried on data or settings of ours, in place of the paper's. Those can refute nothing."""
        if np.all(trials):
            self._record(published, computed, tolerance, "reproduced", note)
        else:
            self._record(published, computed, tolerance, "uncheckable", _join(DEPENDS, note))

    def uncheckable(self, published: str, reason: str, computed: str = NOTHING) -> None:
        """A claim that nothing at hand can decide."""
        self._record(published, computed, NOTHING, "uncheckable", reason)

    @contextmanager
    def needs(self, published: str) -> Iterator[None]:
        """If the block lacks an optional package or the listing, the row says so."""
        try:
            yield
        except ModuleNotFoundError as error:
            self.uncheckable(published, how_to_get(error))
        except ListingMissing:
            self.uncheckable(published, NEEDS_LISTING)

    def _record(self, published: str, computed: str, tolerance: str, verdict: Verdict, reason: str) -> None:
        paper, found = self.check.paper, self.check.found
        assert self.serial not in found, f"two rows of {paper} have the number {self.serial}"
        cells = paper, self.text, published, computed, tolerance, verdict, reason
        found[self.serial] = Row(*cells, id=f"{paper}-{self.serial}", where=self.where)


def _join(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
