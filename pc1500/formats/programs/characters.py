"""The machine's character codes, and the ways that people write them in a text file."""

import re
import unicodedata

from pc1500.files import InputError

ESCAPE = r"\[([0-9A-Fa-f]{2})\]"
HELD = b"\x01"  # the tokeniser passes it through, and it is no part of any token

_ESCAPE_OR_FOREIGN = re.compile(ESCAPE + "|[^ -~√¥π]")
_SIGNS = {0x5B: "√", 0x5C: "¥", 0x5D: "π"}  # where ASCII has [ \ ]
_NAMED = re.compile(r"(?i)(\\pi|\[pi\])|\\sqr|\[sqr\]")
_LOOK_ALIKES = {
    "¥": "￥",
    "π": "Π∏",
    '"': "“”„‟″«»〝〞",
    "'": "‘’‚′´",
    "-": "‐‑‒–—―−",
    "*": "×∗",
    "/": "÷∕",
    "^": "↑ˆ∧",
    ".": "。",
    ",": "、",
    "<=": "≤≦",
    ">=": "≥≧",
    "<>": "≠",
    "...": "…",
    " ": "\t\f\v\xa0\u2002\u2003\u2007\u2009\u202f\u3000",
    "": "\xad\u200b\u2060\ufeff",
}
_PLAIN = {ord(sign): plain for plain, signs in _LOOK_ALIKES.items() for sign in signs}
_PLAIN |= {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}  # the full-width forms of ASCII
_CODES = {ord(sign): code for code, sign in _SIGNS.items()}
_WRITTEN = [_SIGNS.get(code, chr(code)) if 0x20 <= code < 0x7F else f"[{code:02X}]" for code in range(256)]


def plain(text: str) -> str:
    """The text with a word processor's punctuation put back to ASCII."""
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def sift(text: str) -> tuple[bytes, list[int | str]]:
    """Plain text as machine codes, and what each HELD among them stands for.

    That is the byte of an escape, or a character that the machine does not have.
    """
    held: list[int | str] = []

    def hold(found: re.Match[str]) -> str:
        held.append(int(found[1], 16) if found[1] else found[0])
        return HELD.decode()

    text = _NAMED.sub(lambda found: "π" if found[1] else "√", text)
    return _ESCAPE_OR_FOREIGN.sub(hold, text).translate(_CODES).encode(), held


def unaccented(character: str) -> str | None:
    """The letter under an accent."""
    letter = unicodedata.normalize("NFD", character)[0]
    return letter if letter.isascii() and letter.isalpha() else None


def missing(character: str) -> str:
    return f"the PC-1500 has no character {character!r} (U+{ord(character):04X})"


def machine_codes(text: str) -> bytes:
    """One typed line in the machine's codes. Its case is kept, as on the keyboard."""
    codes, held = sift(plain(text))
    first, *others = codes.split(HELD)
    line = bytearray(first)
    for item, following in zip(held, others, strict=True):
        if isinstance(item, str):
            raise InputError(missing(item))
        line += bytes([item]) + following
    return bytes(line)


def to_text(codes: bytes) -> str:
    """Machine codes as text that `machine_codes` reads back."""
    return "".join(_WRITTEN[code] for code in codes)


def escaped(codes: bytes) -> str:
    return "".join(f"[{code:02X}]" for code in codes)
