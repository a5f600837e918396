"""From a program's image to its port."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from pc1500.analysis.outline import Outline
from pc1500.files import InputError
from pc1500.machine import Machine
from pc1500.notice import Notice
from pc1500.port import source_map
from pc1500.port.module import Module
from pc1500.port.program import Program
from pc1500.port.structure import Part

_DEEPEST = 3000  # calls


@dataclass(frozen=True)
class Port:
    source: str
    lines: dict[int, int]  # the BASIC line of each Python line that has one
    functions: dict[int, str]  # the name of each function, by the BASIC line at which it starts
    dispatching: tuple[str, ...]  # the functions that needed a dispatch loop
    notices: list[Notice]


@contextmanager
def _deeper_recursion() -> Iterator[None]:
    """Each IF of a long row, such as a table of the elements, lies within the one before."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual, _DEEPEST))
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)


def translate(
    image: bytes,
    name: str = "program",
    parts: Iterable[Part] = (),
    names: Mapping[str, str] | None = None,
    *,
    starts: Iterable[int | str] = (),
    rom: str = "a03",
    memory: str = "8K",
    model: str = "pc1500",
) -> Port:
    """Write a program, as `read_program` gives it, in Python.

    `parts` and `names` are a study's notes. `starts` are lines or labels for RUN and GOTO, besides those
    that the program shows. `rom`, `memory` and `model` are those of the machine to agree with.
    """
    parts, outline = tuple(parts), Outline(image, name)
    try:
        with _deeper_recursion():
            program = Program(outline, parts, starts, Machine(memory, rom, model=model))
            module = Module(program, parts, names or {})
            source = module.source(name)
        compile(source, "port", "exec")
    except InputError as error:
        raise InputError(error.cause, name) from None
    except (RecursionError, MemoryError, SyntaxError) as error:
        if isinstance(error, SyntaxError) and "too many" not in error.msg:
            raise
        raise InputError("its loops and conditions are nested too deeply for Python", name) from None
    called = program.names.functions
    functions = dict(sorted((routine.line, function) for routine, function in called.items()))
    dispatching = tuple(called[routine] for routine in module.dispatching)
    notices = sorted(program.notices, key=lambda notice: notice.place.line or 0)
    return Port(source, dict(source_map.lines(source)), functions, dispatching, notices)
