"""A Sharp PC-1500 with its CE-150 plotter, without their ROMs."""

from importlib import import_module
from typing import TYPE_CHECKING

from basic.errors import BasicError, Halt
from pc1500.files import InputError

if TYPE_CHECKING:
    from pc1500.formats.program import read_program
    from pc1500.machine import Machine, State

__all__ = ["BasicError", "Halt", "InputError", "Machine", "State", "read_program"]

# Imported on first use, so that commands which need no machine do not wait for one.
_LATE = {"Machine": "pc1500.machine", "State": "pc1500.machine", "read_program": "pc1500.formats.program"}


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(f"module 'pc1500' has no attribute {name!r}")
    return getattr(import_module(_LATE[name]), name)
