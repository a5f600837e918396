"""The whole state of the machine's BASIC. Statements change it; the loop that runs them is elsewhere."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, NoReturn

from basic.devices.protocols import Devices
from basic.numbers.functions import FIRST_SEED, AngleUnit
from basic.numbers.using import NO_MASK, Mask
from basic.numbers.values import Value, clock_digits
from basic.state import addresses
from basic.state.memory import Memory
from basic.state.pointers import DataPointer, ErrorHandler
from basic.state.program import Position, Program
from basic.state.stacks import Stacks
from basic.state.statement import TYPED, Statement
from basic.state.stops import Break, Finished, Stop
from basic.state.string_buffer import StringBuffer
from basic.state.unkept import Area, Use
from basic.state.variables import Place, Variables
from basic.syntax.tokens import Line

CLOCK = Place("TIME", None, 0)  # TIME is assigned like a variable
_ANGLE_UNITS = [AngleUnit.RADIAN] * 8  # by the three annunciator bits, so that POKE can change the unit too
for _name, _bits in addresses.ANGLES.items():
    _ANGLE_UNITS[_bits] = AngleUnit[_name]
_mask_of = lru_cache(Mask)  # each printed item asks for it


class Suspension(NamedTuple):
    """A program that CONT can take up again."""

    stop: Stop
    statement: Statement
    position: Position


class State:
    def __init__(self, user_ram: range, devices: Devices, rom: str = "a03") -> None:
        self.devices = devices
        self.rom = rom

        # What the machine holds
        self.memory = Memory(user_ram)
        self.program = Program(self.memory)
        self.variables = Variables(self.memory)
        self.stacks = Stacks()
        self.strings = StringBuffer()
        self.data = DataPointer(self.memory, self.program)
        self.handler = ErrorHandler(self.memory)

        # How far it has come
        self.position = Position(TYPED)  # of the statement that runs next
        self.current = Statement(self.finish, self.position, None, b"", 0, 0, 0)
        self.suspended: Suspension | None = None
        self.routine: Statement | None = None  # the rest of the last CALL
        self.previous_line = 0
        self.found: Position | None = None  # the line last searched for
        self.cycles = 0  # of the real machine's processor

        # For whoever looks on
        self.unkept: dict[Area, Use] = {}  # the first use of each part of system RAM that is not emulated
        self.on_item: Callable[[Value], object] | None = None  # given each item of PRINT, PAUSE and LPRINT

        # What has been compiled. It is kept here because a statement may change the program.
        self.compiled_statements: dict[Position, Statement] = {}
        self.compiled_items: dict[int, Callable[[int], Value]] = {}  # of DATA, by the pointer before each

        for address, byte in addresses.AFTER_RESET.items():
            self.memory.ram[address] = byte
        self.memory.write(addresses.RANDOM_SEED, FIRST_SEED)
        self.erase(user_ram.start + addresses.RESERVED_BYTES)

    # Stopping and going on

    def resume(self) -> Stop:
        """Go on from where the program stopped, and say why it had."""
        assert self.suspended
        stop, statement, self.position = self.suspended
        self.suspended = None
        if not isinstance(stop, Break):
            self.current = statement
        return stop

    def finish(self) -> NoReturn:
        """END, or running off the last line."""
        self.handler.line = None
        self.abandon()
        raise Finished

    def abandon(self) -> None:
        """Give up the stopped program, with its loops and calls."""
        self.suspended = None
        self.stacks.reset()

    def reset(self, first_line: int) -> None:
        """What RUN and every edit do: back to the first DATA, and no WAIT, USING, cursor or ON ERROR."""
        self.abandon()
        self.data.rewind(first_line)
        self.mask, self.previous_line = NO_MASK, 0
        self.memory.ram[addresses.ERROR_NUMBER] = 0
        self.memory.write(addresses.DISPLAY_SETTINGS.start, bytes(len(addresses.DISPLAY_SETTINGS)))
        self.memory.set_word(addresses.ERROR_LINE, 0)
        self.handler.line = None

    # Changing the program

    def enter(self, lines: Iterable[Line]) -> None:
        number, place = 0, None
        for line in lines:
            self.reset(self.program.start)
            number, place = line.number, self.program.enter(line, place if line.number > number else None)
            self.program_changed()

    def load(self, image: bytes) -> None:
        """Put an image in place of the program."""
        self.program.replace_from(self.program.start, image)
        self.memory.set_word(addresses.EDITED_PROGRAM, self.program.starts()[-1])
        self.reset(self.program.start)
        self.program_changed()

    def erase(self, start: int) -> None:
        self.program.erase(start)
        self.variables.clear()
        self.reset(start)
        self.program_changed()

    def program_changed(self) -> None:
        """Drop what was compiled, and the variables too if the program has grown into them."""
        self.forget_compiled()
        if self.program.end >= self.variables.start:
            self.variables.drop_main()

    def forget_compiled(self) -> None:
        self.compiled_statements.clear()
        self.compiled_items.clear()

    # Settings and variables

    @property
    def angle_unit(self) -> AngleUnit:
        return _ANGLE_UNITS[self.memory.ram[addresses.MODE] & addresses.ANGLE_BITS]

    @property
    def mask(self) -> Mask:
        return _mask_of(*self.memory.ram[addresses.MASK : addresses.MASK + 4])

    @mask.setter
    def mask(self, mask: Mask) -> None:
        self.memory.ram[addresses.MASK : addresses.MASK + 4] = mask

    def store(self, place: Place, value: Value) -> None:
        if place is CLOCK:
            self.devices.clock.set(clock_digits(value))
        else:
            self.variables.store(place, value)
