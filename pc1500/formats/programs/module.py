"""Dumps of ROM modules, in which Sharp and others sold BASIC programs.

A module begins with the byte 55, the page at which it lies in memory, and the offset of its program.
Between those and the program it may have RESERVE keys and machine code.
"""

from typing import NamedTuple

from basic.syntax.tokens import HEADER, Line
from pc1500.files import InputError
from pc1500.formats.programs.image import CLOSING, pieces

NO_ENTRY = 0xFFFF  # as the address at which a file of machine code begins to run

_MARK, _HEADER_SIZE = 0x55, 8
_SOCKET = range(0x4000)  # the addresses that a module can have
_SMALLEST = 0x400


class Module(NamedTuple):
    address: int
    data: bytes
    offset: int
    image: bytes  # of its program, without the closing FF


def module_in(dump: bytes, name: str) -> Module | None:
    """None unless it is a module that holds BASIC. A dump of the whole socket may begin with empty space."""
    data = dump.lstrip(CLOSING)
    header = data[:_HEADER_SIZE].ljust(_HEADER_SIZE, b"\xff")
    address, offset = header[1] << 8, int.from_bytes(header[2:4])
    is_header = header[0] == _MARK and 0 in header and address in _SOCKET and offset >= _HEADER_SIZE
    if not is_header or (len(dump) - len(data)) % _SMALLEST:
        return None
    at, end, last = offset, 0, None
    for piece in pieces(data[offset:]):  # programs may have been merged, and other bytes may follow them
        if isinstance(piece, Line) and (not end or last is None or piece.number > last):
            at, last = at + HEADER + len(piece.tokens) + 1, piece.number
        elif piece == CLOSING and last is not None:
            at, end, last = at + 1, at, None
        else:
            break
    if not end and last is not None:
        raise InputError(
            f"is a ROM module's dump, but its program breaks off after line {last}; "
            "if the module has several chips, join their dumps into one file",
            name,
        )
    return Module(address, data[: _SOCKET.stop - address], offset, data[offset:end]) if end else None
