"""Tell a listing for the PC-1211, or Tandy's PC-1, from one for the PC-1500.

That machine has only the variables A to Z, and multiplies whatever stands side by side: AB is A*B, and 2C
is 2*C. Here AB is a variable that is never set, so the program runs and prints a wrong number.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

from basic.syntax.keywords import CODES
from basic.syntax.lexer import OPERAND_STARTS, Lexeme, lexemes
from pc1500.analysis.diagnosis import spelled
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.names import assigned, skeleton
from pc1500.notice import Cure, Notice, Place, caution, listed

PC1211 = "pc1211"  # the kind of the notice

_ITS_KEYWORDS = """ABS ACS AREAD ASN ATN BEEP CHAIN CLEAR COS DEG DEGREE DMS END EXP FOR GOSUB GOTO GRAD IF
INPUT INT LET LN LOG MEM NEXT PAUSE PI PRINT RADIAN REM RETURN SGN SIN SQR STEP STOP TAN THEN TO USING"""
_ADDED_IN_MOVING = "CLS COLOR CSIZE DIM LF LPRINT TAB TEXT WAIT"  # by an owner who has begun to adapt it
_PRODUCTS_THERE = "ON OR"
_FOREIGN = CODES.keys() - f"{_ITS_KEYWORDS} {_ADDED_IN_MOVING} {_PRODUCTS_THERE}".split()

_ENDS_VALUE = ("NUMBER", "NAME", "CONSTANT", ")")
_SUBSCRIPT = r"\((?:[^()\n]|\([^()\n]*\))*\)"  # whose names INPUT does not set


class Product(NamedTuple):
    line: int
    column: int
    written: str
    meant: str
    is_silent: bool  # it is a good name here, where the others are errors


def looks_like_pc1211(image: bytes) -> Notice | None:
    """A caution if the program multiplies without `*`, and has nothing that only a later machine has."""
    found = products(image)
    return notice_of(found) if found else None


def notice_of(found: list[Product]) -> Notice:
    first = found[0]
    text = f"this looks like a program for the PC-1211, which reads {first.written} as {first.meant}"
    text += f"; here {first.written} is " + ("one variable, which is 0" if first.is_silent else "an error")
    numbers = [str(number) for number in sorted({each.line for each in found})]
    where = f", in lines {listed(numbers)}" if len(numbers) > 1 else ""
    return caution(text, PC1211, Place(line=first.line), cure=Cure(f"write each * out{where}"))


def products(image: bytes) -> list[Product]:
    """The silent ones come first. One error alone is taken for a slip, and does not count."""
    lines = basic_lines(image)
    text = "\n".join(skeleton(line.tokens) for line in lines)
    names = assigned([re.sub(_SUBSCRIPT, "()", text)])
    if any(len(name.rstrip("$")) > 1 for name in names):
        return []
    if "A" in names and "A(" in text and "<dim>" not in text:  # there A(1) to A(26) are the letters
        names.update(ascii_uppercase)
    found: list[Product] = []
    for number, tokens in lines:
        pieces = list(lexemes(tokens))
        if any(piece.text in _FOREIGN and piece.kind != "STRING" for piece in pieces):
            return []
        found += _in_line(number, tokens, pieces, names)
    found.sort(key=lambda each: not each.is_silent)
    return found if len(found) > 1 or any(each.is_silent for each in found) else []


def _in_line(number: int, tokens: bytes, pieces: list[Lexeme], names: set[str]) -> Iterator[Product]:
    for piece in pieces:
        letters = piece.text.removesuffix("(")
        if piece.kind in ("NAME", "ARRAY") and len(letters) > 1 and names.issuperset(letters):
            yield Product(number, piece.start, letters, "*".join(letters), piece.kind == "NAME")
    for left, right in pairwise(pieces):
        if (
            left.kind in _ENDS_VALUE
            and right.kind in OPERAND_STARTS
            and not {"$", '"'} & {*left.text, *right.text}
        ):
            first, second = (spelled(tokens[each.start : each.end]).strip() for each in (left, right))
            yield Product(number, right.start, first + second, f"{first}*{second}", False)
