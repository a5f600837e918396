"""Machine code from a file of its own, put into a machine's memory."""

import io

from basic.devices.cassette import MACHINE_CODE
from basic.state.peek import poke, unmirrored
from pc1500.files import InputError, read_bytes
from pc1500.formats.programs.image import from_ce158, has_ce158_header
from pc1500.formats.programs.program import is_wav
from pc1500.machine import Machine
from pc1500.machine.models import MODELS
from pc1500.notice import Cure

ADDRESSES = 0x10000
FILE_LIMIT = 100_000_000  # it may be a recording


def load_code(machine: Machine, path: str, address: int | None = None) -> None:
    """Bare bytes need an `address`. A CE-158 file or a WAV has its own, unless another is given."""
    code, own_address = _read(path)
    if (start := own_address if address is None else address) is None:
        raise InputError(f"does not say where it belongs; add the address, as in '{path}@&5000'", path)
    if not 0 < len(code) <= ADDRESSES - start:
        raise InputError(f"holds {len(code):,} bytes, which cannot be loaded at &{start:04X}", path)
    basic, span = machine.basic, range(start, start + len(code))
    where = f"would lie at &{span[0]:04X} to &{span[-1]:04X}"
    if span[-1] in MODELS["pc1500a"].system_ram and span[-1] not in basic.memory.system_ram:
        cause = f"{where}, where a PC-1500 only repeats its system RAM"
        raise InputError(cause, path, cure=Cure("{} has room there", "model=pc1500a"))
    if not all(basic.memory.is_ram(unmirrored(basic.memory, each)) for each in span):
        ram = basic.memory.user_ram
        cause = f"{where}, but the RAM of {machine.memory} is at &{ram[0]:04X} to &{ram[-1]:04X}"
        raise InputError(cause, path, cure=Cure("choose another address, or another {}", "memory"))
    if span[0] <= basic.program.end and basic.program.start <= span[-1]:
        cure = Cure("move the program above it with {}", f"new='&{span.stop:04X}'")
        raise InputError(f"{where}, on top of the BASIC program", path, cure=cure)
    for each, byte in zip(span, code, strict=True):
        poke(basic, each, byte)


def _read(path: str) -> tuple[bytes, int | None]:
    data = read_bytes(path, FILE_LIMIT, "file of machine code")
    if is_wav(data):
        from pc1500.formats.programs.cassette import read_cassette

        files = read_cassette(io.BytesIO(data), path)
    elif has_ce158_header(data):
        files = [from_ce158(data, path)]
    else:
        return data, None
    file = next((file for file in files if file.kind == MACHINE_CODE), files[0])
    if file.kind != MACHINE_CODE or file.fault:
        raise InputError(f"holds the {file.title()}: {file.fault or 'that is no machine code'}", path)
    return file.data, file.start
