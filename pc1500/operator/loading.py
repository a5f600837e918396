"""Putting a program file into a machine."""

from basic.errors import BasicError
from basic.state.addresses import RESERVED_BYTES
from pc1500.files import InputError
from pc1500.formats.programs.program import read_program
from pc1500.machine import Machine
from pc1500.machine.board import MEMORIES


def load_file(machine: Machine, path: str, memory: str) -> None:
    """Load a program file, or say which module it needs."""
    image = read_program(path)
    try:
        machine.load(image)
    except BasicError as error:
        fitting = [name for name, ram in MEMORIES.items() if len(image) < len(ram) - RESERVED_BYTES]
        advice = f"try --memory {fitting[0]}" if fitting else "no module is large enough"
        raise InputError(f"{error}: {error.cause} with {memory}; {advice}", path) from None
