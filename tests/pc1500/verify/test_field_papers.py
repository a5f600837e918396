import sys
from collections import Counter

import pytest

from pc1500.verify import chen1959, fan_scale, feng2002


@pytest.mark.parametrize(
    ("paper", "verdicts"),
    [
        (chen1959, {"reproduced": 23, "misprint": 6, "uncheckable": 3}),
        (fan_scale, {"reproduced": 10, "misprint": 2, "uncheckable": 1}),
        (feng2002, {"reproduced": 6, "misprint": 1, "refuted": 1, "uncheckable": 8}),
    ],
)
def test_the_verdicts(paper, verdicts):
    pytest.importorskip("matplotlib")
    assert Counter(row.verdict for row in paper.rows()) == verdicts


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.cbook", None)
    last = feng2002.rows()[-1]
    assert last.verdict == "uncheckable"
    assert ".[survey]" in last.reason


def test_the_plot_shows_every_station_for_each_template():
    pytest.importorskip("matplotlib")
    [(caption, figure)] = feng2002.figures()
    assert "Jacksboro" in caption
    assert [len(line.get_xdata()) for line in figure.axes[1].lines] == [53] * 3
