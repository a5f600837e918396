"""Putting a program file into a machine."""

from basic.errors import BasicError
from basic.state.addresses import RESERVED_BYTES
from pc1500.files import InputError
from pc1500.formats.programs.program import read_program
from pc1500.machine import Machine
from pc1500.machine.board import MEMORIES


def load_file(machine: Machine, path: str, memory: str) -> None:
    load_image(machine, read_program(path), path, memory)


def load_image(machine: Machine, image: bytes, name: str, memory: str, option: str = "--memory {}") -> None:
    """Load a program, or say which module it needs. `option` is how this face's user asks for one."""
    try:
        machine.load(image)
    except BasicError as error:
        fitting = [name for name, ram in MEMORIES.items() if len(image) < len(ram) - RESERVED_BYTES]
        advice = f"try {option.format(fitting[0])}" if fitting else "no module is large enough"
        raise InputError(f"{error}: {error.cause} with {memory}; {advice}", name) from None
