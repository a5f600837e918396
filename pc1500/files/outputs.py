"""The one guard for outputs. Every command calls it before any work, so that a refusal costs nothing."""

import os
import stat
import sys
from collections.abc import Hashable, Iterable
from contextlib import suppress

from pc1500.files import InputError, bundled, draft_beside, streams


def guard_outputs(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuse an output that cannot be written, or that would destroy an input or another output.

    None is skipped, and `-` is a standard stream. The files that standard input and output are
    redirected to always count. Several outputs may share a stream, where they follow each other.
    """
    read = {_behind(0), *(_identity(bundled.locate(name)) for name in inputs if name and name != "-")}
    shared = {number: _behind(number) for number in streams.NAMES}
    _refuse_input(shared[streams.STDOUT], read, streams.NAMES[streams.STDOUT])
    files = []
    for name in outputs:
        if name is None:
            continue
        if (number := _writable(name)) is None:
            files.append(name)
        else:
            shared[number] = _behind(number)
            _refuse_input(shared[number], read, name)
    taken = {file: streams.NAMES.get(number, f"stream {number}") for number, file in shared.items()}
    for name in files:
        file = _identity(name)
        _refuse_input(file, read, name)
        if file and file in taken:
            raise InputError(f"is also where {taken[file]} goes; outputs must be different files", name)
        taken[file] = f"another output ({name})"
    if files:
        streams.outlast_readers()


def _refuse_input(file: Hashable, read: set[Hashable], name: str) -> None:
    if file and file in read:
        raise InputError("is a file that this command reads; write to another name", name)


def _writable(name: str) -> int | None:
    """Refuse what cannot be written. Return its number if it is an open stream."""
    if not name or "\0" in name:
        raise InputError(f"{name!r} cannot be the name of a file to write")
    try:
        number = streams.descriptor(name)
        if number is None:
            cause = _obstacle(name)
        elif number in streams.NAMES:  # these two tell of their own failures
            cause = None
        else:
            cause = None if _is_open_for_writing(number) else "it is not open for writing"
    except OSError as error:
        cause = error.strerror
    if cause:
        raise InputError(f"cannot be written: {cause}", name)
    return number


def _is_open_for_writing(number: int) -> bool:
    with suppress(OSError):
        return os.write(number, b"") == 0
    return False


def _obstacle(name: str) -> str | None:
    if os.path.isdir(name) or os.path.basename(name) in ("", os.curdir, os.pardir):
        return "it names a folder, not a file"
    with suppress(FileNotFoundError):
        mode = os.stat(name).st_mode
        if stat.S_ISSOCK(mode) or not os.access(name, os.W_OK):
            return "it is not a file that you may write"
        if not stat.S_ISREG(mode):  # a device or a pipe is written where it is
            return None
    target = os.path.realpath(name)
    if not os.path.isdir(os.path.dirname(target)):
        return "there is no such folder"
    try:
        with draft_beside(target):  # only trying tells whether a folder takes a new file
            return None
    except OSError as error:
        return f"its folder takes no new file ({error.strerror})"


def _identity(name: str) -> Hashable:
    """What all the names of one file have in common, even before it exists. None for a device or a pipe."""
    with suppress(OSError, ValueError):
        if os.path.exists(name):
            return _ordinary(os.stat(name))
        folder, file = os.path.split(os.path.realpath(name))
        status = os.stat(folder)
        return status.st_dev, status.st_ino, file.lower() if sys.platform in ("win32", "darwin") else file
    return None


def _behind(number: int) -> Hashable:
    """The identity of the file that a stream is redirected to, if any."""
    with suppress(OSError, ValueError, AttributeError):  # closed, or something of our caller's making
        stream = streams.standard(number)
        return _ordinary(os.fstat(stream.fileno() if stream else number))
    return None


def _ordinary(status: os.stat_result) -> Hashable:
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
