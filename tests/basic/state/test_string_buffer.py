import pytest

from basic.errors import BasicError
from basic.state.string_buffer import StringBuffer


def test_the_buffer_holds_80_characters():
    buffer = StringBuffer()
    assert buffer.keep(b"X" * 80) == b"X" * 80
    with pytest.raises(BasicError, match=r"^ERROR 15$"):
        buffer.keep(b"X")


def test_freeing_leaves_only_what_came_before():
    buffer = StringBuffer()
    buffer.keep(b"ABC")
    assert buffer.free(buffer.mark(buffer.keep(b"DE")) + buffer.keep(b"F")) == b"DEF"
    assert buffer.used == 3
