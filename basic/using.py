"""USING masks."""

from decimal import Decimal
from typing import NamedTuple

from basic.errors import BasicError
from basic.formatting import plain


class Mask(NamedTuple):
    flags: int = 0
    whole: int = 0
    string: int = 0
    fraction: int = 0


NO_MASK = Mask()


def parse_mask(text: bytes) -> Mask:
    if text.strip(b"#.&^,+*"):
        raise BasicError(12)
    whole, point, fraction = text.replace(b"&", b"").partition(b".")
    return Mask(0, len(whole), text.count(b"&"), len(point + fraction))


def format_number(x: Decimal, mask: Mask) -> bytes:
    if not mask.whole:
        return b" " * (x >= 0) + plain(x)
    whole, _, fraction = f"{x: .30f}".encode().partition(b".")
    if len(whole) > mask.whole:
        raise BasicError(36)
    return whole.rjust(mask.whole) + (b"." + fraction)[: mask.fraction]


def format_string(text: bytes, mask: Mask) -> bytes:
    return text[: mask.string].ljust(mask.string) if mask.string else text
