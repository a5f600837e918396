"""The two models, with the RAM modules and the versions of the ROM that each can have."""

from typing import NamedTuple

from basic.state.addresses import SYSTEM_RAM

ROMS = ("a03", "a04")

# User RAM with no module, and with the CE-151, CE-155 and CE-161. Each is named as on the PC-1500.
MEMORIES = {
    "2K": range(0x4000, 0x4800),
    "4K": range(0x4000, 0x5800),
    "8K": range(0x3800, 0x6000),
    "16K": range(0x0000, 0x4800),
}


class Model(NamedTuple):
    more_user_ram: int  # bytes, whatever the module
    system_ram: range
    only_rom: str | None


MODELS = {
    "pc1500": Model(0, SYSTEM_RAM, None),
    "pc1500a": Model(0x1000, range(SYSTEM_RAM.start, 0x8000), "a04"),
}


def user_ram(memory: str, model: str = "pc1500") -> range:
    """The addresses for the RESERVE keys, the program and its variables."""
    ram = MEMORIES[memory]
    return range(ram.start, ram.stop + MODELS[model].more_user_ram)


def rom_of(model: str, asked: str) -> str:
    return MODELS[model].only_rom or asked
