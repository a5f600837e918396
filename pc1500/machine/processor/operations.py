"""What each instruction does. It is given the registers, with P already past it, and its operands."""

from collections.abc import Callable
from functools import partial

from pc1500.machine.processor.operands import Location
from pc1500.machine.processor.registers import Registers

_VECTOR_PAGE = 0xFF00
_FLAGS = {"C": "carry", "H": "half_carry", "Z": "zero", "V": "overflow"}


def load(cpu: Registers, byte: int) -> None:
    cpu.a, cpu.zero = byte, byte == 0


def load_immediate(cpu: Registers, target: Location, source: Location) -> None:
    target.set(cpu.tested(source.get()) if target.form == "A" else source.get())


def load_and_step(step: int, cpu: Registers, pointer: Location) -> None:
    load(cpu, cpu.read(address := pointer.get()))
    pointer.set(address + step & 0xFFFF)


def store_and_step(step: int, cpu: Registers, pointer: Location) -> None:
    cpu.write(address := pointer.get(), cpu.a)
    pointer.set(address + step & 0xFFFF)


def next_at_x(cpu: Registers) -> int:
    byte, cpu.x = cpu.read(cpu.x), cpu.x + 1 & 0xFFFF
    return byte


def transfer(cpu: Registers) -> None:
    cpu.write(cpu.y, next_at_x(cpu))
    cpu.y = cpu.y + 1 & 0xFFFF


def count(step: int, cpu: Registers, place: Location) -> None:
    """Only a byte sets the flags."""
    place.set(place.get() + step & 0xFFFF if place.is_word else cpu.add(place.get(), step & 0xFF))


def add_decimal(cpu: Registers, first: int, second: int) -> None:
    """Two digits to a byte. Each digit comes with 6 too much, which it keeps only if it has carried."""
    total = cpu.add(first & 0xFF, second, cpu.carry)
    cpu.a = total - (0 if cpu.carry else 0x60) - (0 if cpu.half_carry else 0x06) & 0xFF


def shift_right(cpu: Registers, top: bool) -> None:
    cpu.carry, cpu.overflow = bool(cpu.a & 1), False
    load(cpu, top << 7 | cpu.a >> 1)
    cpu.half_carry = bool(cpu.a & 0x08)


def rotate_digits(is_left: bool, cpu: Registers, place: Location) -> None:
    """A takes the whole byte, so that its spare digit goes on into the next one."""
    byte = place.get()
    place.set((byte << 4 | cpu.a >> 4 if is_left else cpu.a << 4 | byte >> 4) & 0xFF)
    cpu.a = byte


def branch_if(flag: str, wanted: bool, cpu: Registers, target: Location) -> None:
    if getattr(cpu, flag) == wanted:
        cpu.p = target.get()
        cpu.cycles += 3 if target.form == "-i" else 2


def loop(cpu: Registers, counter: Location, target: Location) -> None:
    counter.set((remaining := counter.get()) - 1 & 0xFF)
    if remaining:
        cpu.p = target.get()
        cpu.cycles += 3


def call(cpu: Registers, address: int) -> None:
    cpu.push_word(cpu.p)
    cpu.p = address


def call_vector(cpu: Registers, vector: Location) -> None:
    entry = _VECTOR_PAGE + vector.get()
    call(cpu, cpu.read(entry) << 8 | cpu.read(entry + 1 & 0xFFFF))
    cpu.zero = False


def call_vector_if(flag: str, wanted: bool, cpu: Registers, vector: Location) -> None:
    if getattr(cpu, flag) == wanted:
        call_vector(cpu, vector)
        cpu.cycles += 13


def return_from_interrupt(cpu: Registers) -> None:
    cpu.p = cpu.pop_word()
    cpu.t = cpu.pop()


def setting(name: str, value: bool) -> Callable[[Registers], None]:
    return lambda cpu: setattr(cpu, name, value)


