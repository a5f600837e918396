import sys

from pc1500.verify import chen_gridding
from pc1500.verify.chen_projection import check_projection
from pc1500.verify.rows import Checker
from programs.chen_gridding import series


def test_the_verdicts():
    rows = chen_gridding.rows()

    def claims(verdict):
        return [row.claim for row in rows if row.verdict == verdict]

    assert [len(claims(verdict)) for verdict in ("reproduced", "misprint", "uncheckable")] == [34, 10, 6]
    assert ["(27)" in claim for claim in claims("refuted")] == [True, True]
    assert "The example's y" in claims("misprint")


def test_rows_say_which_package_they_lack(monkeypatch):
    for name in ("pyproj", "scipy", "scipy.spatial"):
        monkeypatch.setitem(sys.modules, name, None)
    reasons = [row.reason.split(".")[0] for row in chen_gridding.rows() if "pip install" in row.reason]
    assert reasons == ["Needs pyproj", "Needs scipy", "Needs scipy"]


def test_a_wrong_port_changes_the_verdict(monkeypatch):
    monkeypatch.setattr(series, "POLAR_RADIUS", series.POLAR_RADIUS + 10)
    check = Checker("chen_gridding")
    check_projection(check)
    assert next(row.verdict for row in check.rows if row.claim == "The example's y") == "refuted"
