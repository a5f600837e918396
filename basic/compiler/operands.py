"""The compiled parts of an expression: their types, their errors, and the code that finds a variable."""

from decimal import Decimal
from enum import Enum
from typing import NamedTuple, NoReturn

from basic.compiler.python import Code, called, labelled, listed, python
from basic.errors import BasicError
from basic.state.variables import FIXED, STRING_SIZE


class Type(Enum):
    STRING = "a string"
    WORKING = "a number of twelve digits, which has yet to be rounded"
    EXACT = "a number that needs no rounding, and that Python's own < and == can compare"
    UNKNOWN = "a number that may be a Binary, which must not be rounded"


class Operand(NamedTuple):
    """A compiled part of an expression."""

    code: Code
    type: Type = Type.WORKING
    test: Code | None = None  # if the value is 1 or 0: the same as True or False
    literal: Decimal | None = None  # if it is a number written out

    @property
    def is_string(self) -> bool:
        return self.type is Type.STRING


def codes(*operands: Operand) -> Code:
    return listed(*[operand.code for operand in operands])


class failing(NamedTuple):
    """An error that is raised only when its turn comes."""

    number: int
    cause: str = ""
    column: int | None = None

    def run(self, *worked_out: object) -> NoReturn:
        raise BasicError(*self)

    def after(self, *operands: Operand) -> Code:
        """Code that works out the operands and then stops with the error."""
        return called(labelled(self.run, f"error_{self.number}"), codes(*operands))


def address_of(name: str, subscripts: list[Operand]) -> Code | None:
    """Where a value is kept, if its variable has a single letter or is an element of an array."""
    if subscripts and name[0] != "@":
        return _in_array("variables.locate", name, subscripts)
    return labelled(FIXED[name].address, name) if name in FIXED else None


def size_of(name: str) -> Code:
    """The room for a string whose address has just been found."""
    return python("{}", STRING_SIZE) if name in FIXED else python("variables.entries[{}].size", name)


def place_of(name: str, subscripts: list[Operand]) -> Code:
    """The Place of any variable."""
    if name[0] == "@":
        return called(Code("letter_place"), name, codes(*subscripts))
    if subscripts:
        return _in_array("variables.element", name, subscripts)
    return labelled(FIXED[name], name) if name in FIXED else python("variables.place({})", name)


def _in_array(finder: str, name: str, subscripts: list[Operand]) -> Code:
    is_sound = len(subscripts) <= 2 and not any(subscript.is_string for subscript in subscripts)
    return called(Code(finder if is_sound else "variables.refuse"), name, codes(*subscripts))
