import re
from html import unescape

import pytest

from basic.syntax.tokens import image_of, lines_of
from pc1500.formats.programs.listing import to_listing
from pc1500.gravity import edition, read_copy, restore
from pc1500.papers import ma1984, verify
from pc1500.papers.checker import CANNOT_TELL, Checker
from pc1500.papers.report import to_html
from pc1500.papers.rows import NEEDS_LISTING, our_faults
from programs.ma1984.errata import ERRATA


@pytest.fixture(scope="module")
def without_listing():
    return verify("ma1984")


@pytest.fixture(scope="module")
def with_listing(paper):
    return verify("ma1984", paper)


def named(rows, words):
    return [row for row in rows if words in row.claim]


def test_table_2_needs_no_listing(without_listing):
    assert [row.verdict for row in named(without_listing, "Table 2, point")] == ["reproduced"] * 20


def test_rows_that_need_the_listing_say_so(without_listing):
    waiting = named(without_listing, "Erratum") + named(without_listing, "points fit")
    assert [(row.verdict, row.reason) for row in waiting] == [("uncheckable", NEEDS_LISTING)] * 26


@pytest.mark.parametrize(
    ("words", "verdict", "computed"),
    [
        ("Coordinates are accurate", "reproduced", "0.002"),
        ("listing's tide is accurate to 1 µGal, rms", "reproduced", "0.3"),
        ("listing's tide is accurate to 1 µGal, at worst", "scan", "1.35 µGal; mended, 0.969"),
        ("tide is added", "misprint", "14 of"),
        ("First eccentricity, in the text", "scan", "0.081813334"),
        ("Second eccentricity, in the listing", "scan", "0.08208852"),
        ("divisor in the formula for latitude", "scan", "8 of"),
        ("zenith distance in the Sun", "scan", "18 of"),
        ("radius as a share", "reproduced", "0.998327"),
    ],
)
def test_findings_in_the_text(without_listing, words, verdict, computed):
    (row,) = named(without_listing, words)
    assert row.verdict == verdict
    assert row.computed.startswith(computed)


def test_a_fault_in_our_edition_is_ours(monkeypatch):
    faulty = edition()._replace(image=edition().image.replace(b"2.67*H", b"2.30*H"))
    monkeypatch.setattr(ma1984, "edition", lambda: faulty)
    monkeypatch.setattr(ma1984, "Checker", lambda paper: check)
    check = Checker("ma1984")
    assert "the machine's run of the edition" in our_faults(verify("ma1984"))[0]
    assert [n for n in range(1, 21) if check.found[n].verdict == "refuted"] == [5, 10, 15, 20]


def test_figure_1_is_redrawn():
    caption, figure = ma1984.figures()[0]
    continuous, hourly = figure.axes[0].lines
    assert "Figure 1" in caption and len(hourly.get_xdata()) == 25
    assert continuous.get_ydata()[13 * 60 + 38] == pytest.approx(46.2, abs=0.5)  # Table 1's first point


def test_the_listing_decides_the_same_claims(without_listing, with_listing):
    assert [row.claim for row in with_listing] == [row.claim for row in without_listing]
    assert NEEDS_LISTING not in [row.reason for row in with_listing]
    assert [(row.verdict, row.computed) for row in named(with_listing, "points fit")] == [
        ("reproduced", "53 points at most"),
        ("refuted", "132 points at most"),
        ("refuted", "29649 bytes"),
    ]
    assert named(with_listing, "year")[0].computed == "typed as 81, 20 of 20; as 1981, 9 of 20"
    assert [row.id for row in with_listing if row.verdict == "refuted"] == ["ma1984-26", "ma1984-27"]


def test_each_erratum_changes_what_it_did_on_the_firmware(with_listing):
    for row, erratum in zip(named(with_listing, "Erratum"), ERRATA, strict=True):
        assert row.verdict == "scan"
        assert (CANNOT_TELL in row.reason) == (erratum.without == "20 of 20")
        assert row.computed.startswith(f"left in: {erratum.without}")


def test_a_fault_put_back_is_the_scans_own(paper):
    scanned = read_copy(paper).image
    for erratum in ERRATA:
        others = [other for other in ERRATA if other is not erratum]
        assert ma1984.without(restore(scanned).image, erratum) == restore(scanned, others).image


def test_a_typists_slip_is_not_held_against_the_paper(paper, cli, tmp_path):
    lines = [line for line in lines_of(restore(read_copy(paper).image).image) if line.number != 790]
    (tmp_path / "typed.bas").write_text(to_listing(image_of(lines)))
    status, _, error = cli("verify", "ma1984", "--listing", tmp_path / "typed.bas")
    assert status == 2
    assert "missing: 790" in error


def test_the_report_holds_none_of_the_listings_lines(paper, with_listing):
    page = unescape(to_html(with_listing, paper)).replace(" ", "")
    bodies = [re.sub(r"^\d+| ", "", line) for line in to_listing(ma1984.restored(paper).image).splitlines()]
    assert [body for body in bodies if len(body) > 8 and body in page] == []
    assert page.count("<figure>") == 5
    assert "<td>Gg=979849.281</td><td></td><td>Gg=979849.281</td>" in page
    assert f"pc1500verifyma1984--listing{paper}--htmlreport.html" in page


def test_our_own_observations_are_not_counted_as_claims_that_hold(without_listing):
    assert [row.verdict for row in named(without_listing, "and the text differ")] == ["uncheckable"] * 6
