"""Each step as Python statements."""

from collections.abc import Callable
from typing import Any

from basic.errors import BasicError
from pc1500.port.blocks import Block, Line
from pc1500.port.conditions import Binding
from pc1500.port.exactness import Exactness
from pc1500.port.expressions import STRING_LENGTH, Expressions, Unportable
from pc1500.port.lowering import Lowering
from pc1500.port.names import Names
from pc1500.port.quoting import literal
from pc1500.port.scope import Scope, keeps_value
from pc1500.port.steps import Step
from pc1500.port.targets import label
from pc1500.port.terms import Term, term_of, terms_in

_SAME_NAME = (
    "cls",
    "cursor",
    "gcursor",
    "wait",
    "beep",
    "lcursor",
    "csize",
    "color",
    "sorgn",
    "rotate",
    "stop",
)
_CALLS = {word: word for word in (*_SAME_NAME, "glcursor")}
_CALLS |= {"lf": "feed", "text": "text_mode", "graph": "graph_mode", "random": "randomise"}
_MOST_SEGMENTS = 6


class Statements:
    """Most methods are named after the word of the steps that they write."""

    def __init__(
        self,
        program: Lowering,
        scope: Scope,
        names: Names,
        exactness: Exactness,
        python: Expressions,
        rom: str,
    ) -> None:
        self._program, self._scope, self._names, self._exactness = program, scope, names, exactness
        self._python, self._rom = python, rom
        self.longest_item = 0  # of DATA
        self.has_state = True  # there are globals or arrays, for CLEAR

    def block(self, step: Step) -> Block:
        """Raises Unportable, or the BasicError that the statement is sure to give."""
        self._python.step = step
        if step.kind == "fault":
            return self._fault(step)
        if step.word in _CALLS:
            return [Line(_call(_CALLS[step.word], *map(self._number, step.values)), step)]
        write: Callable[[Step], Block | str] | None = getattr(self, f"_{step.word.rstrip('_')}", None)
        if not write:
            raise Unportable(
                " ".join(piece.text for piece in step.clause.pieces if piece.kind in _keywords(step))
            )
        written = write(step)
        return [Line(written, step, ends=not step.next)] if isinstance(written, str) else written

    def header(self, loop: Step) -> str:
        """Of a `for`: over a `range` if the limits are written out."""
        self._python.step, counter = loop, loop.targets[0].text
        is_used = counter in self._scope.globals | self._scope.live[loop.next[0]]
        first, last, by = [*(term.number for term in loop.values), 1][:3]
        arguments = list(map(self._python.text, loop.values))
        values = _call("through", *arguments, *(["overshoot=False"] if self._rom == "a04" else []))
        if first is not None and last is not None and by and not first % 1 and int(by) and abs(last) < 2**15:
            start, by = int(first), int(by)
            strides = -((start - int(last)) // by) if self._rom == "a03" else (int(last) - start) // by
            stop = start + max(0, strides) * by + (1 if by > 0 else -1)
            shown = [start, stop, by] if by != 1 else [start, stop] if start and is_used else [stop - start]
            values = _call("range", *map(str, shown))
        return f"for {self._names.variable(counter) if is_used else '_'} in {values}"

    def _number(self, term: Term) -> str:
        if term.is_string:
            raise BasicError(17)
        return self._python.text(term)

    def _listed(self, names: list[str]) -> str:
        return ", ".join(map(self._names.variable, names))

    # Variables

    def _set(self, step: Step, target: Term, text: str, binding: Binding = Binding.ATOM) -> Line:
        if target.op == "TIME":
            return Line(_call("set_clock", text), step)
        return Line(text, step, self._python.text(target), binding=binding)

    def _let(self, step: Step) -> Block:
        (target,), (value,) = step.targets, step.values
        source = self._python.source(value)
        if target.is_scalar and target.is_string and self._python.longest(value) > STRING_LENGTH:
            return [self._set(step, target, f"{source.within(Binding.ATOM)}[:{STRING_LENGTH}]")]
        if value.is_test or self._exactness.accumulates(step):
            return [self._set(step, target, _call("int" if value.is_test else "rounded", source.text))]
        return [self._set(step, target, *source)]

    def _last(self, step: Step) -> Block:
        return [] if self._scope.is_needless(step) else self._let(step)

    def _dim(self, step: Step) -> str:
        (target,) = step.targets
        if step.values and not target.is_string:
            raise BasicError(1, "only an array of strings takes a length")
        length = [f"length={self._number(value)}" for value in step.values]
        return _call(f"{self._names.variable(target.text)}.dim", *map(self._number, target.args), *length)

    def _clear(self, step: Step) -> Block:
        own = sorted(self._scope.live[step.next[0]] - self._scope.globals)
        block: Block = [Line("clear()", step)] if self.has_state else []
        return block + [Line('""' if "$" in name else "0", step, self._names.variable(name)) for name in own]

    def _read(self, step: Step) -> Block:
        (target,) = step.targets
        cut = f"[:{STRING_LENGTH}]" if target.is_scalar and self.longest_item > STRING_LENGTH else ""
        return [self._set(step, target, f"data.read_text(){cut}" if target.is_string else "data.read()")]

    def _restore(self, step: Step) -> str:
        return _call("data.restore", *map(str, step.cases), *map(self._python.text, step.values))

    def _input(self, step: Step) -> Block:
        block: Block = []
        for target, question in zip(step.targets, step.node.children, strict=True):
            prompt = question.children[0]
            arguments = [literal(prompt.strip('"') if prompt else "?")] if prompt or keeps_value(step) else []
            arguments += [self._python.text(target)] if keeps_value(step) else []
            if target.is_string and (length := self._python.longest(target)) > STRING_LENGTH:
                arguments.append(f"length={length}")
            block.append(
                self._set(step, target, _call("ask_text" if target.is_string else "ask", *arguments))
            )
        return block

    def _aread(self, step: Step) -> Block:
        key = (
            label(step.clause)
            if step.clause.tokens[: step.clause.start].rstrip(b":").endswith(b'"')
            else None
        )
        if key is None or step.clause.is_conditional:
            return []
        (target,) = step.targets
        return [self._set(step, target, _call("aread", literal(key), self._python.text(target)))]

    # Control

    def _gosub(self, step: Step) -> Block | str:
        routine = step.calls[0].routine
        name = self._names.functions[routine]
        if step.word == "gosub" and (routine in self._program.relaying or self._program.catches):
            return _call("gosub", name)
        call = _call(name, self._listed(self._scope.parameters(routine)))
        return [Line(call, step, self._listed(self._scope.results(routine)))]

    _into = _gosub

    def _labels(self, step: Step) -> str:
        routine = f"labels[{self._python.text(step.values[0])}]"
        return _call("gosub", routine) if step.next else f"return {routine}"

    def _relay(self, step: Step) -> str:
        return f"return {self._names.functions[step.calls[0].routine]}"

    def _jump(self, step: Step) -> str:
        return f"raise Jump({self._names.functions[step.calls[0].routine]})"

    def _return(self, step: Step) -> str:
        results = (
            "None"
            if step.routine in self._program.relaying
            else self._listed(self._scope.results(step.routine))
        )
        return f"return {results}".strip()

    def _end(self, step: Step) -> str:
        return "raise End" if step.routine in self._program.called else self._return(step)

    def _fault(self, step: Step) -> Block:
        assert step.error
        if step.word == "unforeseen":
            return [Line('raise NotPorted("a computed jump to this line")', step, ends=True)]
        return [raising(step.error, step)]

    def _idle(self, step: Step) -> Block:
        return []

    def _on_error(self, step: Step) -> str:
        if step.values:
            raise Unportable("ON ERROR with a computed line")
        if not step.handler:
            return "on_error(None)"
        name = self._names.functions[step.handler.routine]
        return _call("on_error", name, *(["returns=True"] if self._program.catches else []))

    def _setting(self, step: Step) -> str:
        if (word := step.node.children[0]) == "TRON":
            raise Unportable(word)
        return _call("angles", literal(word.lower()))

    # Output

    def _mask(self, name: str, mask: Any) -> str:
        if not all(term.is_string for term in terms_in(mask)):
            raise BasicError(7, "a USING mask is a string")
        return _call(name, *map(self._python.text, terms_in(mask)))

    def _using(self, step: Step) -> str:
        return self._mask("using", step.node)

    def _items(self, step: Step, name: str, parts: list[Any], *options: str) -> Block:
        """PRINT or LPRINT. `parts` are items and marks in turn."""
        block: Block = []
        arguments, marks = [], "".join(parts[1::2])
        for item in parts[::2]:
            if item.data == "column":
                arguments.append(_call("Tab", self._number(term_of(item.children[0]))))
                continue
            mask, mark, value = item.children
            if mark == ",":
                raise BasicError(1, "a semicolon must follow the mask")
            if mask and arguments:
                arguments.append(self._mask("Using", mask))
            elif mask:
                block.append(Line(self._mask("using", mask), step))
            arguments.append(self._python.text(term_of(value)))
        is_open = bool(parts) and len(parts) % 2 == 0
        if "," in marks:
            own = [item for item in parts[::2] if item.data != "column"]
            is_pair = marks.count(",") == 1 and marks[-1] == "," and len(own) == 2 and own[1] is parts[-1]
            if not (is_pair and own[0] is parts[-3]) and not (name == "show" and marks == ","):
                raise BasicError(1, "a comma parts exactly two items, and does not mix with semicolons")
            arguments.append("columns=True")
        return [*block, Line(_call(name, *arguments, *(['end=""'] if is_open else []), *options), step)]

    def _print(self, step: Step) -> Block:
        return self._items(step, "show", step.node.children[0].children)

    def _pause(self, step: Step) -> Block:
        return self._items(step, "show", step.node.children[0].children, "pause=True")

    def _lprint(self, step: Step) -> Block:
        return self._items(step, "lprint", step.node.children)

    def _gprint(self, step: Step) -> str:
        parts = step.node.children
        arguments = [
            "0" if part == "," else self._python.text(term_of(part)) for part in parts if part != ";"
        ]
        return _call("gprint", *arguments, *(['end=""'] if parts and isinstance(parts[-1], str) else []))

    def _line(self, step: Step) -> str:
        keyword, start, ends, options = step.node.children
        places = [terms_in(point) for point in filter(None, [start, *ends.children])]
        if not ends.children or any(len(place) != 2 for place in places):
            raise BasicError(1, f"{keyword} needs points with two coordinates")
        if len(ends.children) > _MOST_SEGMENTS:
            raise BasicError(74)
        arguments = [] if start else ["None" if keyword == "LINE" else "(0, 0)"]
        arguments += [_call("", *map(self._number, place)) for place in places]
        for name, option in zip(("dashes", "pen"), options.children, strict=False):
            arguments += [f"{name}={self._number(term)}" for term in terms_in(option)]
        return _call(keyword.lower(), *arguments, *(["box=True"] if step.node.data == "box" else []))


def _call(name: str, *arguments: str) -> str:
    return f"{name}({', '.join(arguments)})"


def raising(error: BasicError, step: Step) -> Line:
    return Line(f"raise BasicError({error.number}, {literal(error.cause)})", step, ends=True)


def _keywords(step: Step) -> set[str]:
    """The kinds of the pieces that name a statement which is not ported."""
    return {step.word.split("_")[0].upper(), "POKE#", "#"}
