"""A Sharp PC-1500 with its CE-150 plotter, without their ROMs."""

from basic.errors import BasicError, Halt
from pc1500.files import InputError
from pc1500.formats.program import read_program
from pc1500.machine import Machine, State

__all__ = ["BasicError", "Halt", "InputError", "Machine", "State", "read_program"]
