"""Putting a program file into a machine."""

import os
from typing import NamedTuple

from basic.devices.cassette import MACHINE_CODE, TapeFile
from basic.errors import BasicError
from basic.state.addresses import MODULE_HEADER, RESERVED_BYTES
from pc1500.files import InputError
from pc1500.formats.programs.listing import tell
from pc1500.formats.programs.module import Module, module_in
from pc1500.formats.programs.program import choose, program_image, read_files
from pc1500.machine import Machine
from pc1500.machine.models import MEMORIES, user_ram
from pc1500.notice import Notice, Notify, Place
from pc1500.operator.events import FLAG
from pc1500.operator.keys import key_codes

_MODULE_MEMORY = "16K"  # which has RAM at all the addresses of a ROM module


class Loadable(NamedTuple):
    name: str
    image: bytes
    module: Module | None = None  # that the program came from

    @property
    def memory(self) -> str:
        """For a user who has not named any."""
        return _MODULE_MEMORY if self.module else "8K"


def loadable(files: list[TapeFile], name: str, note: Notify = tell) -> Loadable:
    image = program_image(choose(files, name, note), name, note)
    modules = (module_in(file.data, name) for file in files if file.kind == MACHINE_CODE and not file.fault)
    return Loadable(name, image, next((each for each in modules if each and each.image == image), None))


def read_loadable(path: str | os.PathLike[str], note: Notify = tell) -> Loadable:
    return loadable(read_files(path, note), os.fspath(path), note)


def prepare(
    machine: Machine,
    program: Loadable | None,
    new: int | None = None,
    reserve: str | os.PathLike[str] | None = None,
    inkey: str = "",
    option: str = FLAG,
    note: Notify = tell,
) -> None:
    """What an owner does before RUN: NEW with an address, then the program and the RESERVE keys."""
    if new is not None:
        try:
            machine.new(new)
        except BasicError as error:
            raise InputError(f"NEW &{new:X} gives {error}: {error.cause}") from None
    if program:
        load(machine, program, option, note)
    if reserve:
        from pc1500.formats.programs.reserve import read_reserve

        machine.reserve.area = read_reserve(os.fspath(reserve))
    machine.keyboard.queue.extend(key_codes(inkey))


def load(machine: Machine, program: Loadable, option: str = FLAG, note: Notify = tell) -> None:
    """Load a program, or say which memory it needs. A module's other bytes come with it if they can."""
    if (module := program.module) and module.address in machine.basic.memory.user_ram:
        machine.basic.erase(module.address + module.offset)
        machine.basic.memory.write(module.address, module.data)
    elif module:
        whole = option.format("memory", _MODULE_MEMORY)
        text = f"only the BASIC is loaded; {whole} has room for the module's machine code"
        note(Notice(text, kind="module", place=Place(program.name)))
    if module and module.offset >= RESERVED_BYTES:
        machine.reserve.area = module.data[MODULE_HEADER:]
    try:
        machine.load(program.image)
    except BasicError as error:
        advice = _larger_machine(machine, len(program.image), option)
        raise InputError(f"{error}: {error.cause} with {machine.memory}; {advice}", program.name) from None


def _larger_machine(machine: Machine, size: int, option: str) -> str:
    if size < len(machine.basic.memory.user_ram) - RESERVED_BYTES:
        return "it would fit at a lower address"
    for model in (machine.model, "pc1500a"):
        for memory in MEMORIES:
            if size < len(user_ram(memory, model)) - RESERVED_BYTES:
                with_model = f" with {option.format('model', model)}" if model != machine.model else ""
                return f"try {option.format('memory', memory)}{with_model}"
    return "no module is large enough"
