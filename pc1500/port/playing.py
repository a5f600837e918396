"""Run a port on keys that were written beforehand, and keep what it shows, prints and draws."""

import ast
import builtins
import linecache
import re
import sys
from collections import deque
from collections.abc import Callable, Iterable
from types import CodeType, FrameType
from typing import Any, NamedTuple

from pc1500.port import source_map
from pc1500.port.runtime.console import Console, NoMoreKeys, in_codes
from pc1500.port.runtime.control import line_of, number_of
from pc1500.port.runtime.state import NotPorted, state
from pc1500.tape import Tape, Text

FILENAME = "<port>"
MOST_OUTPUTS = 100_000
MOST_VAIN_LOOKS = 5000  # of INKEY$ in a row, after which the program is taken to be waiting

_READINGS_A_SECOND = 20  # of the clock, so that a program that waits for it goes on

Trace = Callable[[int, dict[str, Any]], object]


class Output(NamedTuple):
    device: str  # "display", "tape", or "" for Python's own `print`
    column: int
    text: str
    line: int | None


class Failure(NamedTuple):
    number: int | None  # the machine's ERROR n, if it has one for this
    line: int | None
    cause: str


class Played(NamedTuple):
    outputs: list[Output]
    tape: Tape
    ending: str  # "ended", "failed", "limit", or what waits for more keys: "input", "inkey" or "print"
    error: Failure | None
    reached: set[int]


class _Limit(Exception):
    pass


class _Script(Console):
    is_scripted = True

    def __init__(self, keys: Iterable[str], inkey: bytes, presses_enter: bool, lines: dict[int, int]) -> None:
        super().__init__()
        self.outputs: list[Output] = []
        self.clock: deque[str] = deque()
        self._typed, self._held = deque(map(in_codes, keys)), deque(inkey)
        self._presses_enter, self._lines = presses_enter, lines
        self._spare_enters = self._readings = 0

    def command(self, prompt: str) -> str | None:
        while self._typed and not self._typed[0] and self._spare_enters:
            self._typed.popleft()
            self._spare_enters -= 1
        self._spare_enters = self._looks = 0
        return self._typed.popleft() if self._typed else None

    def _line(self, prompt: str) -> str | None:
        return self.command(prompt)

    def pause(self) -> str:
        if self._presses_enter:
            self._spare_enters += 1
            return ""
        if (line := self.command("")) is None:
            raise NoMoreKeys("print")
        return line

    def key(self) -> str:
        if self._held:
            return chr(self._held.popleft()).strip("\0")
        self._looks += 1
        if self._looks > MOST_VAIN_LOOKS:
            raise NoMoreKeys("inkey")
        return ""

    def show(self, row: str, column: int, text: str, is_open: bool) -> None:
        if row or text:
            self.add("display", column, text)

    def wrote(self, tape: Tape, mark: Text | None = None) -> None:
        if mark:
            self.add("tape", mark.x, mark.text)

    def print(self, *items: object, sep: str = " ", end: str = "\n", file: Any = None, **_: object) -> None:
        """Python's own, which may stand where a PRINT waited for ENTER."""
        if file not in (None, sys.stdout):
            print(*items, sep=sep, end=end, file=file)
            return
        self.add("", 0, sep.join(map(str, items)))
        if end and state.waits:
            self._spare_enters += 1

    def add(self, device: str, column: int, text: str) -> None:
        if len(self.outputs) >= MOST_OUTPUTS:
            raise _Limit(f"the limit of {MOST_OUTPUTS:,} outputs is reached")
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_filename != FILENAME and frame.f_code.co_name != "obey":
            frame = frame.f_back
        is_typed = not frame or frame.f_code.co_filename != FILENAME
        line = self._lines.get(frame.f_lineno) if frame and not is_typed else None
        self.outputs.append(Output(device, column, text, line))

    def reading(self) -> str | None:
        return self.clock.popleft() if self.clock else None

    def seconds(self) -> float:
        self._readings += 1
        return self._readings // _READINGS_A_SECOND

    def chance(self) -> int:
        """What RANDOM adds to the seed, as the machine makes it of the clock's second."""
        tens, units = divmod(int((self.reading() or "0")[-2:]), 10)
        return ((tens % 8 | 2) * 10 + units % 8) * 10**10

    def refuse(self, line: str, error: Exception) -> None:
        raise error


