"""A Sharp PC-1500 with its CE-150 plotter, without their ROMs."""

from importlib import import_module
from typing import TYPE_CHECKING

from pc1500 import imports
from pc1500.files import InputError
from pc1500.version import __version__ as __version__

if TYPE_CHECKING:
    from basic.errors import BasicError, Halt
    from pc1500.formats.programs.listing import to_listing
    from pc1500.formats.programs.program import parse_program, read_program
    from pc1500.formats.programs.recorder import FolderRecorder
    from pc1500.machine import Machine, State
    from pc1500.operator.script import run
    from pc1500.render.svg import to_svg

__all__ = [
    "BasicError",
    "FolderRecorder",
    "Halt",
    "InputError",
    "Machine",
    "State",
    "parse_program",
    "read_program",
    "run",
    "to_listing",
    "to_svg",
]

# Imported on first use, so that commands which need no machine do not wait for one.
_LATE = {
    "BasicError": "basic.errors",
    "FolderRecorder": "pc1500.formats.programs.recorder",
    "Halt": "basic.errors",
    "Machine": "pc1500.machine",
    "State": "pc1500.machine",
    "parse_program": "pc1500.formats.programs.program",
    "read_program": "pc1500.formats.programs.program",
    "run": "pc1500.operator.script",
    "to_listing": "pc1500.formats.programs.listing",
    "to_svg": "pc1500.render.svg",
}

imports.install()


def load_ipython_extension(shell: object) -> None:
    """What `%load_ext pc1500` calls."""
    from pc1500.notebook import register

    register(shell)


def __dir__() -> list[str]:
    return sorted({*globals(), *_LATE})  # so that Tab offers the late names too


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(f"module 'pc1500' has no attribute {name!r}")
    return getattr(import_module(_LATE[name]), name)
