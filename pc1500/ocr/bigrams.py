"""What tends to follow what in BASIC at large. A cost is minus the logarithm of a chance, as for a slip.

The figures are rounded from counts in about 120 programs, with numerical ones weighted above games.
"""

import re
from functools import lru_cache

from pc1500.ocr import prose

# A row is what comes first, and a column what follows. A stands for any variable, SIN for any function, < for
# any comparison but =, 3 for 3 or 4, .5 for a fraction under 5, and 45 for any other number.
_BEFORE_OPERAND = """
            A   A(  SIN    (    "    0    1    2    3   10   45   .5    +    -
    =       1    3  2.5    3    3  2.5  2.5    4    4  5.5    3    4    8    4
    <     1.5    3    4    6    3  1.5  2.5    4    3    3  1.5    3    8    4
    +       1    3    3    3  3.5    8    2  3.5  3.5    5  2.5  2.5    9    8
    -       1    2    3    3    8    8    2  3.5    3    5  2.5    3    9    9
    *     0.5  3.5    2    2    8    8    6  4.5  4.5    4  2.5    5    9    8
    /       1    4    3    2    8    9    8    2  2.5  3.5  1.5    5    9    8
    ^       3    6  4.5  2.5    9    9    9  0.5    1    7    5    3    9    4
    (     0.5  2.5    3    3    7  6.5    3  3.5  3.5    6    3    4    9    4
    A(    0.5    6    6    7    9    3  2.5    3  2.5    6    3    9    9    9
    SIN     1    4  4.5  0.5    7    6  6.5    5    4  5.5  3.5    7    9    7
    ,       1    2    5    6    1  3.5  3.5    4  3.5    5  2.5  4.5    9  5.5
    ;     0.5  3.5  2.5    6    2  7.5    8    7    7    6  4.5  6.5    9  6.5
    IF      0    3  2.5  4.5    7    8    8    8    8    8  7.5    8    9    8
    PRINT   2    4    4    6  0.5    8    8  7.5    8    8    7    8    9    7
    TO    0.5    5    4    6    2    2    3  3.5  1.5    4    2    6    9  5.5
"""
# The colon also stands for the end of the line, TO for any keyword, and (1 for a 1 that opens a bracket.
_AFTER_OPERAND = """
            :    )    ,    ;    =    <    +    -    *    /    ^   TO
    A     1.5    2    3    4  1.5  3.5  2.5    3  2.5    3    4    4
    )       1  2.5    3    4  2.5  3.5    3  2.5    2    2  3.5    4
    "       1    7    5  0.5    8    8  4.5    9    9    9    9    3
    0       1  2.5  2.5  6.5    8    8    9    8    9    9    9    1
    1     1.5  1.5    3    7    8  6.5    3    3    8    3    9  1.5
    (1      5    5  3.5    9    8    7    1    1    6    2    9    7
    2     1.5  1.5  3.5    5    5    5  3.5    3  1.5  2.5    5    3
    3       1    1    3    4    5    6  4.5    3    2  3.5    7  2.5
    10      1    2  2.5  5.5    5    4    4  4.5    3    6  1.5  1.5
    45      1    2    3  4.5    7  5.5  2.5    3    2  3.5  5.5    2
    .5    1.5    2  3.5    5    8    8  3.5  3.5    1    3  4.5  2.5
"""
_OF_NUMBERS = ("DATA", "POKE", "BEEP", "GPRINT", "LINE", "GLCURSOR", "DIM")
LISTS = dict.fromkeys((*_OF_NUMBERS, "INPUT", "READ"), ",") | {"PRINT": ";", "PAUSE": ";"}  # and their marks
_IN_LIST, _NUMBER_IN_LIST, _NOTHING_FOLLOWS = 0.7, 1.5, 3  # counted, as are the next five rows
_FIRST_OF_STATEMENT = {"A": 0.7, "A(": 3}
_COMMON = "IF FOR NEXT GOTO GOSUB RETURN PRINT LPRINT INPUT LET END USING REM".split()  # noqa: SIM905
_KEYWORDS = {"TO": 0, "THEN": 0.5, "#": 7, "?": 7} | dict.fromkeys(_COMMON, 2.5)
_OTHER_KEYWORD, _WHICH_FUNCTION, _WHICH_COMPARISON, _DIGIT = 4, 2.5, 1.2, 2.2
_CONSTANT, _SYMBOL = 2, 4  # beyond a function: PI or TIME, and the signs for root and pi
_ROUND_DIGIT, _ODD_NUMBER, _OPEN_MASK, _OPEN_STRING = 0.9, 5, 7, 4  # tuned
_FAMILIES = {"NAME": "A", "CONSTANT": "A", "TIME": "A", "ARRAY": "A(", "FUNCTION": "SIN", "STRING": '"'}
_FAMILIES |= {"MASK": '"', "LPRINT": "PRINT", "PAUSE": "PRINT"} | dict.fromkeys((">", "<=", ">=", "<>"), "<")


