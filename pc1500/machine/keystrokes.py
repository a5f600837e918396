"""A typed line, with the names of keys in it, as the keys that are pressed.

`A<F1>B` is good BASIC, so a name counts only at the start or the end of a line.
"""

import re

from pc1500.machine.keyboard import Keystroke

_LONGEST = 1000  # of a line that is searched for names
_NAME = rb"<(F[1-6]|MODE|RESERVE|CL|RCL|SELECT)>"
_PARTS = rb"(?s)((?:%b)*)(?P<text>.*?)(?P<last><DEF>[A-Z =]|(?:%b)*)" % (_NAME, _NAME)


def keystrokes(line: bytes, is_string: bool = False) -> list[Keystroke]:
    """ENTER comes last, unless another key ends the line.

    In a string, a remark or with `is_string`, a name that follows other text is only text.
    """
    parts = re.fullmatch(_PARTS, line) if b"<" in line and len(line) <= _LONGEST else None
    if not parts:
        return [line, "ENTER"] if line else ["ENTER"]
    first, text, last = parts[1], parts["text"], parts["last"]
    if last.startswith(b"<DEF>"):
        return [*_names(first), *filter(None, [text]), f"DEF {last[-1]:c}"]
    if text and (is_string or text.count(b'"') % 2 or b"REM" in text):
        text, last = text + last, b""
    return [*_names(first), text, *(_names(last) or ["ENTER"])] if text else _names(first + last)


def _names(keys: bytes) -> list[Keystroke]:
    return [name.decode() for name in re.findall(_NAME, keys)]


def names_key(line: str) -> bool:
    return "<" in line and keystrokes(line.encode())[:2] != [line.encode(), "ENTER"]
