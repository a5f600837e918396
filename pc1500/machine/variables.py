"""`machine["A"]`: BASIC's variables as Python's floats, strings and NumPy arrays."""

import re
from typing import Any

from basic.compiler.builtins import LONGEST_STRING
from basic.errors import BasicError
from basic.numbers.values import Value
from basic.state.variables import Entry, Place, Variables, default_size, short_name
from basic.syntax.lexer import lexemes
from basic.syntax.tokens import tokenise
from pc1500.machine.capitals import capitals
from pc1500.machine.values import to_number, to_string
from pc1500.tape import readable

_NAME = re.compile(r"([A-Z][A-Z0-9]*\$?)(?:\((\*?|-?[0-9]{1,9}(?:,-?[0-9]{1,9})?)\))?")
_LONGEST_SIDE = 256  # a subscript is one byte


def read(variables: Variables, key: str) -> Any:
    name, subscripts = _parse(key)
    if "(" in name and not subscripts:
        return _read_array(variables, name)
    place = _place(variables, name, subscripts)
    if place.address is None and name + "(" in variables.entries:
        raise KeyError(f"{name} has not been set; the array is called {name}()")
    return _to_python(variables.load(place))


def write(variables: Variables, key: str, value: object) -> None:
    """Set a variable, an element or an array. After any error, all is as it was."""
    name, subscripts = _parse(key)
    try:
        if "(" in name and not subscripts:
            return _write_array(variables, name, value)
        if "(" not in name and (isinstance(value, list | tuple | range) or getattr(value, "ndim", None)):
            raise TypeError(f"{name} holds one value; the array is called {name}()")
        place = _place(variables, name, subscripts)
        return variables.store(place, _to_basic(key, value, place.size))
    except BasicError as error:  # no memory is left
        raise ValueError(error.cause) from None


def _parse(key: str) -> tuple[str, list[int]]:
    """The name as the machine keeps it, which for an array ends in `(`, and any subscripts."""
    if not isinstance(key, str):
        raise TypeError(f'a variable is named by text, as in machine["A"], not by {type(key).__name__}')
    if not (found := _NAME.fullmatch(capitals(key.replace(" ", "")))):
        raise KeyError(f"{key!r} is not a name such as A, AB$, A(3), A(1,2) or A()")
    name, brackets = found.groups()
    for piece in lexemes(tokenise(name.encode())):
        if piece.kind not in ("NAME", "NUMBER", "$"):
            raise KeyError(f"{name} cannot be a variable, because the machine finds {piece.text} in it")
    if brackets is None:
        return short_name(name), []
    return short_name(name + "("), [int(number) for number in re.findall("-?[0-9]+", brackets)]


def _place(variables: Variables, name: str, subscripts: list[int]) -> Place:
    if not subscripts:
        return variables.place(name)
    array = _array(variables, name)
    row, column = [0, *subscripts][-2:]
    is_inside = 0 <= row <= array.last_row and 0 <= column <= array.last_column
    if not is_inside or len(subscripts) < len(_shape(array)):
        raise IndexError(f"{name}{','.join(map(str, subscripts))}) is no element of {_dim(name, array)}")
    return variables.element(name, row, column)


def _array(variables: Variables, name: str) -> Entry:
    try:
        return variables.array(name)
    except BasicError as error:
        raise KeyError(error.cause) from None


def _shape(array: Entry) -> tuple[int, ...]:
    return (array.last_row + 1, array.last_column + 1) if array.last_row else (array.last_column + 1,)


def _dim(name: str, array: Entry) -> str:
    return f"DIM {name}{','.join(str(side - 1) for side in _shape(array))})"


def _elements(variables: Variables, name: str) -> list[Place]:
    array = _array(variables, name)
    rows, columns = range(array.last_row + 1), range(array.last_column + 1)
    return [variables.element(name, row, column) for row in rows for column in columns]


def _read_array(variables: Variables, name: str) -> Any:
    import numpy as np

    values = [_to_python(variables.load(place)) for place in _elements(variables, name)]
    copy = np.array(values).reshape(_shape(variables.array(name)))
    copy.flags.writeable = False  # or machine["A()"][3] = 1 would seem to work
    return copy


def _write_array(variables: Variables, name: str, value: object) -> None:
    import numpy as np

    given = np.asanyarray(value, dtype=None if hasattr(value, "__array__") else object)
    if not given.ndim:
        raise TypeError(f"{name}) needs a list or an array, not {type(value).__name__}")
    if given.ndim > 2 or not given.size or max(given.shape) > _LONGEST_SIDE:
        sides = f"one or two dimensions of 1 to {_LONGEST_SIDE} elements"
        raise ValueError(f"{name}) can have {sides}, not the shape {given.shape}")
    if any(np.ndim(item) for item in given.flat):
        raise ValueError(f"the rows given for {name}) are not all of one length")
    last_row, last_column = (side - 1 for side in (1, *given.shape)[-2:])
    array = variables.entries.get(name)
    if array and (array.last_row, array.last_column) != (last_row, last_column):
        raise ValueError(f"{_dim(name, array)} has the shape {_shape(array)}, not {given.shape}")
    size = array.size if array else LONGEST_STRING
    values = [
        _to_basic(f"{name}{','.join(map(str, at))})", given[at], size) for at in np.ndindex(given.shape)
    ]
    if not array:
        size = max([default_size(name)] + [len(text) for text in values if isinstance(text, bytes)])
        variables.create(name, size, last_row, last_column)
    for place, element in zip(_elements(variables, name), values, strict=True):
        variables.store(place, element)


def _to_python(value: Value) -> float | str:
    """A float keeps all of the machine's digits, and unlike a Decimal it mixes with other floats."""
    return readable(value.decode("latin-1")) if isinstance(value, bytes) else float(value)


def _to_basic(key: str, value: object, size: int) -> Value:
    try:
        result = to_string(value) if "$" in key else to_number(value)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{key}: {error}") from None
    if isinstance(result, bytes) and len(result) > size:
        raise ValueError(f"{key} holds {size} characters, not {len(result)}")
    return result
