"""The interpreter: it runs statements until one of them needs the operator, and can then be resumed."""

from collections.abc import Callable
from typing import NamedTuple, NoReturn

from basic.compiler.lines import compile_at, compile_expression
from basic.compiler.site import CLOCK, TYPED, Action, Statement
from basic.devices.protocols import Devices
from basic.errors import BasicError
from basic.numbers.arithmetic import TRAPS
from basic.numbers.functions import FIRST_SEED
from basic.numbers.using import NO_MASK, Mask
from basic.numbers.values import Value, clock_digits
from basic.state import addresses
from basic.state.memory import Memory
from basic.state.program import Position, Program
from basic.state.stacks import Stacks
from basic.state.stops import Asking, Break, Finished, Shown, Stop
from basic.state.variables import Place, Variables
from basic.syntax.tokens import HEADER, Line

Outcome = Stop | BasicError | None  # None: still running


class Suspension(NamedTuple):
    """A program that CONT can take up again."""

    stop: Stop
    statement: Statement
    position: Position


class Interpreter:
    def __init__(self, user_ram: range, devices: Devices, rom: str = "a03") -> None:
        self.devices: Devices = devices
        self.rom: str = rom
        self.memory = Memory(user_ram)
        self.program = Program(self.memory)
        self.variables = Variables(self.memory)
        self.stacks = Stacks()
        self.position = Position(TYPED)  # of the statement that runs next
        self.current = Statement(self.finish, self.position, None, b"", 0, 0, 0)
        self.suspended: Suspension | None = None
        self.previous_line = 0
        self.string_buffer_used = 0
        self.steps = 0
        self.cycles = 0
        self._statements: dict[Position, Statement] = {}
        self._expressions: dict[tuple[int, int], tuple[Callable[[], Value], int]] = {}
        for address, byte in addresses.AFTER_RESET.items():
            self.memory.ram[address] = byte
        self.memory.write(addresses.RANDOM_SEED, FIRST_SEED)
        self.erase(user_ram.start + addresses.RESERVED_BYTES)

    # Running

    def run(self, steps: int) -> Outcome:
        """Run at most so many statements."""
        return self.attempt(lambda: self._run(steps))

    def _run(self, steps: int) -> None:
        statements, ram = self._statements, self.memory.ram
        for _ in range(steps):
            if ram[addresses.TRACING]:
                self._trace()
            statement = self.current = statements.get(self.position) or self.statement_at(self.position)
            self.position = statement.next
            self.steps += 1
            self.cycles += statement.cycles
            statement.run()
            self.previous_line = statement.line_number or 0

    def statement_at(self, position: Position) -> Statement:
        if position not in self._statements:
            self._statements[position] = compile_at(self, position)
        return self._statements[position]

    def expression_at(self, line: int, offset: int) -> tuple[Callable[[], Value], int]:
        """An item of DATA or ON, and where it ends."""
        if (line, offset) not in self._expressions:
            self._expressions[line, offset] = compile_expression(self, self.program.tokens(line), offset)
        return self._expressions[line, offset]

    def _trace(self) -> None:
        """TRON stops after each line, and after each jump."""
        last = self.current
        if last.line_number is not None and (self.position != last.next or not self.position.offset):
            raise Break(traced=True)

    def attempt(self, action: Action) -> Outcome:
        """Do something on behalf of `current`, and turn what it raises into an outcome."""
        try:
            action()
        except Stop as stop:
            return self._suspend(stop)
        except ArithmeticError as trap:
            return self._fail(as_basic_error(trap))
        except BasicError as error:
            return self._fail(error)
        return None

    def _fail(self, error: BasicError) -> Outcome:
        statement, memory = self.current, self.memory
        error.line, error.source = statement.line_number, statement.tokens
        error.column = statement.start if error.column is None else error.column
        memory.ram[addresses.ERROR_NUMBER] = error.number
        if error.line is None:
            return error
        memory.set_word(addresses.ERROR_LINE, error.line)
        handler = memory.word(addresses.ERROR_HANDLER)
        if error.number == 1 or handler & addresses.NO_HANDLER:
            return error
        self.position, self.previous_line = Position(handler - HEADER), error.line
        return None

    # Stopping and going on

    def _suspend(self, stop: Stop) -> Stop:
        """Remember where the program stopped. What a typed command does leaves that alone."""
        if self.current.line_number is not None and isinstance(stop, Break | Shown | Asking):
            self.suspended = Suspension(stop, self.current, self.position)
            self.previous_line = self.current.line_number
        return stop

    def interrupt(self) -> Stop:
        """The BREAK key, between two statements."""
        self.suspended = Suspension(stop := Break(), self.current, self.position)
        self.previous_line = self.current.line_number or self.statement_at(self.position).line_number or 0
        return stop

    def resume(self) -> Stop:
        """Go on from where the program stopped, and say why it had."""
        assert self.suspended
        stop, statement, self.position = self.suspended
        self.suspended = None
        if not isinstance(stop, Break):
            self.current = statement
        return stop

    def finish(self) -> NoReturn:
        self.memory.set_word(addresses.ERROR_HANDLER, addresses.NO_HANDLER)
        self.abandon()
        raise Finished

    def abandon(self) -> None:
        """Give up the stopped program, with its loops and calls."""
        self.suspended = None
        self.stacks.reset()

    def reset(self, first_line: int) -> None:
        """What RUN and every edit do: back to the first DATA, and no WAIT, USING, cursor or ON ERROR."""
        self.abandon()
        self.rewind_data(first_line)
        self.mask, self.previous_line = NO_MASK, 0
        self.memory.ram[addresses.ERROR_NUMBER] = 0
        self.memory.write(addresses.WAIT_KIND, bytes(14))
        self.memory.set_word(addresses.ERROR_LINE, 0)
        self.memory.set_word(addresses.ERROR_HANDLER, addresses.NO_HANDLER)

    def rewind_data(self, line: int) -> None:
        self.memory.set_word(addresses.DATA_POINTER, line + HEADER | addresses.AT_LINE_START)

    # Changing the program

    def enter(self, line: Line) -> None:
        self.reset(self.program.start)
        self.program.enter(line)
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
        self._statements.clear()
        self._expressions.clear()

    # Settings and variables

    @property
    def mask(self) -> Mask:
        return Mask(*self.memory.ram[addresses.MASK : addresses.MASK + 4])

    @mask.setter
    def mask(self, mask: Mask) -> None:
        self.memory.ram[addresses.MASK : addresses.MASK + 4] = mask

    def store(self, place: Place, value: Value) -> None:
        if place is CLOCK:
            self.devices.clock.set(clock_digits(value))
        else:
            self.variables.store(place, value)


def as_basic_error(trap: ArithmeticError) -> BasicError:
    return BasicError(next((number for kind, number in TRAPS.items() if isinstance(trap, kind)), 39))
