"""The machine's error numbers, and what each means in plain words."""

from typing import NamedTuple

CAUSES = {
    0: "a fault that the firmware gives no number to",
    1: "the machine cannot read this statement",
    2: "NEXT without its FOR, or RETURN without a GOSUB",
    4: "READ has run out of DATA",
    5: "this array has already been dimensioned",
    6: "this array has not been dimensioned",
    7: "a string where a number belongs, or a number where a string belongs",
    8: "an array has at most two subscripts",
    9: "a subscript lies outside the array's dimensions",
    10: "no memory is left for this variable or array",
    11: "there is no such line or label",
    12: "this is not a USING mask",
    13: "the program does not fit in memory",
    14: "FOR, GOSUB or brackets are nested too deeply",
    15: "the string buffer is full (80 characters), or GOSUB is nested too deeply",
    16: "the number is too large to be read",
    17: "an operator or function was given the wrong type of value",
    18: "the function was given the wrong number of arguments",
    19: "a value lies outside the range allowed here",
    20: "@ needs a subscript in brackets",
    21: "a variable or a statement was expected here",
    22: "the program on the cassette does not fit in memory",
    23: "this is not a time in the form MMDDHH.MMSS",
    25: "NEW cannot put the program at this address",
    26: "this command is not allowed in the present mode",
    27: "this keyword belongs to a device that is not attached",
    30: "line numbers run from 1 to 65279",
    32: "the cursor is too far right for INPUT",
    34: "OPN names no attached device",
    35: "PRINT # or INPUT # names no attached device",
    36: "the number does not fit its USING mask",
    37: "the result is larger than 9.999999999E 99",
    38: "division by zero",
    39: "the function is not defined for this value",
    40: "the cassette statement is given the wrong kind of argument",
    42: "the file on the cassette does not fit in memory",
    43: "the file on the cassette does not match",
    44: "a checksum on the cassette is wrong",
    70: "the pen would leave the range -2048 to 2047",
    71: "the paper would be wound back more than 10.24 cm",
    73: "this statement is not allowed in the plotter's present mode (TEXT or GRAPH)",
    74: "LINE and RLINE take at most six segments",
    76: "the number does not fit on one line at this character size",
    131: "a string cannot have a sign",
}


class Item(NamedTuple):
    """A place in a line of DATA."""

    line: int
    source: bytes
    column: int


class BasicError(Exception):
    """An ERROR n of the machine.

    Whoever raises it gives the number, and a cause if it knows better than the table.
    The interpreter adds where it happened.
    """

    def __init__(self, number: int, cause: str = "", column: int | None = None) -> None:
        super().__init__(number)
        self.number = number
        self.cause = cause or CAUSES.get(number, "the machine refuses this")
        self.line: int | None = None  # None for a typed command
        self.source = b""  # the tokens of that line
        self.column = column  # an index into them
        self.item: Item | None = None  # where the fault lies, if it is in the DATA that this line reads

    def __str__(self) -> str:
        return f"ERROR {self.number}" + ("" if self.line is None else f" IN {self.line}")


class Halt(Exception):
    """A stop that the real machine would not make: a limit reached, or something not emulated.

    ON ERROR GOTO does not catch it.
    """
