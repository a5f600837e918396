"""The interpreter: it runs statements until one of them needs the operator, and can then be resumed."""

from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

from basic import addresses
from basic.arithmetic import TRAPS, ZERO
from basic.compiler import compile_at, compile_expression, compile_typed
from basic.devices import Devices
from basic.errors import BasicError
from basic.functions import FIRST_SEED
from basic.keywords import token
from basic.lexer import label_of
from basic.memory import Memory
from basic.parser import parse
from basic.program import Position, Program
from basic.site import CLOCK, TYPED, Action, Site, Statement
from basic.stacks import CALL_SIZE, LOOP_SIZE, Stacks
from basic.stops import Asking, Break, Finished, Shown, Stop
from basic.tokens import HEADER, Line, tokenise
from basic.using import NO_MASK, Mask
from basic.values import Value
from basic.variables import Place, Variables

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
        self.memory.ram[addresses.MODE] = addresses.RUN_MODE | addresses.ANGLES["DEGREE"]
        self.memory.ram[addresses.UNLOCKED] = 0xFF
        self.memory.write(addresses.RANDOM_SEED, FIRST_SEED)
        self.erase(user_ram.start + addresses.RESERVED_BYTES)

    # Running

    def run(self, steps: int) -> Outcome:
        """Run at most so many statements."""
        return self._attempt(lambda: self._run(steps))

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

    def _attempt(self, action: Action) -> Outcome:
        try:
            action()
        except Stop as stop:
            return self.suspend(stop)
        except ArithmeticError as trap:
            return self._fail(_as_basic_error(trap))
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

    # What the operator can do

    def command(self, tokens: bytes) -> Outcome:
        """Carry out a typed line. RUN, GOTO and CONT only set the program going."""

        def run() -> None:
            self.position = statement.next
            statement.run()
            if self.position.line == TYPED:
                if self.position.offset:
                    raise Site(self, TYPED, tokens, 0, self.position.offset).error(
                        1, "type one statement at a time"
                    )
                raise Finished

        statement = self.current = compile_typed(self, tokens)
        return self._attempt(run)

    def answer(self, text: bytes) -> Outcome:
        """Give INPUT its line. After an error in it, the question stands."""
        assert self.suspended and isinstance(self.suspended.stop, Asking)
        question, statement, position = self.suspended.stop, *self.suspended[1:]

        def run() -> None:
            value = self._typed_value(text, question.place)
            if value is not None:
                self.store(question.place, value)
            self.suspended, self.current = None, statement
            self.position = question.next_line if value is None else position
            if value is not None:
                question.then()

        return self._attempt(run)

    def start_at_label(self, label: bytes, typed: bytes, shown: Value | None) -> Outcome:
        """A DEF key. AREAD, after the label, takes what was typed or shown before it."""

        def run() -> None:
            self.abandon()
            line = self.program.find(label)
            tokens, self.position = self.program.tokens(line), Position(line)
            if tokens.startswith(token("AREAD"), start := label_of(tokens)[1]):
                self.current = self.statement_at(self.position)
                tree: Any = parse(tokens, start).tree
                place = Site(self, line, tokens, start, start).place(tree.children[0])()
                value = self._typed_value(typed, place) if shown is None else shown
                self.current = self.statement_at(self.position)
                self.store(place, (b"" if "$" in place.name else ZERO) if value is None else value)
                self.current = self.current._replace(line_number=None)

        self.current = self.current._replace(line_number=None, tokens=b"", start=0)
        return self._attempt(run)

    def _typed_value(self, text: bytes, place: Place) -> Value | None:
        """What a typed line means for this variable: its text, or the value of its expression."""
        tokens = tokenise(text, in_string="$" in place.name)
        self.current = self.current._replace(line_number=None, tokens=tokens, start=0)
        if not tokens:
            return None
        if "$" not in place.name:
            return self.evaluate(tokens)
        value, _, rest = tokens.partition(b'"')
        if rest:
            raise BasicError(1, "type the text without quotes")
        return value

    def evaluate(self, tokens: bytes) -> Value:
        """The value of a whole expression."""
        value, end = compile_expression(self, tokens, 0)
        try:
            result = value()
        except ArithmeticError as trap:
            raise _as_basic_error(trap) from None
        Site(self, TYPED, tokens, 0, end).check_end()
        return result

    def suspend(self, stop: Stop) -> Stop:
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

    def resume(self) -> None:
        assert self.suspended
        stop, statement, self.position = self.suspended
        self.suspended = None
        if not isinstance(stop, Break):
            self.current = statement
        if isinstance(stop, Asking):
            raise Asking(b"?", False, stop.place, stop.then, stop.next_line)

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
        self._statements.clear()
        self._expressions.clear()
        if self.program.end >= self.variables.start:
            self.variables.drop_main()

    # Memory

    @property
    def mask(self) -> Mask:
        return Mask(*self.memory.ram[addresses.MASK : addresses.MASK + 4])

    @mask.setter
    def mask(self, mask: Mask) -> None:
        self.memory.ram[addresses.MASK : addresses.MASK + 4] = mask

    def store(self, place: Place, value: Value) -> None:
        if place is not CLOCK:
            return self.variables.store(place, value)
        if isinstance(value, bytes):
            raise BasicError(7)
        digits = f"{value.copy_abs():.110f}".replace(".", "")[:-106].zfill(10)
        if digits == "0" * 10:  # the machine stops shifting at the first digit: 5E-7 is five seconds
            digits = f"{value.as_tuple().digits[0]:010}"
        if len(digits) > 10 or digits[:2] > "12":
            raise BasicError(23)
        return self.devices.clock.set(digits)

    def peek(self, address: int) -> int:
        address = _unmirrored(address)
        if (byte := self.devices.bus.peek(address)) is not None:
            return byte
        if addresses.FOR_POINTER <= address <= addresses.PREVIOUS_LINE + 1:
            self._publish()
        return self.memory.read(address, 1)[0] if self.memory.is_ram(address) else 0xFF

    def poke(self, address: int, value: int) -> None:
        address = _unmirrored(address)
        self.devices.bus.poke(address, value)
        if not self.memory.is_ram(address):
            return
        self.memory.write(address, bytes([value]))
        is_pointer = addresses.RAM_END_PAGE <= address <= addresses.PROGRAM_END + 1
        if is_pointer or self.program.start <= address <= self.program.end:
            self._statements.clear()
            self._expressions.clear()
        if (
            is_pointer
            or address - addresses.VARIABLES_START in (0, 1)
            or self.variables.start <= address < self.memory.top
        ):
            self.variables.reread()

    def _publish(self) -> None:
        """Write out the pointers that are otherwise kept as attributes."""
        memory = self.memory
        memory.ram[addresses.FOR_POINTER] = 0x38 + LOOP_SIZE * len(self.stacks.loops)
        memory.ram[addresses.GOSUB_POINTER] = 0xFF - CALL_SIZE * len(self.stacks.calls)
        memory.set_word(addresses.CURRENT_LINE, self.current.line_number or 0)
        memory.set_word(addresses.PREVIOUS_LINE, self.previous_line)
        if self.current.line_number is not None:
            memory.set_word(addresses.CURRENT_PROGRAM, self.program.start_of(self.position.line))


def _unmirrored(address: int) -> int:
    """System RAM is only partly decoded, so it answers at several addresses."""
    if 0x7000 <= address < 0x7600:
        return 0x7600 | address & 0x1FF
    return address - 0x400 if 0x7C00 <= address < 0x8000 else address


def _as_basic_error(trap: ArithmeticError) -> BasicError:
    return BasicError(next((number for kind, number in TRAPS.items() if isinstance(trap, kind)), 39))
