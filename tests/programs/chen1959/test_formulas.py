import pytest

from programs.chen1959 import FORMULAS, normal_gravity


@pytest.mark.parametrize(("name", "at_45"), [("1930", 980629.387), ("helmert", 980615.911)])
def test_the_formulas(name, at_45):
    assert normal_gravity([45, -45], FORMULAS[name]) == pytest.approx([at_45] * 2, abs=0.0005)
