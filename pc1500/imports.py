"""Two things that Python's own search for modules would get wrong.

A student's basic.py or programs.py comes before our packages of those names, and would be run in their place.
And a module that was released under one name must still be found there after it has moved.
"""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

NEIGHBOURS = ("basic", "programs")
MOVED = {
    "pc1500.formats.fieldbook": "pc1500.fieldbook.book",
    "pc1500.formats.listing": "pc1500.formats.programs.listing",
    "pc1500.formats.program": "pc1500.formats.programs.program",
    "pc1500.formats.segments": "pc1500.fieldbook.segments",
    "pc1500.formats.table": "pc1500.formats.tables.table",
    "pc1500.formats.tables.fieldbook": "pc1500.fieldbook.book",
    "pc1500.formats.tables.segments": "pc1500.fieldbook.segments",
    "pc1500.formats.text": "pc1500.files.text",
    "pc1500.recorder": "pc1500.formats.programs.recorder",
    "pc1500.tapediff": "pc1500.render.diff",
    "pc1500.verify": "pc1500.papers",
    "pc1500.verify.feng2002": "pc1500.papers.feng2002",
    "pc1500.verify.ma1984": "pc1500.papers.ma1984",
    "pc1500.verify.mend": "pc1500.study.mend",
    "pc1500.verify.study": "pc1500.study",
}

_HOME = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name in NEIGHBOURS:
            return PathFinder.find_spec(name, [_HOME])
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def install() -> None:
    for name in NEIGHBOURS:
        module = sys.modules.get(name)  # if it was imported before us, it is too late to choose
        places = [*getattr(module, "__path__", ())] or [getattr(module, "__file__", None)]
        if places[0] and os.path.realpath(places[0]) != os.path.realpath(os.path.join(_HOME, name)):
            raise ImportError(
                f"{places[0]} is in the way of pc1500's own package {name!r}; give it another name"
                " (and in a notebook, restart the kernel)"
            )
    sys.meta_path.insert(0, _Finder())