OPERATIONS: dict[str, Callable[..., object]] = {
    "LDA": lambda cpu, source: load(cpu, source.get()),
    "STA": lambda cpu, target: target.set(cpu.a),
    "LDI": load_immediate,
    "LIN": partial(load_and_step, 1),
    "LDE": partial(load_and_step, -1),
    "SIN": partial(store_and_step, 1),
    "SDE": partial(store_and_step, -1),
    "LDX": lambda cpu, source: setattr(cpu, "x", source.get()),
    "STX": lambda cpu, target: target.set(cpu.x),
    "PSH": lambda cpu, source: (cpu.push_word if source.is_word else cpu.push)(source.get()),
    "POP": lambda cpu, target: target.set(cpu.pop_word() if target.is_word else cpu.tested(cpu.pop())),
    "ATT": lambda cpu: setattr(cpu, "t", cpu.a),
    "TTA": lambda cpu: load(cpu, cpu.t),
    "TIN": transfer,
    "ADC": lambda cpu, source: load(cpu, cpu.add(cpu.a, source.get(), cpu.carry)),
    "SBC": lambda cpu, source: load(cpu, cpu.subtract(cpu.a, source.get(), cpu.carry)),
    # Only the accumulator's form takes the carry in.
    "ADI": lambda cpu, place, i: place.set(cpu.add(place.get(), i.get(), cpu.carry and place.form == "A")),
    "SBI": lambda cpu, place, i: place.set(cpu.subtract(place.get(), i.get(), cpu.carry)),
    "INC": partial(count, 1),
    "DEC": partial(count, -1),
    "DCA": lambda cpu, source: add_decimal(cpu, cpu.a + 0x66, source.get()),
    "DCS": lambda cpu, source: add_decimal(cpu, cpu.a, source.get() ^ 0xFF),
    "ADR": lambda cpu, place: place.set(place.get() + cpu.a & 0xFFFF),
    "CPA": lambda cpu, source: cpu.subtract(cpu.a, source.get()),
    "CPI": lambda cpu, place, i: cpu.subtract(place.get(), i.get()),
    "CIN": lambda cpu: cpu.subtract(cpu.a, next_at_x(cpu)),
    "BIT": lambda cpu, source: cpu.tested(cpu.a & source.get()),
    "BII": lambda cpu, place, i: cpu.tested(place.get() & i.get()),
    "AND": lambda cpu, source: load(cpu, cpu.a & source.get()),
    "ORA": lambda cpu, source: load(cpu, cpu.a | source.get()),
    "EOR": lambda cpu, source: load(cpu, cpu.a ^ source.get()),
    "EAI": lambda cpu, i: load(cpu, cpu.a ^ i.get()),
    "ANI": lambda cpu, place, i: place.set(cpu.tested(place.get() & i.get())),
    "ORI": lambda cpu, place, i: place.set(cpu.tested(place.get() | i.get())),
    "ROL": lambda cpu: load(cpu, cpu.add(cpu.a, cpu.a, cpu.carry)),
    "SHL": lambda cpu: load(cpu, cpu.add(cpu.a, cpu.a)),
    "ROR": lambda cpu: shift_right(cpu, cpu.carry),
    "SHR": lambda cpu: shift_right(cpu, False),
    "DRL": partial(rotate_digits, True),
    "DRR": partial(rotate_digits, False),
    "AEX": lambda cpu: setattr(cpu, "a", (cpu.a << 4 | cpu.a >> 4) & 0xFF),
    "JMP": lambda cpu, target: setattr(cpu, "p", target.get()),
    "BCH": lambda cpu, target: setattr(cpu, "p", target.get()),
    "LOP": loop,
    "SJP": lambda cpu, target: call(cpu, target.get()),
    "VEJ": call_vector,
    "VMJ": call_vector,
    "RTN": lambda cpu: setattr(cpu, "p", cpu.pop_word()),
    "RTI": return_from_interrupt,
    "SEC": setting("carry", True),
    "REC": setting("carry", False),
    "SIE": setting("interrupts", True),
    "RIE": setting("interrupts", False),
    "SPU": setting("pu", True),
    "RPU": setting("pu", False),
    "SPV": setting("pv", True),
    "RPV": setting("pv", False),
    "OFF": setting("is_off", True),
    "ITA": lambda cpu: load(cpu, cpu.read_keys()),
}
for _letter, _flag in _FLAGS.items():
    for _state, _wanted in (("S", True), ("R", False)):
        OPERATIONS[f"B{_letter}{_state}"] = partial(branch_if, _flag, _wanted)
        OPERATIONS[f"V{_letter}{_state}"] = partial(call_vector_if, _flag, _wanted)
# The timer, the output pins and the display's drive are not emulated, and HLT does not wait for an interrupt.
OPERATIONS |= dict.fromkeys(("NOP", "AM0", "AM1", "CDV", "ATP", "SDP", "RDP", "HLT"), lambda cpu: None)
