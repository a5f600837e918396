import pytest

from basic.compiler.string_buffer import StringBuffer
from basic.errors import BasicError


def test_the_buffer_holds_80_characters():
    buffer = StringBuffer()
    assert buffer.keeping(lambda: b"X" * 80)() == b"X" * 80
    with pytest.raises(BasicError, match=r"^ERROR 15$"):
        buffer.keeping(lambda: b"X")()


def test_freeing_leaves_only_what_came_before():
    buffer = StringBuffer()
    word = buffer.keeping(lambda: b"ABC")
    word()
    assert buffer.freeing(word, lambda text: text + word())() == b"ABCABC"
    assert buffer.used == 3
