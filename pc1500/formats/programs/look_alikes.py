"""What OCR makes of each printed character: the one table behind the reader of scans, `check` and `mend`.

A cost is minus the logarithm of a rough chance, so the costs of several slips add up.
"""

from functools import cache

OFTEN, SOMETIMES, SELDOM = 2.5, 4.5, 7.0
SMALL_LETTER = 1.0

# What was printed, and what it is often, sometimes and seldom read as. A dash stands for nothing.
_TABLE = r"""
    0   Oo@    Q©®Ø€θ    689DCUe°
    1   l|     IiL!]      7JTt4[/)}
    2   —      Zz         7?3
    3   —      —          852SJ
    4   —      —          A1d9
    5   —      Ss§        63$8
    6   —      Gbé        580&
    7   —      —          1T?/2
    8   —      B&§        3605S9$
    9   —      g          08QS4O
    A   —      4          RH^
    B   —      8ß         PRE36D
    C   —      ¢€(©       GO
    D   —      —          O0PB)
    E   £      €          FBL
    F   —      £          EP
    G   —      6          COQ0&
    H   —      —          NMK#
    I   1l|    !][T       LJ/t)f}{7
    J   —      ])3}       I1U/|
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
    Z   2      7          —
    $   S      s§5        8¢£3%
    %   —      —          &$*
    #   H      4FEf¥£     tiA*+=P%
    &   —      8é€        6S@
    @   —      ©®€        0Q
    (   —      {[C        <¢|/1
    )   —      }]JY       >|/1j
    *   —      "°'«+x#    ^%~®X
    ^   *      "A4%°'~    /7»91
    +   —      4t         *-#T=£
    -   —      ~_=        +.
    /   —      |7         1Il)\fY
    =   —      -          ~:>+F«S
    <   —      «          (C€=
    >   —      »          )=7
    .   —      ,          -:'_°
    ,   —      .          ;':_
    :   —      ;          .-!2i,|=1
    ;   :      ,|         j723Ss5i!.
    "   '      *°`        ^~4
    ?   —      2          7
    √   —      V¥vJ       /\
    π   —      nmT        7x1
"""
# Where one character is read as several.
_GROUPS = {
    "#": "fi tt",
    "M": "IVI",
    "W": "VV",
    "K": "I< |<",
    "D": "I)",
    '"': "''",
    "^": "%*",
    "+": "-+ +-",
    "π": "TT 1T Tt",
}
# Where a thin character runs into the next: I, is read as L.
_RUN_TOGETHER = {"L": "I,", "D": "I)", "U": "(J (I", "Q": "(I", "0": "(I", "Y": ")/", "H": "I-"}
_LOST = dict.fromkeys(';:,."', 5.5) | dict.fromkeys("()I1J-*/^#$=", 6.5)
_SPURIOUS = dict.fromkeys("'`_|\\~", 4.5) | dict.fromkeys('.,"', 6.0) | dict.fromkeys("-:;()", 8.0)
_ANY_SLIP = 9.0


@cache
def _meanings() -> dict[str, dict[str, float]]:
    table: dict[str, dict[str, float]] = {}
    for printed, *columns in map(str.split, _TABLE.strip().split("\n")):
        for cost, column in zip((OFTEN, SOMETIMES, SELDOM), columns, strict=True):
            for seen in column.strip("—"):
                table.setdefault(seen, {})[printed] = cost
    for printed, groups in _GROUPS.items():
        for seen in groups.split():
            table.setdefault(seen, {})[printed] = SOMETIMES
    for seen, pairs in _RUN_TOGETHER.items():
        for pair in pairs.split():
            table.setdefault(seen, {})[pair[1]] = SOMETIMES + 1
    return table


@cache
def meanings(seen: str) -> dict[str, float]:
    """What may have been printed where this was read, each with its cost. The character itself costs 0."""
    found = dict(_meanings().get(seen, {}))
    if len(seen) == 1 and seen.islower() and len(seen.upper()) == 1:
        found = {printed: cost + SMALL_LETTER for printed, cost in meanings(seen.upper()).items()} | found
        found[seen.upper()] = SMALL_LETTER if seen != "l" else OFTEN
    return found | {seen: 0.0} if len(seen) == 1 else found


def lost(printed: str, next_seen: str = "") -> float:
    """The cost of a character that was printed and not read at all."""
    if printed == _RUN_TOGETHER.get(next_seen, "")[:1]:
        return SOMETIMES + 1 if printed == "(" else OFTEN
    if next_seen == ")" and printed in "(IJ":  # all of (J) is read as one bracket
        return SOMETIMES - 1
    return _LOST.get(printed, _ANY_SLIP)


def spurious(seen: str) -> float:
    """The cost of a character that was read where nothing was printed."""
    return _SPURIOUS.get(seen, _ANY_SLIP + 2) if seen.isascii() else SOMETIMES + 1
