"""Running a port on the keys that the machine took, in a process of its own and within limits."""

import marshal
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.notice import counted
from pc1500.port import source_map
from pc1500.port.compare import child, rounding
from pc1500.port.compare.transcript import WAITS, Ending, Row, Transcript, of_port
from pc1500.port.playing import FILENAME

SECONDS = 20
LIMIT = MOST_OUTPUT = 4 * 2**20  # bytes of a port's source, and of what it prints
MOST_STEPS_IN_PROCESS = 2_000_000

_COLOUR = re.compile(r"\x1b\[[\d;]*[A-Za-z]")

Trail = list[tuple[int, str, Any]]  # each line and variable, with the value that it was given


class Typing(NamedTuple):
    lines: Sequence[str]
    inkey: bytes = b""
    times: Sequence[str] = ()  # for TIME and RANDOM


class Script:
    """The text of a port. With no `seconds` it runs in this process, which is safe only if we wrote it."""

    def __init__(self, source: str, name: str = "port.py", seconds: float | None = SECONDS) -> None:
        self.source, self.name, self.seconds = source, name, seconds
        self.is_ours = source_map.is_port(source)
        self._code = self._compiled(None)

    @classmethod
    def read(cls, path: str | os.PathLike[str], seconds: float = SECONDS) -> "Script":
        name = os.fspath(path)
        return cls(decode(read_bytes(name, LIMIT, "port"), name), name, seconds)

    def run(
        self, typing: Typing, nudge: int | None = None, is_traced: bool = False
    ) -> tuple[Transcript, Trail]:
        """With a `nudge` it rounds as the machine does. Only our own ports leave a trail."""
        code = self._code if nudge is None else self._compiled(nudge)
        job = {
            "lines": list(typing.lines),
            "inkey": typing.inkey,
            "times": list(typing.times),
            "source": self.source,
            "is_traced": is_traced,
        }
        if self.seconds is None:
            played, trail = child.play_ours(job | {"steps": MOST_STEPS_IN_PROCESS}, code)
            return of_port(played), trail
        job |= {"steps": None, "is_ours": self.is_ours, "code": marshal.dumps(code)}
        job |= {"path": os.path.abspath(self.name), "home": str(Path(__file__).parents[3])}
        result, output, stop = _in_a_process(job, self.seconds)
        if result is None:
            return Transcript(_rows(output), Ending.LIMIT, stop), []
        if self.is_ours:
            transcript = of_port(result[0])
            return transcript._replace(rows=transcript.rows + _rows(output)), result[1]
        before_asking, ending, cause = result
        rows = _rows(output[:before_asking], is_early=True) + _rows(output[before_asking:])
        return Transcript(rows, Ending(ending), cause or WAITS.get(ending, "ends")), []

    def _compiled(self, nudge: int | None) -> CodeType:
        filename = FILENAME if self.is_ours else self.name
        try:
            with warnings.catch_warnings(action="ignore"):
                if nudge is None:
                    return compile(self.source, filename, "exec", dont_inherit=True)
                return rounding.rounded(self.source, filename, nudge)
        except SyntaxError as error:
            raise InputError(f"is not Python: {error.msg}", self.name, error.lineno) from None
        except (ValueError, RecursionError, MemoryError):
            raise InputError("is not Python, or is nested too deeply", self.name) from None


def _in_a_process(job: dict[str, Any], seconds: float) -> tuple[Any, bytes, str]:
    """The child's result and what it printed. If there is no result, the last says why."""
    with tempfile.TemporaryDirectory(prefix="pc1500-", ignore_cleanup_errors=True) as folder:
        Path(folder, "job").write_bytes(pickle.dumps(job))
        command = [sys.executable, "-P", "-u", "-X", "utf8", child.__file__, folder]
        environment = os.environ | {"MPLBACKEND": "Agg", "PYTHONIOENCODING": "utf-8"}  # no window waits
        with open(printed := Path(folder, "output"), "wb") as output:
            nothing = subprocess.DEVNULL
            process = subprocess.Popen(
                command, stdin=nothing, stdout=output, stderr=nothing, env=environment, start_new_session=True
            )
        stop = _wait(process, printed, seconds)
        with open(printed, "rb") as file:
            text = file.read(MOST_OUTPUT)
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            if not stop:
                return pickle.loads(Path(folder, "result").read_bytes()), text, ""
    return None, text, stop or f"its process ended with status {process.returncode}"


def _wait(process: "subprocess.Popen[bytes]", output: Path, seconds: float) -> str:
    """Wait for the process, and end all that it started. Returns the limit that it passed, if any."""
    deadline = time.monotonic() + seconds
    try:
        while process.poll() is None and output.stat().st_size <= MOST_OUTPUT:
            if time.monotonic() > deadline:
                return f"was stopped at the limit of {seconds:g} s"
            time.sleep(0.005)
        is_too_long = output.stat().st_size > MOST_OUTPUT
        return f"was stopped at the limit of {counted(MOST_OUTPUT, 'byte')} of output" if is_too_long else ""
    finally:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _rows(output: bytes, is_early: bool = False) -> list[Row]:
    lines = _COLOUR.sub("", output.decode("utf-8", "replace")).expandtabs().splitlines()
    return [Row(line.rstrip(), is_early=is_early) for line in lines if line.strip()]
