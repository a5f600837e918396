"""Opening a program in any form. The form is told from the content, never from the file's name."""

import io
import os
import re
from typing import BinaryIO

from basic.devices.cassette import MACHINE_CODE, PROGRAM, RESERVE, TapeFile
from basic.syntax.tokens import Line
from pc1500.files import InputError, bundled, first_of
from pc1500.files.text import decode
from pc1500.formats.pictures import is_picture
from pc1500.formats.programs.image import (
    CLOSING,
    IMAGE_LIMIT,
    damage,
    from_ce158,
    from_raw,
    has_ce158_header,
    pieces,
)
from pc1500.formats.programs.listing import LISTING_LIMIT, from_listing, tell
from pc1500.formats.programs.module import NO_ENTRY, module_in
from pc1500.formats.programs.sound_formats import sound_format
from pc1500.notice import Cure, Notice, Notify, Place

__all__ = ["parse_program", "read_program"]

_PIPE_LIMIT = 100_000_000  # a WAV from a pipe must be held whole
_CONTROL = re.compile(rb"[\0-\x08\x0b\x0e-\x19\x1c-\x1f]")
_TOKEN = re.compile(rb"[\xe6\xe7\xf0\xf1][\x50-\xbc]")
_LISTING_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:[0-9]+[ :A-Za-z\"]|'|//|#)[ -~]{2}")
_FOREIGN = {
    b"\xff\x10\0\0": "a PC-1600 file",
    b"PK\x03\x04": "an archive or a word processor's document; unpack it, or save it as plain text",
    b"{\\rtf": "a word processor's document; save it as plain text",
}


def read_program(path: str | os.PathLike[str], note: Notify = tell) -> bytes:
    """The token image of a listing, an image or a cassette. `note` is told of all that was assumed."""
    return program_image(choose(read_files(path, note), str(path), note), str(path), note)


def parse_program(data: bytes, name: str, note: Notify = tell) -> bytes:
    """As `read_program`, for the content of a file called `name`."""
    return program_image(choose(parse_files(data, name, note), name, note), name, note)


def parse_files(data: bytes, name: str, note: Notify = tell) -> list[TapeFile]:
    return _files(io.BytesIO(data), name, note)


def read_files(path: str | os.PathLike[str], note: Notify = tell) -> list[TapeFile]:
    """All that a file, or a bundled program of this name, holds. A cassette can hold several things, and a
    ROM module is given as its program and then all of its bytes.
    """
    name = os.fspath(path)
    if (found := bundled.locate(name)) != name:
        which = found.replace(bundled.FOLDER, "the bundled programs", 1)
        note(Notice(f"taking {which}", kind="bundled", place=Place(name)))
    try:
        with open(found, "rb") as file:
            return _files(file if file.seekable() else _held(file, name), name, note)
    except OSError as error:
        cause = f"cannot be read: {error.strerror}"
        if isinstance(error, FileNotFoundError) and not os.path.isabs(name):
            cause += (
                f". The bundled programs are {', '.join(n.removesuffix('.bas') for n in bundled.names())}"
            )
        raise InputError(cause, path) from None


def _held(pipe: BinaryIO, name: str) -> BinaryIO:
    data = pipe.read(LISTING_LIMIT + 1)
    if sound_format(data):
        data += pipe.read(_PIPE_LIMIT)
    if len(data) > _PIPE_LIMIT:
        raise InputError(f"larger than the limit of {_PIPE_LIMIT:,} bytes for a recording from a pipe", name)
    return io.BytesIO(data)


def is_wav(data: bytes) -> bool:
    return sound_format(data) == "WAV"


def _files(file: BinaryIO, name: str, note: Notify) -> list[TapeFile]:
    data = file.read(LISTING_LIMIT + 1)
    is_module = data.lstrip(CLOSING).startswith(b"U") and len(data) <= IMAGE_LIMIT + 1 and damage(data)
    if is_module and (module := module_in(data, name)):
        return [
            TapeFile(PROGRAM, b"", module.image + CLOSING),
            TapeFile(MACHINE_CODE, b"", module.data, module.address, NO_ENTRY),
        ]
    if is_wav(data) or (sound_format(data) and damage(data)):
        from pc1500.formats.programs.cassette import read_cassette

        return read_cassette(file, name)
    if has_ce158_header(data):
        return [from_ce158(data, name)]
    if is_picture(data) and damage(data):
        raise InputError("is a picture or a PDF; `pc1500 read` reads a listing from its page", name)
    for start, what in _FOREIGN.items():
        if data.startswith(start) and damage(data):
            raise InputError(f"is {what}", name)
    if len(data) > LISTING_LIMIT:
        raise InputError(
            f"larger than the limit of {LISTING_LIMIT:,} bytes for a listing or an image", name, kind="limit"
        )
    if _is_image(data):
        return [from_raw(data, name)]
    return [TapeFile(PROGRAM, b"", from_listing(decode(data, name), name, note) + CLOSING)]


def _is_image(data: bytes) -> bool:
    """Text with CR line ends can happen to parse as an image, but it has no control codes or tokens."""
    binary = _CONTROL.search(data.rstrip(b"\0\x1a"))
    if data and not damage(data):
        return bool(binary or _TOKEN.search(data) or not _LISTING_START.match(data))
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff")) or (data.count(0) * 3 > len(data) > data.count(0))
    return bool(binary) and not wide and not _LISTING_START.match(data)  # a damaged image


def contents(files: list[TapeFile]) -> str:
    titles = [f"{file.title()} (damaged)" if file.fault else file.title() for file in files]
    return first_of([f"{number}. {title}" for number, title in enumerate(titles, 1)], 20)


def choose(files: list[TapeFile], name: str, note: Notify) -> TapeFile:
    """The first program, as CLOAD would take it."""
    first = next((file for file in files if file.kind == PROGRAM), files[0])
    if len(files) == 2 and files[1].kind == MACHINE_CODE and first.data in files[1].data:
        return first  # a module's program, and the module
    if len(files) > 1:
        text = f"holds {contents(files)}. Taking the {first.title()}"
        note(
            Notice(
                text,
                kind="several-files",
                place=Place(name),
                cure=Cure("`pc1500 convert --file` takes another"),
            )
        )
    return first


def program_image(file: TapeFile, name: str, note: Notify) -> bytes:
    """The image of a sound program, without its closing FF."""
    if file.fault:
        raise InputError(f"{file.title()}: {file.fault}. `pc1500 convert` keeps what was read", name)
    if file.kind == MACHINE_CODE and (module := module_in(file.data, name)):
        return module.image
    if file.kind != PROGRAM:
        cause = f"holds the {file.title()} ({len(file.data):,} bytes), not a BASIC program"
        raise InputError(cause, name, cure=Cure("{} loads them", "reserve") if file.kind == RESERVE else None)
    image = file.data.removesuffix(CLOSING)
    lines = image.rstrip(CLOSING)
    if lines and lines != image and isinstance(list(pieces(lines))[-1], Line):
        note(
            Notice("the program's closing FF is repeated; it is kept once", kind="padding", place=Place(name))
        )
        return lines
    return image
