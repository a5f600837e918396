"""How the trace, the terminal and the page word what is inside the machine."""

from basic.interpreter import Interpreter
from basic.numbers.formatting import plain
from basic.numbers.values import Value
from basic.state import addresses
from basic.state.variables import Entry
from pc1500.formats.programs.characters import to_text

_ANGLE_UNITS = {bits: name for name, bits in addresses.ANGLES.items()}


def angle_unit(basic: Interpreter) -> str:
    """DEGREE, RADIAN or GRAD. Any other bits that POKE leaves there count as radians."""
    return _ANGLE_UNITS.get(basic.memory.ram[addresses.MODE] & addresses.ANGLE_BITS, "RADIAN")


def literal(value: Value) -> str:
    """A value as it would be written in a listing."""
    return f'"{to_text(value)}"' if isinstance(value, bytes) else plain(value).decode("latin-1")


def element_count(array: Entry) -> int:
    return (array.last_row + 1) * (array.last_column + 1)


def subscripts(array: Entry, index: int) -> str:
    """What stands in the brackets for an array's element, counted from 0 as they lie in memory."""
    row, column = divmod(index, array.last_column + 1)
    return f"{row},{column}" if array.last_row else str(column)
