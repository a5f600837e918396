"""A step as Python statements."""

from collections.abc import Callable

from basic.errors import BasicError
from basic.state.variables import STRING_SIZE
from pc1500.port import output
from pc1500.port.blocks import Block, Line
from pc1500.port.conditions import Binding
from pc1500.port.expressions import Expressions, call
from pc1500.port.nesting import Node
from pc1500.port.program import Program
from pc1500.port.quoting import literal
from pc1500.port.runtime.memory import INDICATORS
from pc1500.port.scope import keeps_value
from pc1500.port.steps import Step
from pc1500.port.targets import label
from pc1500.port.terms import Term

_SAME_NAME = "beep cls color csize cursor gcursor glcursor lcursor rotate sorgn stop wait"
_CALLS = {word: word for word in _SAME_NAME.split()}
_CALLS |= {"lf": "feed", "text": "text_mode", "graph": "graph_mode", "random": "randomise"}
_KEYWORDS = {"poke_port": "POKE#", "print_tape": "PRINT #", "input_tape": "INPUT #", "setting": "TRON"}
_LARGEST_LIMIT = 32767


class Statement:
    """Most methods are named after the word of the step that they write."""

    def __init__(self, program: Program, step: Step) -> None:
        self._program, self._step = program, step
        self._names, self._scope, self._control = program.names, program.scope, program.control
        self.python = Expressions(program, step.line, step)

    def block(self) -> Block:
        """Raises the BasicError that the statement is sure to give."""
        step, word = self._step, self._step.word.rstrip("_")
        if step.error:
            return self.raising(step.error)
        if word in _CALLS:
            return [Line(call(_CALLS[word], *map(self.python.number, step.values)), step)]
        if word in output.WRITERS:
            return [Line(text, step) for text in output.WRITERS[word](self.python, step.node)]
        write: Callable[[], Block | str] = getattr(self, f"_write_{word}", self._not_ported)
        written = write()
        return [Line(written, step, ends=not step.next)] if isinstance(written, str) else written

    def raising(self, error: BasicError) -> Block:
        step = self._step
        if step.word == "unforeseen":
            self.python.not_ported("a computed jump to a line that is not in a table")
            return [Line('raise NotPorted("a computed jump to this line is not ported")', step, ends=True)]
        if step.word not in ("return_", "missing"):
            text = f"ERROR {error.number} on the machine, and so in the port: {error.cause}"
            self._program.note(text, "error", step.line)
        return [Line(f"raise BasicError({error.number}, {literal(error.cause)})", step, ends=True)]

    def loop(self) -> Node:
        """The head of a `for`, which goes over a `range` if the limits are written out."""
        step, is_a03 = self._step, self._program.rom == "a03"
        is_used = self._scope.is_wanted(step.targets[0].text, step.next[0])
        first, last, by = [*(term.number for term in step.values), 1][:3]
        values = call(
            "through", *map(self.python.text, step.values), *([] if is_a03 else ["overshoot=False"])
        )
        if first is not None and last is not None and by and not first % 1 and abs(last) <= _LARGEST_LIMIT:
            start, by = int(first), int(by)
            if by:
                strides = -((start - int(last)) // by) if is_a03 else (int(last) - start) // by
                stop = start + max(0, strides) * by + (1 if by > 0 else -1)
                shown = (
                    [start, stop, by] if by != 1 else [start, stop] if start and is_used else [stop - start]
                )
                values = call("range", *map(str, shown))
        return Node("for", step, counter=self.python.text(step.targets[0]) if is_used else "_", values=values)

    def _not_ported(self, what: str = "") -> Block:
        step = self._step
        what = what or _KEYWORDS.get(step.word, step.word.partition("_")[0].upper())
        text = self.python.not_ported(what, *step.values)
        return [
            Line(
                text,
                step,
                ", ".join(self.python.text(each) for each in step.targets if each.args or each.text),
            )
        ]

    def _listed(self, names: list[str]) -> str:
        return ", ".join(map(self._names.variable, names))

    # Variables

    def _set(self, target: Term, text: str, binding: Binding = Binding.ATOM) -> Block:
        if target.op == "TIME":
            return [Line(call("set_clock", text), self._step)]
        name = self.python.text(target)
        return [] if name == text and target.is_scalar else [Line(text, self._step, name, binding=binding)]

    def _write_let(self) -> Block:
        (target,), (value,) = self._step.targets, self._step.values
        source = self.python.source(value)
        if target.is_scalar and target.is_string and self.python.longest(value) > STRING_SIZE:
            return self._set(target, f"{source.within(Binding.ATOM)}[:{STRING_SIZE}]")
        if value.is_test or self._program.exactness.accumulates(self._step):
            return self._set(target, call("int" if value.is_test else "rounded", source.text))
        return self._set(target, *source)

    def _write_last(self) -> Block:
        return [] if self._scope.is_needless(self._step) else self._write_let()

    def _write_dim(self) -> str:
        (target,), values, number = self._step.targets, self._step.values, self.python.number
        if values and not target.is_string:
            raise BasicError(1, "only an array of strings takes a length")
        length = [f"length={number(value)}" for value in values]
        return call(f"{self._names.variable(target.text)}.dim", *map(number, target.args), *length)

    def _write_clear(self) -> Block:
        step = self._step
        block: Block = [Line("clear()", step)] if self._program.globals or self._program.arrays else []
        own = sorted(name for name in self._scope.live[step.next[0]] - self._scope.globals if "." not in name)
        return block + [Line('""' if "$" in name else "0", step, self._names.variable(name)) for name in own]

    def _write_read(self) -> Block:
        (target,) = self._step.targets
        if not target.is_string:
            return self._set(target, "data.read()")
        is_long = any(
            item.is_string and self.python.longest(item) > STRING_SIZE for item in self._program.items
        )
        return self._set(
            target, "data.read_text()" + (f"[:{STRING_SIZE}]" if is_long and not target.args else "")
        )

    def _write_restore(self) -> str:
        return call("data.restore", *map(str, self._step.cases), *map(self.python.text, self._step.values))

    def _write_input(self) -> Block:
        step, block = self._step, []
        for target, question in zip(step.targets, step.node.children, strict=True):
            prompt, kept = question.children[0], [self.python.text(target)] if keeps_value(step) else []
            arguments = [literal(prompt.strip('"') if prompt else "?"), *kept] if prompt or kept else []
            if target.is_string and (length := self.python.longest(target)) > STRING_SIZE:
                arguments.append(f"length={length}")
            block += self._set(target, call("ask_text" if target.is_string else "ask", *arguments))
        return block

    def _write_aread(self) -> Block:
        (target,), key = self._step.targets, label(self._step.clause) or ""
        return self._set(target, call("aread", literal(key), self.python.text(target)))

    def _write_poke(self) -> Block | str:
        address, *values = self._step.values
        if address.number != INDICATORS or len(values) != 1:
            return self._not_ported()
        return call("set_indicators", self.python.number(values[0]))

    # Control

    @property
    def _callee(self) -> str:
        return self._names.functions[self._step.calls[0].routine]

    def _write_gosub(self) -> Block | str:
        if self._step.calls[0].routine in self._control.relaying or self._control.catches:
            return call("gosub", self._callee)
        return self._write_into()

    def _write_into(self) -> Block:
        step, routine = self._step, self._step.calls[0].routine
        live = self._scope.live[step.next[0]]
        results = [
            self._names.variable(name) if name in live else "_" for name in self._scope.results(routine)
        ]
        target = ", ".join(results) if set(results) - {"_"} else ""
        return [Line(call(self._callee, self._listed(self._scope.parameters(routine))), step, target)]

    def _write_labels(self) -> str:
        routine = f"labels[{self.python.text(self._step.values[0])}]"
        return call("gosub", routine) if self._step.next else f"return {routine}"

    def _write_relay(self) -> str:
        return f"return {self._callee}"

    def _write_jump(self) -> str:
        return f"raise Jump({self._callee})"

    def _write_return(self) -> str:
        if (routine := self._step.routine) in self._control.relaying:
            return "return None"
        return f"return {self._listed(self._scope.results(routine))}".strip()

    def _write_end(self) -> str:
        return "raise End" if self._step.routine in self._control.called else self._write_return()

    def _write_idle(self) -> Block:
        return []

    def _write_on_error(self) -> Block | str:
        if self._step.values:
            return self._not_ported("ON ERROR with a computed line")
        if not (handler := self._step.handler):
            return "on_error(None)"
        returns = ["returns=True"] if self._control.catches else []
        return call("on_error", self._names.functions[handler.routine], *returns)

    def _write_setting(self) -> Block | str:
        word = self._step.node.children[0]
        return self._not_ported() if word == "TRON" else call("angles", literal(word.lower()))
