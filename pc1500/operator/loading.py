"""Putting a program file into a machine."""

from basic.errors import BasicError
from basic.state.addresses import RESERVED_BYTES
from pc1500.files import InputError
from pc1500.formats.programs.program import read_program
from pc1500.machine import Machine
from pc1500.machine.models import MEMORIES, user_ram


def load_file(machine: Machine, path: str) -> None:
    load_image(machine, read_program(path), path)


def load_image(machine: Machine, image: bytes, name: str, option: str = "--{} {}") -> None:
    """Load a program, or say which module it needs. `option` is how this face's user asks for one."""
    try:
        machine.load(image)
    except BasicError as error:
        advice = _larger_machine(machine, len(image), option)
        raise InputError(f"{error}: {error.cause} with {machine.memory}; {advice}", name) from None


def _larger_machine(machine: Machine, size: int, option: str) -> str:
    for model in (machine.model, "pc1500a"):
        for memory in MEMORIES:
            if size < len(user_ram(memory, model)) - RESERVED_BYTES:
                with_model = f" with {option.format('model', model)}" * (model != machine.model)
                return f"try {option.format('memory', memory)}{with_model}"
    return "no module is large enough"
