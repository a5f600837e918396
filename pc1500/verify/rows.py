"""A checked claim, and the comparisons that decide its verdict.

A verdict always comes out of a comparison made now, so a wrong computation changes it:

    check = Checker("ma1984")
    check.number("Gravity at station 1", "979849.281", gravity[0], unit="mGal")
    check.at_most("The tide's error", 1, worst, unit="microgal", published="1 microgal")
    check.number("The eccentricity", "0.081818324", e, corrected="0.081813334")  # a misprint, if so
    with check.needs("The tide against DE421", "1 microgal"):  # uncheckable if a package is missing
        import skyfield
    return check.rows
"""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

Verdict = Literal["reproduced", "misprint", "refuted", "uncheckable"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

EXTRAS = {
    **dict.fromkeys(("scipy", "matplotlib", "tqdm", "pyproj"), "survey"),
    **dict.fromkeys(("skyfield", "skyfield_data"), "dev"),
}
NOTHING = "-"
EQUAL = "Equal within the tolerance."
NEEDS_LISTING = "Needs the 1984 listing: give --listing FILE."


class Row(NamedTuple):
    """One claim of one paper. Every field is text, as it is shown."""

    paper: str
    claim: str
    published: str
    computed: str
    tolerance: str
    verdict: Verdict
    reason: str


class ListingMissing(Exception):
    """Raised inside `Checker.needs` by a check that runs the 1984 listing when there is none."""


def how_to_get(error: ModuleNotFoundError) -> str:
    """What to install for a missing optional package. Any other missing module is a fault: raise it."""
    package = (error.name or "").partition(".")[0]
    if package not in EXTRAS:
        raise error
    return f'Needs {package}. In the project\'s folder: pip install ".[{EXTRAS[package]}]"'


class Checker:
    """Collects the rows of one paper.

    `note` is said whatever the verdict (the method, say); `otherwise` only when the claim is not reproduced.
    """

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self.rows: list[Row] = []

    def number(
        self,
        claim: str,
        published: str,
        computed: float | Decimal,
        tolerance: float | None = None,
        *,
        unit: str = "",
        corrected: str | None = None,
        note: str = "",
        otherwise: str = "",
    ) -> None:
        """A printed number. The tolerance defaults to half a unit of its last digit.

        It is a misprint if it fails and the `corrected` reading passes.
        """
        value = computed if isinstance(computed, Decimal) else Decimal(float(computed))
        last = min(int(Decimal(text).as_tuple().exponent) for text in (published, corrected or published))
        allowed = Decimal(5).scaleb(last - 1) if tolerance is None else Decimal(str(tolerance))

        def fits(text: str | None) -> bool:
            return text is not None and value.is_finite() and abs(Decimal(text) - value) <= allowed

        if "e" in published.lower():
            shown = f"{value:.{len(Decimal(published).as_tuple().digits) + 1}e}"
        else:
            shown = f"{value:.{0 if last >= 0 and value == value.to_integral() else max(0, 2 - last)}f}"
        mended = not fits(published) and fits(corrected)
        finding = f"Differs by {float(abs(Decimal(published) - value)):.2g} {unit}".strip() + "."
        self.holds(
            claim,
            f"{published} {unit}".strip(),
            f"{shown} {unit}".strip(),
            fits(published),
            tolerance=f"{float(allowed):g} {unit}".strip() if allowed else "exact",
            holds_corrected=mended,
            note=note or ("" if not fits(published) else EQUAL),
            otherwise=f"{f'Read {corrected}.' if mended else finding} {otherwise}".strip(),
        )

    def at_most(
        self,
        claim: str,
        limit: float,
        computed: float,
        *,
        unit: str = "",
        published: str | None = None,
        corrected: float | None = None,
        note: str = "",
        otherwise: str = "",
    ) -> None:
        """An error that must not pass `limit`. `corrected` is the error once a misprint is mended."""
        mended = "" if corrected is None else f"; corrected, {corrected:.3g} {unit}".rstrip()
        self.holds(
            claim,
            published or f"{limit:g} {unit}".strip(),
            f"{computed:.3g} {unit}".strip() + mended,
            bool(computed <= limit),
            tolerance=f"at most {limit:g} {unit}".strip(),
            holds_corrected=corrected is not None and bool(corrected <= limit),
            note=note,
            otherwise=otherwise,
        )

    def holds(
        self,
        claim: str,
        published: str,
        computed: str,
        holds: bool,
        *,
        tolerance: str = "exact",
        holds_corrected: bool = False,
        note: str = "",
        otherwise: str = "",
    ) -> None:
        """Any other claim: whether it `holds` as printed and, if not, whether it does once corrected."""
        verdict: Verdict = "reproduced" if holds else "misprint" if holds_corrected else "refuted"
        reason = " ".join(filter(None, ("" if holds else otherwise, note)))
        reason = reason or f"The computed result {'meets' if holds else 'does not meet'} the claim."
        self.rows.append(Row(self.paper, claim, published, computed, tolerance, verdict, reason))

    def uncheckable(self, claim: str, published: str, reason: str, computed: str = NOTHING) -> None:
        """A claim that nothing at hand can decide."""
        self.rows.append(Row(self.paper, claim, published, computed, NOTHING, "uncheckable", reason))

    @contextmanager
    def needs(self, claim: str, published: str) -> Iterator[None]:
        """If the block lacks an optional package or the listing, add a row that says so."""
        try:
            yield
        except ModuleNotFoundError as error:
            self.uncheckable(claim, published, how_to_get(error))
        except ListingMissing:
            self.uncheckable(claim, published, NEEDS_LISTING)
