"""The surface is exactly that of 6f9d2fc and added.txt, so that it can neither shrink nor grow unseen."""

import pytest

from tests.released import surface

RELEASED, ADDED = surface.read(surface.RELEASED), surface.read(surface.ADDED)


@pytest.fixture(scope="module")
def today():
    return surface.facts(RELEASED)


def widened(fact):
    """The same fact with a value that has become optional, which breaks no caller."""
    return fact + "=" if fact.startswith("parameter ") else fact.removesuffix("takes 1") + "takes ?"


def test_nothing_that_was_released_has_gone(today):
    assert sorted(fact for fact in RELEASED - today if widened(fact) not in today) == []


def test_each_addition_was_chosen(today):
    assert today - RELEASED == ADDED, "if this is meant, run: python -m tests.released.surface"


def test_no_released_function_needs_a_new_argument():
    required = [fact.split()[1] for fact in ADDED if fact.startswith("parameter ") and fact[-1] != "="]
    assert [place for place in required if f"name {place}" in RELEASED] == []
