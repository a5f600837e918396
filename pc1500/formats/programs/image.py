"""Token images: a program's bytes as they lie in memory, raw or behind the CE-158's header."""

import re
from collections.abc import Iterator

from basic.devices.cassette import DATA, MACHINE_CODE, NAME_LENGTH, PROGRAM, RESERVE, TapeFile
from basic.state.addresses import RESERVE_SIZE
from basic.syntax.tokens import END_OF_LINE, END_OF_PROGRAM, HEADER, Line
from pc1500.notice import Cure, InputError

IMAGE_LIMIT = 65_535  # all that the processor can address
CLOSING = bytes([END_OF_PROGRAM])

_KINDS = {b"@": PROGRAM, b"A": RESERVE, b"B": MACHINE_CODE, b"H": DATA}
_CE158_SIZE = 27
_PADDING = b"\x1a\0"  # XMODEM and CP/M fill up the last block
AS_CODE = Cure("if it is machine code, load it beside a program with {}", "code=FILE@ADDRESS")


def pieces(image: bytes) -> Iterator[Line | bytes]:
    """The image as its lines, the FF between merged programs, and at last whatever is not a line."""
    at = 0
    while at < len(image):
        if image[at] == END_OF_PROGRAM:
            yield CLOSING
            at += 1
            continue
        end = at + HEADER + int.from_bytes(image[at + 2 : at + HEADER])
        if not at + HEADER < end <= len(image) or image[end - 1] != END_OF_LINE:
            yield image[at:]
            return
        yield Line(int.from_bytes(image[at : at + 2]), image[at + HEADER : end - 1])
        at = end


def basic_lines(image: bytes) -> list[Line]:
    """The lines of all the programs in an image, without any machine code behind them."""
    return [piece for piece in pieces(image) if isinstance(piece, Line)]


def damage(data: bytes) -> str:
    """Why the data does not begin with a whole program, if it does not."""
    at, place = 0, "at its start"
    for piece in pieces(data):
        if isinstance(piece, Line):
            at += HEADER + len(piece.tokens) + 1
            place = f"at byte {at:,}, after BASIC line {piece.number},"
        elif not at or (piece != CLOSING and piece.strip(_PADDING)):
            return f"what stands {place} is not a whole line"
        else:
            break
    return ""


def from_raw(data: bytes, name: str) -> TapeFile:
    """The program in a raw image, which may or may not have its closing FF."""
    if len(data) > IMAGE_LIMIT + 1:
        raise InputError(
            f"larger than the limit of {IMAGE_LIMIT:,} bytes for a token image", name, kind="limit"
        )
    if cause := damage(data):
        raise InputError(f"neither text nor a sound PC-1500 token image: {cause}", name, cure=AS_CODE)
    last = list(pieces(data))[-1]
    if isinstance(last, bytes) and not last.strip(_PADDING):
        data = data.removesuffix(last)
    return TapeFile(PROGRAM, b"", data.removesuffix(CLOSING) + CLOSING)


def to_raw(image: bytes) -> bytes:
    """The image, closed by an FF only if its own last byte would be taken for the closing one."""
    return image + CLOSING if image.endswith(CLOSING) else image


def has_ce158_header(data: bytes) -> bool:
    return re.match(rb"\x01[@ABH]COM", data) is not None


def from_ce158(data: bytes, name: str) -> TapeFile:
    """The file that a CE-158 serial interface sent."""
    kind, title, body = _KINDS[data[1:2]], data[5:21].rstrip(b"\0"), data[_CE158_SIZE:]
    start, size, entry = (int.from_bytes(data[at : at + 2]) for at in (21, 23, 25))
    size = len(body) if kind == DATA else size + 1
    if not 0 < size <= IMAGE_LIMIT:
        raise InputError(f"a CE-158 file holds from 1 to the limit of {IMAGE_LIMIT:,} bytes", name)
    if len(body) < size or body[size:].strip(_PADDING + CLOSING):
        raise InputError(f"its CE-158 header promises {size:,} bytes, but {len(body):,} follow", name)
    if kind != PROGRAM:
        return TapeFile(kind, title, body[:size], start, entry)
    if cause := damage(body[:size]):
        raise InputError(f"the program behind its CE-158 header is damaged: {cause}", name)
    return TapeFile(kind, title, body[:size] + CLOSING, start, entry)


def to_ce158(file: TapeFile) -> bytes:
    """The file as a CE-158 sends it: a program goes without its closing FF."""
    letter = next((letter for letter, kind in _KINDS.items() if kind == file.kind), None)
    body = file.data.removesuffix(CLOSING) if file.kind == PROGRAM else file.data
    if file.kind == RESERVE:  # the CE-150 records two bytes more
        body = body[:RESERVE_SIZE]
    if letter is None or not body:
        raise InputError(f"a CE-158 file cannot carry the {file.title()}")
    size = 0 if file.kind == DATA else len(body) - 1
    words = b"".join(word.to_bytes(2) for word in (file.start, size, file.entry))
    return b"\x01" + letter + b"COM" + file.name[:NAME_LENGTH].ljust(NAME_LENGTH, b"\0") + words + body
