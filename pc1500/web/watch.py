"""The machine's insides as plain data: variables, the stack and the memory. Looking changes nothing."""

import re
from collections.abc import Collection, Iterator

from basic.errors import BasicError
from basic.interpreter import Interpreter
from basic.state.program import Position
from basic.state.stacks import STACK_SIZE
from basic.state.statement import Statement
from basic.state.variables import FIXED, HEADER_SIZE, Entry
from basic.syntax.lexer import lexemes
from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.inspection import element_count, literal, subscripts
from pc1500.formats.programs.image import basic_lines
from pc1500.web.message import Json

_NO_ROOM = 10
_SHORTAGE = re.compile(r"(\S+) needs (\d+) bytes")


def letters_in(image: bytes) -> set[str]:
    """The fixed variables that a program names, which are worth showing even while they are 0."""
    words = (word for line in basic_lines(image) for word in lexemes(line.tokens))
    return {word.text for word in words if word.kind == "NAME"} & FIXED.keys()


def variables(basic: Interpreter, letters: Collection[str], opened: Collection[str]) -> list[Json]:
    """Each variable's value, and the elements of the arrays in `opened`."""
    store, rows = basic.variables, []
    for name in sorted(FIXED.keys() | store.entries.keys()):
        entry = store.entries.get(name)
        row: Json = {"name": name, "bytes": _bytes(entry) if entry else None}
        if entry and name.endswith("("):
            row["shape"] = subscripts(entry, element_count(entry) - 1)
            if name in opened:
                row["elements"] = list(_elements(basic, name, entry))
        elif (value := store.load(store.place(name))) or entry or name in letters:
            row["value"] = literal(value)
        else:
            continue
        rows.append(row)
    return rows


def stack(basic: Interpreter) -> Json:
    """The open loops and calls, innermost last."""
    loops = [
        {
            "name": name.replace("(", "()"),
            "value": literal(basic.memory.numbers[address]),
            "limit": literal(limit),
            "step": literal(step),
            "line": _line_before(basic, body),
        }
        for name, address, limit, step, body in basic.stacks.loops
    ]
    calls = [_line_before(basic, back) for back in basic.stacks.calls]
    return {"loops": loops, "calls": calls, "used": STACK_SIZE - basic.stacks.free, "size": STACK_SIZE}


def memory(basic: Interpreter, error: BasicError | None) -> Json:
    """User RAM from the bottom up, and what ERROR 10 found no room for."""
    program, store, ram = basic.program, basic.variables, basic.memory.user_ram
    entries = sorted(store.entries.items(), key=lambda item: item[1].address)
    shortage = _SHORTAGE.match(error.cause) if error and error.number == _NO_ROOM else None
    return {
        "size": len(ram),
        "reserved": max(0, program.start - ram.start + ram.stop - basic.memory.top),
        "program": max(0, program.end + 1 - program.start),
        "free": max(0, store.start - program.end - 1),
        "variables": [(name.replace("(", "()"), _bytes(entry)) for name, entry in entries],
        "refused": shortage and {"name": shortage[1], "bytes": int(shortage[2])},
    }


def place_of(statement: Statement | None) -> Json | None:
    if not statement or statement.line_number is None:
        return None
    return place_in(statement.line_number, statement.tokens, statement.start, statement.end)


def place_in(line: int, tokens: bytes, start: int, end: int) -> Json:
    """Where a statement stands. The editor's text may be spelled in any way, so count colons, not columns."""
    first, last = (re.sub(rb'"[^"]*"?', b"", tokens[:at]).count(b":") for at in (start, end))
    return {"line": line, "first": first, "last": last, "text": spelled(tokens[start:end])}


def _bytes(entry: Entry) -> int:
    return HEADER_SIZE + entry.size * element_count(entry)


def _elements(basic: Interpreter, name: str, entry: Entry) -> Iterator[tuple[str, str]]:
    for index in range(element_count(entry)):
        place = basic.variables.element(name, *divmod(index, entry.last_column + 1))
        if (place.address or 0) + max(1, place.size) > basic.memory.top or not place.size:
            return  # POKE can make a header promise anything
        yield f"{name}{subscripts(entry, index)})", literal(basic.variables.load(place))


def _line_before(basic: Interpreter, position: Position) -> int:
    """The line of the FOR or GOSUB that this position follows."""
    return basic.program.number(
        position.line if position.offset else basic.program.line_around(position.line - 1)
    )
