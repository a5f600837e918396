import math

import pytest

from pc1500.verify.rows import NEEDS_LISTING, Checker, ListingMissing


@pytest.mark.parametrize(
    ("published", "computed", "options", "verdict"),
    [
        ("4.92", 4.9249, {}, "reproduced"),
        ("4.92", 4.9251, {}, "refuted"),
        ("4.92", 4.93, {"tolerance": 0.02}, "reproduced"),
        ("4.92", 4.29, {"corrected": "4.29"}, "misprint"),
        ("4.92", 4.92, {"corrected": "4.29"}, "reproduced"),
        ("4.92", 5.0, {"corrected": "4.29"}, "refuted"),
        ("0.72e-7", 7.26e-8, {}, "refuted"),
        ("4.92", math.nan, {}, "refuted"),
        ("50", math.inf, {}, "refuted"),
    ],
)
def test_a_numbers_verdict_follows_from_the_comparison(published, computed, options, verdict):
    check = Checker("p")
    check.number("claim", published, computed, **options)
    assert check.rows[0].verdict == verdict
    assert check.rows[0].reason


@pytest.mark.parametrize(
    ("computed", "corrected", "verdict"),
    [
        (1, None, "reproduced"),
        (1.1, None, "refuted"),
        (2, 0.5, "misprint"),
        (2, 3, "refuted"),
        (math.nan, None, "refuted"),
    ],
)
def test_a_limit(computed, corrected, verdict):
    check = Checker("p")
    check.at_most("claim", 1, computed, corrected=corrected, otherwise="Read this.")
    assert check.rows[0].verdict == verdict
    assert ("Read this." in check.rows[0].reason) == (verdict != "reproduced")


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (ListingMissing(), NEEDS_LISTING),
        (ModuleNotFoundError(name="scipy.spatial"), 'pip install ".[survey]"'),
    ],
)
def test_a_row_says_what_it_lacks(error, reason):
    check = Checker("p")
    with check.needs("claim", "1"):
        raise error
    assert check.rows[0].verdict == "uncheckable"
    assert reason in check.rows[0].reason


def test_a_broken_import_is_not_passed_off_as_a_missing_extra():
    with pytest.raises(ModuleNotFoundError), Checker("p").needs("claim", "1"):
        raise ModuleNotFoundError(name="programs.lost")
