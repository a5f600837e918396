"""What OCR makes of each printed character: the one table behind the reader of scans, `check` and `mend`.

A cost is minus the logarithm of a rough chance, so the costs of several slips add up.
"""

import re
from collections.abc import Iterable, Mapping
from functools import cache

Slip = tuple[str, str]  # what was printed, and what was read
Cell = Mapping[str, float]  # each character that may have been printed at one place, and its cost

USUALLY, OFTEN, SOMETIMES, SELDOM = 1.5, 2.5, 4.5, 7.0  # about once in 4, in 12, in 90 and in 1,100
SMALL_LETTER = 1.0

# What was printed, and what it is often, sometimes and seldom read as. A dash stands for nothing.
_TABLE = r"""
    0   Oo@    Q©®Ø€θ    689DCUe°
    1   l|     IiL!]      7JTt4[/)}
    2   —      Zz         7?3
    3   —      —          852SJ
    4   —      A          1d9
    5   —      Ss§        63$8
    6   —      Gbé        580&
    7   —      —          1T?/2
    8   —      B&§        3605S9$
    9   —      g          08QS4O
    A   —      4          RH^
    B   —      8ß         PRE36D
    C   —      ¢€(©       GO
    D   —      —          O0PB)N
    E   £      €          FBL
    F   —      £          EP
    G   —      6          COQ0&
    H   —      —          NMK#
    I   1l|    !][T       LJ/t)f}{7D\(
    J   —      ])3}Qd     I1/|u
    K   —      —          RXH
    L   —      |          I1E£l[
    M   —      —          NHW
    N   —      —          MHW
    O   0      Q©®@°      DCU9
    P   —      —          FRBD?
    Q   —      O0@        9GD
    R   —      —          BKPA®
    S   —      5$§        839
    T   —      7          I1Y+
    U   —      —          VJO0
    V   —      —          YU¥\
    W   —      —          VMN
    X   —      —          K%*Y
    Y   ¥      —          V7TX
    Z   —      27         —
    $   S      s§5&       8¢£3%
    %   —      —          &$*
    #   H      4FEf¥£     tiA*+=P%
    &   —      8é€        6S@
    @   —      ©®€        0Q
    (   —      {[C        <¢|/1
    )   —      }]JY       >|/1j
    *   —      "°'«x#     ^%~®X+4t
    ^   *      "A4%°'~\   /7»91N
    +   —      4t         *-#T=£H
    -   —      ~_=        +.
    /   —      |7         1Il)\fYJZ
    =   —      -          ~:>+F«S
    <   —      «c         (C€=S
    >   —      »          )=7
    .   —      —          ,-:'_°
    ,   —      .          ;':_
    :   —      ;          .-!2i,|=1
    ;   :      ,|         j723Ss5i!.
    "   '      *°`™       ^~4
    ?   —      2          7
    √   —      V¥vJ       /\
    π   —      nmT        7x1
"""
# The same for the plotter's own font, whose zero is slashed: usually, often and sometimes. From Tesseract's
# text of a magazine's listing of 1983, and of one page of the emulated plotter's.
_TAPE_TABLE = r"""
    0   8@     B6       AaQ924
    1   —      }]!      3$
    5   —      S        $9
    6   —      §        —
    7   —      ?        2
    8   —      B        —
    9   —      3        S
    D   —      O0       N
    I   —      [!       J
    M   —      —        N
    V   U      —        —
    Z   2      —        —
    (   ¢      C<       —
    )   >      D        3
    *   x      XKk¥     %#
    ^   —      °        oO
    /   7      —        Z
    -   —      ~        =
    .   —      —        ,-
    ,   —      ;»       +>'’
    :   —      ;        .3Si
    ;   —      35       s$
"""
# Where one character is read as several.
_GROUPS = {
    "#": "fi tt",
    "M": "IVI",
    "W": "VV",
    "K": "I< |<",
    "D": "I)",
    '"': "''",
    "^": '%* *% ~* *° "*',
    "+": "-+ +-",
    "π": "TT 1T Tt",
}
# Where two thin characters run into one, and what that costs.
_RUN_TOGETHER = {
    "L": {"I,": 2.5}, "D": {"I)": 3.5}, "Y": {")/": 6.0}, "H": {"I-": 6.0}, "E": {"F,": 5.5},
    "Q": {"(J": 3.5, "(I": 7.0}, "U": {"(J": 3.5, "(I": 7.0, "1/": 5.0}, "G": {"(J": 4.0}, "0": {"(I": 7.0},
}  # fmt: skip
# In a scan with no ^ at all, OCR has never seen one. Each has then become one of these.
NO_CARET = {"*": 0.8, "A": 1.6, "4": 1.9, "%": 2.9, "\\": 3.5, "'": 3.5, "": 3.7}
NO_CARET |= {'"': 4, "°": 4, "/": 5, "7": 5.5}
_LOST = dict.fromkeys(';:,."', 5.5) | dict.fromkeys("()I1-*/^#$=", 6.5) | {"J": 4.5}
_SPURIOUS = dict.fromkeys("'`_|\\~", 4.5) | dict.fromkeys('.,"', 6.0) | dict.fromkeys("-:;", 8.0)
_SPURIOUS |= dict.fromkeys("()", 9.5)
_ANY_LOST, _ANY_SPURIOUS, _FOREIGN_SPECK, _FOREIGN_LOOK_ALIKE = 9.0, 11.0, 5.5, 8.5  # tuned