class _Watch:
    """A tracing function for Python, which reports each statement once it has run."""

    def __init__(self, source: str, script: _Script, trace: Trace | None, most_steps: int | None) -> None:
        self.reached: set[int] = set()
        self._lines, self._script, self._trace = source_map.lines(source), script, trace
        self._most_steps, self._steps = most_steps, 0
        self._assigned = _assigned(source)

    def enter(self, frame: FrameType, *_: object) -> Any:
        if frame.f_code.co_filename != FILENAME:
            return None
        last = 0

        def watch(frame: FrameType, event: str, _: object) -> Any:
            nonlocal last
            now = frame.f_lineno if event == "line" else 0
            if last in self._assigned and now in self._assigned[last][0] and now != last:
                return watch  # still within a statement of several lines
            if last in self._lines and event != "exception":
                self._report(frame, last)
            last = now
            self._steps += 1
            if self._most_steps and self._steps > self._most_steps:
                raise _Limit(f"the limit of {self._most_steps:,} steps is reached")
            if now in self._lines and frame.f_code.co_name != "<module>":
                self.reached.add(self._lines[now])
            return watch

        return watch

    def _report(self, frame: FrameType, line: int) -> None:
        names = self._assigned[line][1] if line in self._assigned else {}
        scopes = frame.f_globals, frame.f_locals if names else {}
        values = {basic: scope[name] for scope in scopes for name, basic in names.items() if name in scope}
        self._script.locals.update(values)
        if self._trace and frame.f_code.co_name != "<module>":
            self._trace(self._lines[line], values)


def _assigned(source: str) -> dict[int, tuple[range, dict[str, str]]]:
    """For each line: all the lines of its statement, and the variables that this assigns."""
    names = source_map.names(source)
    found: dict[int, tuple[range, dict[str, str]]] = {}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Assign | ast.AugAssign | ast.For):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            parts = [each for target in targets for each in getattr(target, "elts", [target])]
            written = [getattr(getattr(part, "value", part), "id", "") for part in parts]
            end = node.iter.end_lineno if isinstance(node, ast.For) else node.end_lineno
            span = range(node.lineno, (end or node.lineno) + 1)
            found |= dict.fromkeys(span, (span, {name: names[name] for name in written if name in names}))
    return found


def play(
    source: str,
    keys: Iterable[str] = (),
    start: str = "RUN",
    inkey: bytes = b"",
    trace: Trace | None = None,
    most_steps: int | None = None,
    *,
    presses_enter: bool = True,
    code: CodeType | None = None,
    clock: Iterable[str] = (),
) -> Played:
    """Run the text of a port in this process, typing `start` and then each of `keys` when it waits.

    Without `presses_enter`, each PRINT that waits takes a line too. `trace` is given each statement's
    BASIC line and what it assigned. `code` stands in for the compiled source, under the name FILENAME.
    `clock` is what a machine's clock said to each TIME and RANDOM, as MMDDHHMMSS.
    """
    typed = [start, *keys]
    if presses_enter and typed[1:2] == ["RUN"] == typed[:1]:
        del typed[0]
    console = state.console
    script = _Script(typed, inkey, presses_enter, {})
    script.clock.extend(clock)
    own = {"print": script.print, "input": lambda prompt="": script.answer(prompt)}
    variables = {"__name__": "__main__", "__builtins__": vars(builtins) | own}
    linecache.cache[FILENAME] = len(source), None, source.splitlines(keepends=True), FILENAME
    state.switch_on(script)
    state.variables = variables
    ending, failure, watch, tracer = "ended", None, None, sys.gettrace()
    try:
        code = code or compile(source, FILENAME, "exec")
        script._lines = source_map.lines(source)
        if trace or most_steps or any(re.search(r"(?<![A-Z<])[A-Z]\w?\b(?!=)", key) for key in typed):
            watch = _Watch(source, script, trace, most_steps)
            sys.settrace(watch.enter)
        exec(code, variables)
    except NoMoreKeys as wait:
        ending = wait.at
    except SystemExit as leaving:
        if leaving.code:
            ending, failure = "failed", Failure(None, None, f"exits with {leaving.code!r}")
    except Exception as error:
        sys.settrace(tracer)
        ending = "limit" if isinstance(error, _Limit) else "failed"
        line = None if isinstance(error, SyntaxError) else line_of(error) or None
        is_pythons = not number_of(error) and not isinstance(error, NotPorted | _Limit)
        failure = Failure(number_of(error), line, repr(error) if is_pythons else str(error))
    finally:
        sys.settrace(tracer)
        tape = state.plotter.tape
        state.switch_on(console)
    return Played(script.outputs, tape, ending, failure, watch.reached if watch else set())
