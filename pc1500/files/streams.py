"""Standard output and standard error: UTF-8 when redirected, and a failure loses nothing else."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

STDOUT, STDERR = 1, 2
NAMES = {STDOUT: "standard output", STDERR: "standard error"}
_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")
_MOST_LINKS = 40


def standard(number: int) -> TextIO | None:
    return {0: sys.stdin, STDOUT: sys.stdout, STDERR: sys.stderr}.get(number)


def descriptor(path: str | os.PathLike[str]) -> int | None:
    """The number of the open stream that `-`, /dev/stdout, /dev/fd/3 or a link to one of them stands for."""
    if path == "-":
        return STDOUT
    folders = set(map(os.path.realpath, _DESCRIPTOR_FOLDERS))
    for _ in range(_MOST_LINKS):  # one by one, since the last link leads on to the file behind the stream
        folder, name = os.path.split(path)
        if name.isdecimal() and len(name) < 10 and os.path.realpath(folder) in folders:
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def write(number: int, data: bytes) -> None:
    """Add to an open stream, after all that has been printed."""
    for printed in filter(None, map(standard, NAMES)):
        printed.flush()
    stream = standard(number) if number in NAMES else None
    if stream is None:
        with open(number, "wb", closefd=False) as file:
            file.write(data)
    elif isinstance(stream, io.TextIOWrapper):
        stream.buffer.write(data)
        stream.flush()
    else:  # a notebook's stream, or a StringIO, takes only text
        stream.write(data.decode(errors="backslashreplace"))


class _Forgiving(io.BufferedWriter):
    """Says once that it cannot write and drops the rest, so that the command can still write its files."""

    def __init__(self, number: int, is_closed: bool, failures: list[OSError]) -> None:
        # Writing to what is open only for reading fails just as writing to a closed stream does.
        target = os.open(os.devnull, os.O_RDONLY) if is_closed else number
        super().__init__(open(target, "wb", buffering=0, closefd=is_closed))  # noqa: SIM115
        self.needs_reader, self.has_failed = True, False
        self._name, self._failures = NAMES[number], failures

    def write(self, data: Any) -> int:
        self._attempt(super().write, data)
        return len(data)

    def flush(self) -> None:
        self._attempt(super().flush)

    def _attempt(self, action: Callable[..., object], *data: object) -> None:
        if self.has_failed:
            return
        try:
            action(*data)
        except OSError as error:
            self.has_failed = True
            self._failures.append(error)
            if isinstance(error, BrokenPipeError):  # `| head` has seen enough, which is no news
                if self.needs_reader:
                    raise
            elif self._name == NAMES[STDOUT]:
                cause = "it is closed" if error.errno == errno.EBADF else error.strerror
                print(f"pc1500: {self._name}: cannot be written: {cause}", file=sys.stderr)


def _forgiving() -> list[_Forgiving]:
    buffers = (getattr(standard(number), "buffer", None) for number in NAMES)
    return [buffer for buffer in buffers if isinstance(buffer, _Forgiving)]


def outlast_readers() -> None:
    """There are files to write, so go on to the end even if the reader of a pipe leaves."""
    for buffer in _forgiving():
        buffer.needs_reader = False


def have_failed() -> bool:
    return any(buffer.has_failed for buffer in _forgiving())


@contextmanager
def watched() -> Iterator[list[OSError]]:
    """Stand in for both streams during one command, and note in a list why either could not be written."""
    failures: list[OSError] = []
    usual = sys.stdout, sys.stderr
    sys.stdout = _stand_in(STDOUT, sys.__stdout__, failures)
    sys.stderr = _stand_in(STDERR, sys.__stderr__, failures)
    try:
        yield failures
    finally:
        try:
            for stream in (sys.stdout, sys.stderr):
                with suppress(BrokenPipeError):
                    stream.flush()
        finally:
            sys.stdout, sys.stderr = usual


def _stand_in(number: int, original: TextIO | None, failures: list[OSError]) -> TextIO:
    stream = standard(number)
    if stream is None or stream is original:  # a stream that our caller has put there stays
        if stream:
            stream.flush()
        buffer = _Forgiving(number, stream is None, failures)
        by_lines = number == STDERR or buffer.isatty() or getattr(stream, "write_through", False)
        stream = io.TextIOWrapper(buffer, stream.encoding if stream else "utf-8", line_buffering=by_lines)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    return stream
