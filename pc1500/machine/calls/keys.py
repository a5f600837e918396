"""Stand-ins for the routines that read the keys, sound the beeper and switch the machine off."""

from basic.state import addresses
from basic.state.routine import KeyWanted
from basic.state.timing import CYCLES_PER_TICK
from pc1500.machine.bus import KEY_CODES
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu
from pc1500.machine.ports import BEEPER_PIN, DIRECTION_A, PORT_A, PORT_C, place_of

_USUAL_PITCH, _USUAL_LENGTH = 8, 160


def _drive(cpu: Cpu, lines: int) -> None:
    cpu.ports.poke(DIRECTION_A, lines)
    cpu.ports.poke(PORT_A, 0)


@stand_in(0xE41A, "the keys that are down on the lines in A, as bits of A", 100, ul=0xFF)
def keys_on_lines(cpu: Cpu) -> None:
    _drive(cpu, cpu.a)
    cpu.a = cpu.tested(cpu.read_keys() ^ 0xFF)


@stand_in(0xE418, "the keys that are down on any line, as bits of A", 110, ul=0xFF)
def any_keys(cpu: Cpu) -> None:
    cpu.a = 0xFF
    keys_on_lines(cpu)


@stand_in(0xE42C, "the code of the key that is down, or 0, to A", 1_600, ul=0xFF)
def key_down(cpu: Cpu) -> None:
    key = cpu.ports.keyboard.held_key()
    place = place_of(key) or 0
    _drive(cpu, 1 << place // 8 if key else 0x80)
    cpu.a, cpu.carry = cpu.tested(int.from_bytes(key)), not key
    cpu.x = KEY_CODES[place] if key else 0x80C0


@stand_in(0xE34C, "switch off, and then wait for a key", CYCLES_PER_TICK, carry=False)
@stand_in(0xE33F, "switch off, and then wait for a key", CYCLES_PER_TICK, carry=False)
@stand_in(0xE243, "wait for a key, and put its code in A", CYCLES_PER_TICK, carry=False)
def wait_for_key(cpu: Cpu) -> bool:
    """A machine that has switched itself off comes back with its display as it was, so ON is left out."""
    code = cpu.ports.keyboard.next_key()
    if code is None:
        raise KeyWanted
    cpu.a = code or cpu.a
    return not code


@stand_in(0xE451, "set Z unless BREAK is down", 25, vector=0xA6, zero=True)
def break_key(cpu: Cpu) -> None:
    """BREAK stops a routine from outside, so it is never seen here."""


@stand_in(0xE66F, "beep with pitch UL, for X-256 waves", 150, a=0, zero=True)
def beep(cpu: Cpu) -> None:
    cpu.ports.beeper.beep(cpu.ul, cpu.x - 256)


@stand_in(0xE66B, "beep with pitch UL", 160, a=0, zero=True)
def beep_with_pitch(cpu: Cpu) -> None:
    cpu.x = 256 + _USUAL_LENGTH
    beep(cpu)


@stand_in(0xE669, "beep", 170, a=0, zero=True)
def usual_beep(cpu: Cpu) -> None:
    cpu.ul = _USUAL_PITCH
    beep_with_pitch(cpu)


@stand_in(0xE655, "set C under BEEP OFF", 60, vector=0xA2)
def beep_switch(cpu: Cpu) -> None:
    cpu.carry, pins = bool(cpu.read(addresses.BEEP_OFF) & 1), cpu.ports.peek(PORT_C)
    cpu.ports.poke(PORT_C, cpu.tested(pins & ~BEEPER_PIN if cpu.carry else pins | BEEPER_PIN))
