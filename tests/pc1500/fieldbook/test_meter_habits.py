"""What crews do with a meter and its file: one name for a whole profile, or a trip through a spreadsheet."""

import pytest

from pc1500.fieldbook.book import parse_book
from pc1500.gravity import Results
from pc1500.gravity.checks import in_brief


def cg6(stops):
    """Two readings at each of (minute, degrees north of the first stop, mGal), all under one name."""
    return "".join(
        f"S,2024-05-14,08:{minute + again:02}:00,{mgal},0,0,0,{mgal},0,0,0,0,0,0,0,60,0,"
        f"47,12,500,{47 + north},12,500,11011\n"
        for minute, north, mgal in stops
        for again in (0, 1)
    ).encode()


@pytest.mark.parametrize(("north", "rows"), [(0.0002, 5), (0.00002, 3)])
def test_a_short_move_in_a_pause_begins_an_occupation(north, rows):
    near = [(10 + 6 * step, 0.01 + north * step, 4105 + 0.01 * step) for step in range(3)]
    book = parse_book(cg6([(0, 0, 4100), *near, (40, 0, 4100)]), "day.dat", g_start=980660)
    assert len(book.survey) == rows


SHEET = (
    "BM,LAT,LONG,ALT.,GRAV.,SD.,TILTX,TILTY,TEMP,TIDE,DUR,REJ,TIME,DEC.TIME+DATE,TERRAIN,DATE\n"
    + "".join(
        f"{name},{lat},12,500,{mgal},0.01,0,0,0,{tide},60,0,{hour}:00:00,45000,0,5/14/2024\n"
        for name, lat, mgal, tide, hour in [
            ("B", 47, 4100, -0.043, 8),
            ("P", 47.1, 4105, -0.033, 9),
            ("B", 47, 4100, -0.021, 10),
        ]
    )
)


def test_a_cg5_file_saved_from_a_spreadsheet():
    results = Results(parse_book(SHEET.encode(), "day.csv", bases={"B": 980660}))
    assert results.columns["station"].tolist() == ["P"]
    assert results.columns["gravity"] == pytest.approx(980665, abs=0.002)


def test_the_checks_that_pass_share_the_misclosures_line():
    results = Results(parse_book(SHEET.encode(), "day.csv", bases={"B": 980660}))
    remarks = in_brief([notice for notice in results.remarks if not notice.is_caution])
    assert [notice.kind for notice in remarks] == ["columns", "method", "checks"]
    assert remarks[-1].startswith("the misclosure is") and "within limits: tide (rms) to 0." in remarks[-1]