def _slips(table: str, *costs: float) -> dict[Slip, float]:
    return {
        (printed, seen): cost
        for printed, *columns in map(str.split, table.strip().split("\n"))
        for cost, column in zip(costs, columns, strict=True)
        for seen in column.strip("—")
    }


ON_TAPE = _slips(_TAPE_TABLE, USUALLY, OFTEN, SOMETIMES)
_SLASHED_ZERO = {("0", "8"): USUALLY, ("0", "@"): USUALLY}


def font_of(rows: Iterable[str]) -> Mapping[Slip, float]:
    """The slips of a slashed zero if these rows show one, and all the plotter's if they show its signs.

    A slashed zero shows in line numbers that end in 8 or @ where others would be round, or as @ among digits.
    """
    text = "\n".join(rows)
    ends = re.findall(r'(?m)^[1-9][\d@]{,3}([\d@]) ?[:;. ] ?[A-Z"]', text)
    slashed, unround = sum(end in "8@" for end in ends), sum(end in "1234679" for end in ends)
    in_numbers = slashed > max(1, 2 * unround, len(ends) / 5)
    among_digits = len(re.findall(r"\d@|@\d", text)) > max(2, text.count("0") / 5)
    if not (in_numbers or among_digits):
        return {}
    return ON_TAPE if len(re.findall(r"¢|[A-Z\d)][xk¥][A-Z\d(]|\d[;»] ?-?\d", text)) > 2 else _SLASHED_ZERO


class LookAlikes:
    """The likelihoods for OCR text: the table's, with the slips that are commoner in its font or scan."""

    def __init__(self, font: Mapping[Slip, float] = {}, learned: Mapping[Slip, float] = {}) -> None:
        self.font = font
        self._usual, self._cells = _overlaid(font.items()), _overlaid([*font.items(), *learned.items()])

    def usual(self, seen: str) -> Cell:
        """What may have been printed where this was read, in any scan of this font."""
        return self._usual.get(seen) or meanings(seen)

    def cell(self, seen: str) -> Cell:
        """The same in this scan."""
        return self._cells.get(seen) or meanings(seen)


def _overlaid(slips: Iterable[tuple[Slip, float]]) -> dict[str, dict[str, float]]:
    cells: dict[str, dict[str, float]] = {}
    for (printed, seen), cost in slips:
        cell = cells.setdefault(seen, dict(meanings(seen)))
        cell[printed] = min(cost, cell.get(printed, cost))
    return cells


@cache
def _meanings() -> dict[str, dict[str, float]]:
    table: dict[str, dict[str, float]] = {}
    for (printed, seen), cost in _slips(_TABLE, OFTEN, SOMETIMES, SELDOM).items():
        table.setdefault(seen, {})[printed] = cost
    for printed, groups in _GROUPS.items():
        for seen in groups.split():
            table.setdefault(seen, {})[printed] = SOMETIMES
    return table


@cache
def meanings(seen: str) -> dict[str, float]:
    """What may have been printed where this was read, each with its cost. The character itself costs 0."""
    found = dict(_meanings().get(seen, {}))
    if len(seen) == 1 and seen.islower() and len(seen.upper()) == 1:
        found = {printed: cost + SMALL_LETTER for printed, cost in meanings(seen.upper()).items()} | found
        found[seen.upper()] = SMALL_LETTER if seen != "l" else SELDOM
    return found | {seen: 0.0} if len(seen) == 1 else found


@cache
def lost(printed: str, next_seen: str = "") -> float:
    """The cost of a character that was printed and not read at all."""
    if next_seen == ")" and printed == "(":  # all of (J) is read as one bracket
        return OFTEN
    if printed == ")" and not next_seen:  # at the end of a row
        return SOMETIMES
    halves = [cost for pair, cost in _RUN_TOGETHER.get(next_seen, {}).items() if pair[0] == printed]
    return min([_LOST.get(printed, _ANY_LOST), *halves])


def second_halves(first: str, seen: str) -> dict[str, float]:
    """What may have run into `seen` with this character, and what that costs beyond its being `lost`."""
    pairs = _RUN_TOGETHER.get(seen, {})
    return {pair[1]: 0.1 + cost - lost(first, seen) for pair, cost in pairs.items() if pair[0] == first}


def spurious(seen: str) -> float:
    """The cost of a character that was read where nothing was printed."""
    if seen.isascii():
        return _SPURIOUS.get(seen, _ANY_SPURIOUS)
    return _FOREIGN_LOOK_ALIKE if seen in _meanings() else _FOREIGN_SPECK
