"""Numbers as text, without a mask."""

from decimal import Decimal

from basic.arithmetic import stored


def plain(x: Decimal) -> bytes:
    """The number as STR$ gives it."""
    x = stored(x)
    if not x:
        return b"0"
    digits, exponent = "".join(map(str, x.as_tuple().digits)).rstrip("0"), x.adjusted()
    if len(digits) - 10 <= exponent <= 9 or 0 <= exponent <= 9:
        text = f"{x:f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).encode()
    return ("-" * (x < 0) + f"{digits[0]}.{digits[1:]}".rstrip(".") + f"E{exponent: 03}").encode()


def narrowed(x: Decimal, width: int) -> bytes:
    return plain(x)[:width]
