import sys

import pytest

from pc1500.papers import feng2002, verify
from pc1500.papers.checker import CANNOT_TELL


@pytest.mark.parametrize(
    ("paper", "count", "findings", "undecided"),
    [
        ("chen1959", 33, {"scan": [12, 21], "uncheckable": [14, 32]}, [12, 21]),
        ("fan_scale", 13, {"scan": [*range(1, 10), 11], "misprint": [10], "uncheckable": [13]}, [11]),
        ("feng2002", 18, {"scan": [6, 17], "uncheckable": [*range(7, 16)]}, []),
        (
            "chen_gridding",
            58,
            {
                "scan": [6, 7, 8, 23, *range(29, 34)],
                "misprint": [28, 46],
                "refuted": [45],
                "uncheckable": [40, 41, *range(48, 54), 55],
            },
            [6, 7, 8, 23, *range(29, 34)],
        ),
    ],
)
def test_the_verdicts(paper, count, findings, undecided):
    rows = verify(paper)
    expected = dict.fromkeys(range(1, count + 1), "reproduced")
    expected |= {number: verdict for verdict, numbers in findings.items() for number in numbers}
    assert {row.id: row.verdict for row in rows} == {f"{paper}-{n}": v for n, v in expected.items()}
    assert [number for number, row in enumerate(rows, 1) if CANNOT_TELL in row.reason] == undecided


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.cbook", None)
    rows = feng2002.rows()
    assert [row.id[9:] for row in rows if ".[survey]" in row.reason] == ["12", "13", "14", "15", "16", "18"]


def test_the_plot_shows_every_station_for_each_template():
    [(caption, figure)] = feng2002.figures()
    assert "Jacksboro" in caption
    assert [len(line.get_xdata()) for line in figure.axes[1].lines] == [53] * 3
