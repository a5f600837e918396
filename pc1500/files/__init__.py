"""Reading and writing the user's files: bounded, atomic, and with errors that name the file."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from pc1500.files import streams
from pc1500.notice import InputError as InputError
from pc1500.notice import printable as printable

STANDARD_INPUT = "standard input"


def first_of(items: list[str], most: int) -> str:
    """A list for a message, cut short after `most` items."""
    return "; ".join([*items[:most], "..."] if len(items) > most else items)


def read_bytes(path: str | os.PathLike[str], limit: int, kind: str = "file") -> bytes:
    """The whole file, unless it is longer than `limit` bytes."""
    try:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > limit:
                raise _too_large(limit, kind, path)
            data = file.read(limit + 1)  # a pipe has no size to ask for
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if len(data) > limit:
        raise _too_large(limit, kind, path)
    return data


def read_standard_input(limit: int, kind: str) -> bytes:
    """All of standard input, unless it is longer than `limit` bytes. A closed one is empty."""
    try:
        data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", STANDARD_INPUT) from None
    if len(data) > limit:
        raise _too_large(limit, kind, STANDARD_INPUT)
    return data


def _too_large(limit: int, kind: str, name: object) -> InputError:
    return InputError(f"larger than the limit of {limit:,} bytes for a {kind}", name)


def write_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write all of `content` or, on any failure, leave what was there. `-` is standard output."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if (number := streams.descriptor(path)) is not None:
            streams.write(number, data)
        elif os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.write(data)
        else:
            _replace(os.path.realpath(path), data)
    except OSError as error:
        if isinstance(error, BrokenPipeError) and streams.have_failed():
            raise  # the reader of our own output has left, and the command ends quietly
        raise InputError(f"cannot be written: {error.strerror}", path) from None


@contextmanager
def draft_beside(target: str) -> Iterator[BinaryIO]:
    """A new file in the target's folder, which is removed afterwards unless it has been renamed."""
    draft = os.path.join(os.path.dirname(target), f"pc1500-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            yield file
    finally:
        if os.path.exists(draft):
            os.remove(draft)


def _replace(target: str, data: bytes) -> None:
    with draft_beside(target) as draft:
        draft.write(data)
        draft.flush()
        os.fsync(draft.fileno())
        draft.close()  # Windows cannot rename an open file
        if os.path.exists(target):
            os.chmod(draft.name, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft.name, target)
