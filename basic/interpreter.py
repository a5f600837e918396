"""The interpreter: it runs statements until one of them needs the operator, and can then be resumed."""

from itertools import repeat

from basic.compiler.lines import compile_at
from basic.errors import BasicError
from basic.numbers.arithmetic import as_basic_error, in_twelve_digits
from basic.state import addresses
from basic.state.program import Position
from basic.state.routine import IN_ROUTINE, KeyWanted
from basic.state.state import State, Suspension
from basic.state.statement import Action, Statement
from basic.state.stops import Asking, Break, Shown, Stop

Outcome = Stop | BasicError | None  # None: still running


class Interpreter(State):
    """The state, and the loop that runs statements on it. The statements themselves see only the State."""

    steps = 0  # statements run so far

    def run(self, steps: int) -> Outcome:
        """Run at most so many statements."""
        return self.attempt(lambda: self._run(steps))

    def _run(self, steps: int) -> None:
        statements, ram, tracing = self.compiled_statements, self.memory.ram, addresses.TRACING
        for _ in repeat(None, steps):
            if ram[tracing]:
                self._trace()
            try:
                self.current = statement = statements[self.position]
            except KeyError:
                self.current = statement = self.statement_at(self.position)
            self.position = statement.next
            self.steps += 1
            self.cycles += statement.cycles
            run = statement.run  # or Python would first look for a method
            run()
            self.previous_line = statement.line_number or 0

    def statement_at(self, position: Position) -> Statement:
        if position.offset == IN_ROUTINE and self.routine:
            return self.routine
        if position not in self.compiled_statements:
            self.compiled_statements[position] = compile_at(self, position)
        return self.compiled_statements[position]

    def _trace(self) -> None:
        """TRON stops after each line, and after each jump."""
        last = self.current
        if last.line_number is not None and (self.position != last.next or not self.position.offset):
            raise Break(traced=True)

    def attempt(self, action: Action) -> Outcome:
        """Do something on behalf of `current`, and turn what it raises into an outcome."""
        try:
            in_twelve_digits(action)
        except Stop as stop:
            return self._suspend(stop)
        except ArithmeticError as trap:
            return self._fail(as_basic_error(trap))
        except BasicError as error:
            return self._fail(error)
        return None

    def _fail(self, error: BasicError) -> Outcome:
        """Note where the error happened. ON ERROR GOTO catches any in a program but ERROR 1."""
        statement, memory = self.current, self.memory
        error.line, error.source = statement.line_number, statement.tokens
        error.column = statement.start if error.column is None else error.column
        memory.ram[addresses.ERROR_NUMBER] = error.number
        if error.line is None:
            return error
        memory.set_word(addresses.ERROR_LINE, error.line)
        if error.number == 1 or (handler := self.handler.line) is None:
            return error
        self.position, self.previous_line = Position(handler), error.line
        return None

    def _suspend(self, stop: Stop) -> Stop:
        """Remember where the program stopped. What a typed command does leaves that alone."""
        in_program = self.current.line_number is not None
        if isinstance(stop, KeyWanted) or (in_program and isinstance(stop, Break | Shown | Asking)):
            self.suspended = Suspension(stop, self.current, self.position)
            self.previous_line = self.current.line_number or 0
        return stop

    def interrupt(self) -> Stop:
        """The BREAK key, between two statements."""
        self.suspended = Suspension(stop := Break(), self.current, self.position)
        self.previous_line = self.current.line_number or self.statement_at(self.position).line_number or 0
        return stop
