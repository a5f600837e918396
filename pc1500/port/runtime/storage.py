"""Arrays, DATA, and the variables as a whole."""

import sys
from collections.abc import Callable
from typing import Any

from pc1500.port.runtime.numbers import rounded, whole
from pc1500.port.runtime.state import BasicError, Value

Item = Value | Callable[[], Value] | Exception

_LAST_SUBSCRIPT, _STRING_LENGTH = 255, 16
_HEADER, _NUMBER_SIZE = 7, 8


class Array(dict[Any, Any]):
    """`a[i]` or `a[i, j]`, from 0 up to and including the bounds that `dim` gives.

    It is not a list, because a subscript may be a float, and a negative one must be an error.
    """

    def __init__(self, blank: Value = 0) -> None:
        self._blank = blank
        self._bounds: tuple[int, ...] = ()
        self._length = 0

    def dim(self, *bounds: float, length: float = _STRING_LENGTH) -> None:
        if self:
            raise BasicError(5, "this array has already been dimensioned")
        self._bounds = tuple(whole(bound, 0, _LAST_SUBSCRIPT) for bound in bounds)
        self._length = whole(length, 1, 80) if self._blank == "" else 0
        last = range(self._bounds[-1] + 1)
        places = [(i, j) for i in range(self._bounds[0] + 1) for j in last] if bounds[1:] else last
        self.update(dict.fromkeys(places, self._blank))

    @property
    def size(self) -> int:
        """In bytes, on the machine."""
        return _HEADER + len(self) * (self._length or _NUMBER_SIZE) if self else 0

    def __missing__(self, place: Any) -> Any:
        return self[self._found(place)]

    def __setitem__(self, place: Any, value: Any) -> None:
        value = value[: self._length] if self._length else value
        dict.__setitem__(self, place if place in self else self._found(place), value)

    def _found(self, place: Any) -> Any:
        """Fractions are dropped, and a single subscript lies in row 0."""
        if not self:
            raise BasicError(6, "this array has not been dimensioned")
        subscripts = place if isinstance(place, tuple) else (0, place)
        row, column = (whole(each, 0, _LAST_SUBSCRIPT) for each in subscripts)
        found = (row, column) if row or self._bounds[1:] else column
        if found not in self:
            raise BasicError(9, "a subscript lies outside the array's dimensions")
        return found


class Letters:
    """`@(1)` to `@(26)`, which are the variables a to z themselves, or `@$(` for a_str to z_str."""

    def __init__(self, variables: dict[str, Any], blank: Value = 0) -> None:
        self._variables, self._blank = variables, blank

    def __getitem__(self, place: float) -> Any:
        return self._variables.get(self._name(place), self._blank)

    def __setitem__(self, place: float, value: Value) -> None:
        self._variables[self._name(place)] = (
            value[:_STRING_LENGTH] if isinstance(value, str) else rounded(value)
        )

    def _name(self, place: float) -> str:
        return python_name(chr(ord("A") - 1 + whole(place, 1, 26)) + ("$" if self._blank == "" else ""))


def python_name(letter: str) -> str:
    """Of a fixed variable. A lone l looks too much like 1."""
    return {"L": "l_"}.get(letter, letter.lower().replace("$", "_str"))


class Data:
    """The lists of DATA by line. An item that has to be worked out when it is read is a function."""

    def __init__(self, lines: dict[int, list[Item]], labels: dict[str, int] | None = None) -> None:
        self._items = [(line, item) for line, items in lines.items() for item in items]
        self._labels = labels or {}
        self._next = 0

    def restore(self, line: Value = 0) -> None:
        if isinstance(line, str) and line not in self._labels:
            raise BasicError(11, f"no line has the label {line!r}")
        first = self._labels[line] if isinstance(line, str) else whole(line, 0, 65279)
        self._next = sum(number < first for number, _ in self._items)

    def read(self) -> Any:
        return self._read(is_string=False)

    def read_text(self) -> Any:
        return self._read(is_string=True)

    def _read(self, is_string: bool) -> Value:
        if self._next >= len(self._items):
            raise BasicError(4, "READ has run out of DATA")
        item = self._items[self._next][1]
        if isinstance(item, Exception):
            raise item
        value = item() if callable(item) else item
        self._next += 1
        if isinstance(value, str) != is_string:
            raise BasicError(7, f"READ has found {value!r}, which this variable cannot hold")
        return value


def clear() -> None:
    """CLEAR: the caller's module has its variables set to nothing, and its arrays dropped."""
    forget(sys._getframe(1).f_globals)


def forget(variables: dict[str, Any], keeps_letters: bool = False) -> None:
    """RUN keeps the variables that have a single letter."""
    for name, value in variables.items():
        if isinstance(value, Array):
            value.clear()
        elif name.endswith(("_last", "_step", "_loop")):  # of an open FOR, which only RUN closes
            variables[name] = 0 if keeps_letters and isinstance(value, int) else value
        elif name[0].islower() and name != "pi" and isinstance(value, int | float | str):
            is_kept = keeps_letters and len(name.partition("_")[0]) == 1
            variables[name] = value if is_kept else "" if isinstance(value, str) else 0
