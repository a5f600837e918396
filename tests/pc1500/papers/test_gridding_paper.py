from pc1500.papers.checker import Checker
from pc1500.papers.chen_gridding.projection import check_projection


def test_the_change_of_zone_is_judged_with_the_constants_as_printed():
    check_projection(check := Checker("chen_gridding"))
    assert (check.found[34].computed, check.found[35].computed) == ("24.2 mm", "233 mm")
    assert check.faults == []