def _table(text: str) -> dict[str, dict[str, float]]:
    columns, *rows = map(str.split, text.strip("\n").split("\n"))
    return {first: dict(zip(columns, map(float, costs), strict=True)) for first, *costs in rows}


_BEFORE, _AFTER = _table(_BEFORE_OPERAND), _table(_AFTER_OPERAND)


@lru_cache(maxsize=50_000)
def family(kind: str, text: str) -> str:
    """The row or column that a piece belongs to. Any other keyword is its own."""
    if kind != "NUMBER":
        return _FAMILIES.get(kind, kind)
    if text in ("0", "1", "2", "10"):
        return text
    return "3" if text in ("3", "4") else ".5" if re.fullmatch(r"[0-4]?\.\d+", text) else "45"


def following(first: str, second: str, head: str = "") -> float:
    """The cost of one family after another, in a list after `head`. A statement begins after a colon."""
    if first in _AFTER:
        usual = _AFTER[first].get(second, _AFTER[first]["TO"] - 1.5)  # `which` tells the rest
        is_mark = second == LISTS.get(head) or (head, second) == ("GPRINT", ";")
        return min(usual, _IN_LIST) if is_mark and first != '"' else usual
    if second not in _BEFORE["="]:
        is_empty = first in (";", ",", "PRINT") and second in (":", ";", ",")
        return _NOTHING_FOLLOWS if is_empty or (first, second) == ("USING", ",") else 0
    if first == ":":
        return _FIRST_OF_STATEMENT.get(second, _OTHER_KEYWORD)
    usual = _BEFORE.get(first, _BEFORE["TO"])[second]
    is_listed = head in _OF_NUMBERS and (first in (",", "(") or head == "DIM")
    return min(usual, _NUMBER_IN_LIST) if is_listed else usual


def which(kind: str, text: str) -> float:
    """The cost of this very piece, among those of its family. It knows nothing of names."""
    if kind == "NUMBER":
        if text in ("0", "1", "2", "3", "4", "10"):
            return 0.7 if text in "34" else 0
        digits = sum(_ROUND_DIGIT if each in "0." else _DIGIT for each in text)
        whole = re.split("[.E]", text)[0].rstrip("0")  # a long one is rare, unless it is round
        return digits + min(3, max(0, len(whole) - 2)) + (_ODD_NUMBER if re.match(r"0\d|\d+\.$", text) else 0)
    is_open = text.count('"') == 1
    if kind == "MASK":
        return 3 + 0.2 * len(text) + (_OPEN_MASK if is_open else 0)
    if kind in ("STRING", "REM"):
        weight = prose.weight(text.strip('"').replace("'", ""))
        return 2 + (
            min(weight, 2 * len(text)) if kind == "REM" else weight + (_OPEN_STRING if is_open else 0)
        )
    if kind in ("FUNCTION", "CONSTANT", "TIME"):
        return _WHICH_FUNCTION + (0 if kind == "FUNCTION" else _CONSTANT) + (_SYMBOL if text in "√π" else 0)
    if text in (*"()+-*/^=,;", ":"):
        return 0
    return _WHICH_COMPARISON if family(kind, text) == "<" else _KEYWORDS.get(text, _OTHER_KEYWORD)
