"""The names in a program, found quickly and without the parser."""

import re
from collections.abc import Iterable

from basic.syntax.keywords import NAMES

NAME = r"[A-Z][A-Z0-9]*\$?"

_PIECE = rf'(?s)("[^"]*"?)|\xf1\xab.*|([\xe0-\xff].)|({NAME})|&[0-9A-F]*|[0-9.]+(?:E[-+]?\d*)?'
_ASSIGNED = rf'(?m)(?:^|[:,"]|<let>|<for>)({NAME})(?=(?:\(.*\))?=)'
_FILLED = r"<(?:input|read|aread|dim|call)>([^:\n]*)"


def skeleton(tokens: bytes) -> str:
    """A line without its remark, with each string as `"`, each number as 0 and each keyword as <print>."""

    def bare(piece: re.Match[str]) -> str:
        string, keyword, name = piece.groups()
        if keyword:
            return f"<{NAMES.get(int.from_bytes(keyword.encode('latin-1')), '').lower()}>"
        return name or ('"' if string else "<rem>" if piece[0][0] == "\xf1" else "0")

    return re.sub(_PIECE, bare, tokens.decode("latin-1"))


def assigned(skeletons: Iterable[str]) -> set[str]:
    """Each name that may be given a value, as it is spelled. In doubt, a name is counted."""
    text = "\n".join(skeletons)
    return {*re.findall(_ASSIGNED, text), *re.findall(NAME, " ".join(re.findall(_FILLED, text)))}
