import math
import pickle

import pytest

from pc1500.papers.checker import CANNOT_TELL, CUT_OFF, Checker, ListingMissing, Mending
from pc1500.papers.rows import NEEDS_LISTING, Row, our_faults

SLIP = Mending("4.29", "It stands twice.", "misprint")


@pytest.fixture
def claim():
    return Checker("p").claim(7, "Table 1", "a claim")


@pytest.mark.parametrize(
    ("published", "computed", "options", "verdict"),
    [
        ("4.92", 4.9151, {}, "reproduced"),
        ("4.92", 4.9149, {}, "refuted"),
        ("4.92", 4.9299, {}, "reproduced"),  # cut off
        ("4.92", 4.93, {}, "refuted"),
        ("-4.92", -4.9299, {}, "reproduced"),
        ("-4.92", -4.9149, {}, "refuted"),
        ("4.92", 4.90, {"inputs": 0.02}, "reproduced"),
        ("4.92", 4.89, {"inputs": 0.02}, "refuted"),
        ("4.92", 4.29, {"mending": Mending("4.29")}, "scan"),
        ("4.92", 4.29, {"mending": SLIP}, "misprint"),
        ("4.92", 4.92, {"mending": SLIP}, "reproduced"),
        ("4.92", 5.0, {"mending": SLIP}, "refuted"),
        ("4.92", 5.0, {"assumed": True}, "uncheckable"),
        ("0.72e-7", 7.14e-8, {}, "refuted"),
        ("50", 51, {}, "refuted"),
        ("4.92", math.nan, {}, "refuted"),
        ("50", math.inf, {}, "refuted"),
    ],
)
def test_a_numbers_verdict_follows_from_the_comparison(claim, published, computed, options, verdict):
    claim.number(published, computed, **options)
    [row] = claim.check.rows
    assert (row.verdict, row.id, row.where) == (verdict, "p-7", "Table 1")
    assert (CUT_OFF in row.reason) == (abs(computed) == 4.9299)
    assert (CANNOT_TELL in row.reason) == (verdict == "scan")


@pytest.mark.parametrize(
    ("computed", "mended", "verdict"),
    [(1, 0, "reproduced"), (2, 0.5, "misprint"), (2, 3, "refuted"), (math.nan, math.nan, "refuted")],
)
def test_a_limit(claim, computed, mended, verdict):
    claim.at_most(1, computed, SLIP, mended)
    [row] = claim.check.rows
    assert row.verdict == verdict
    assert ("Read 4.29. It stands twice." in row.reason) == (verdict == "misprint")


@pytest.mark.parametrize(
    ("trials", "verdict"),
    [([True, True], "reproduced"), ([True, False], "uncheckable"), ([False, False], "uncheckable")],
)
def test_our_stand_ins_refute_nothing(claim, trials, verdict):
    claim.tried("1", "2", trials, "exact", "On our own data.")
    assert claim.check.rows[0].verdict == verdict


@pytest.mark.parametrize("ours", [[1, 2.2], [1, math.nan], [1, 2, 2]])
def test_a_failed_witness_withholds_every_verdict(claim, ours):
    claim.number("4.92", 5.0)
    claim.check.witness("the first", [1, 2.05], [1, 2], 0.1)
    assert our_faults(claim.check.rows) == []
    claim.check.witness("the second", ours, [1, 2], 0.1)
    [row] = claim.check.rows
    assert (row.id, row.verdict, row.computed) == ("p-7", "uncheckable", "-")
    assert "the fault is ours" in our_faults([row])[0] and "the second" in row.reason


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (ListingMissing(), NEEDS_LISTING),
        (ModuleNotFoundError(name="scipy.spatial"), 'pip install ".[survey]"'),
    ],
)
def test_a_row_says_what_it_lacks(claim, error, reason):
    with claim.needs("1"):
        raise error
    assert claim.check.rows[0].verdict == "uncheckable"
    assert reason in claim.check.rows[0].reason


def test_a_broken_import_is_not_passed_off_as_a_missing_extra(claim):
    with pytest.raises(ModuleNotFoundError), claim.needs("1"):
        raise ModuleNotFoundError(name="programs.lost")


def test_a_row_is_still_the_released_tuple():
    row = Row(*"abcdefg", id="a-1", where="§2")
    assert Row._fields == ("paper", "claim", "published", "computed", "tolerance", "verdict", "reason")
    assert row == tuple("abcdefg") == tuple(row._asdict().values()) == Row._make("abcdefg")
    for copy in (Row(**row.record()), row._replace(claim="b"), pickle.loads(pickle.dumps(row))):
        assert copy.record() == row.record() == {**row._asdict(), "id": "a-1", "where": "§2"}
