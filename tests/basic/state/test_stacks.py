import pytest

from basic.errors import BasicError
from basic.state.program import Position
from basic.state.stacks import Loop, Stacks


def test_calls_nest_33_deep():
    stacks = Stacks()
    for line in range(33):
        stacks.call(Position(line))
    with pytest.raises(BasicError, match=r"^ERROR 15$"):
        stacks.call(Position(33))
    assert stacks.come_back() == Position(32)


def test_a_second_for_with_the_same_counter_closes_the_loops_inside_the_first():
    stacks = Stacks()
    for counter in (1, 2, 3, 2):
        stacks.open_loop(stacks.depth_for_new_loop(counter), Loop("I", counter, 9, 1, Position(0)))
    assert [loop.address for loop in stacks.loops] == [1, 2]
    assert stacks.free == 196 - 2 * 12
