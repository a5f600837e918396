"""Nested statements as rows of text, each with its BASIC line beside it and the remarks above it."""

import re
from collections.abc import Iterator

from pc1500.port.blocks import Block, Compound, Line, choice, walk
from pc1500.port.quoting import comment
from pc1500.port.steps import Step

WIDTH, INDENT = 110, "    "
_COMFORTABLE = 104
_PIECE = re.compile(r'f?"[^"]*"|\*\*|//|[<>=!+*/-]=|\w+|.')
_LOOSENESS = {",": 0, "or": 1, "if": 1, "else": 1, "and": 2, "+": 4, "-": 4, "*": 5, "/": 5, "//": 5}
_LOOSENESS |= dict.fromkeys(("==", "!=", "<", ">", "<=", ">="), 3)
_SHORT_START = 0.3  # of a statement, which may stand before its last bracket
_EARLIEST_BREAK = 0.4  # of a row's width


class Layout:
    """`remarks` are by the index of the statement that they stand above, and `meanings` by Python name."""

    def __init__(self, remarks: dict[int, list[str]], meanings: dict[str, str]) -> None:
        self._remarks, self.meanings = remarks, dict(meanings)
        self._parameters: list[str] = []

    def function(self, body: Block, parameters: list[str]) -> Iterator[str]:
        self._parameters = parameters
        return self.rows(body, INDENT)

    def rows(self, block: Block, indent: str) -> Iterator[str]:
        for item in block:
            if item is not block[0] and self._remarks.get(item.step.index):
                yield ""
            if isinstance(item, Compound) and (short := choice(item)) and len(indent + _text(short)) <= WIDTH:
                for each in walk([item]):
                    yield from self._above(each.step, indent)
                item = short
            yield from self._above(item.step, indent)
            if isinstance(item, Line):
                yield from wrapped(_text(item), indent, self._beside(item, indent))
            else:
                yield from self._compound(item, indent, item.word)

    def _above(self, step: Step, indent: str) -> Iterator[str]:
        for remark in self._remarks.pop(step.index, ()):
            yield from (indent + row for row in comment(remark, _COMFORTABLE - len(indent)))

    def _beside(self, line: Line, indent: str) -> str:
        """A variable's meaning is given where it is first set, if there is room."""
        beside, name = f"# {line.step.line}", line.target.partition("[")[0]
        rows = comment(self.meanings.get(name, ""), WIDTH - len(f"{indent}{_text(line)}  {beside}"))
        if len(rows) == 1 and len(f"{indent}{_text(line)}  {beside}{rows[0]}") <= WIDTH:
            del self.meanings[name]
            return f"{beside}:{rows[0][1:]}"
        return beside

    def _compound(self, item: Compound, indent: str, word: str) -> Iterator[str]:
        head = {"with": "with skippable()", "while": "while True"}.get(word, word)
        head = f"{word} {item.test.source.text}" if item.test else head
        body, counter = list(self.rows(item.body, indent + INDENT)), item.counter
        if word == "for":
            # Linters object to a counter that is only for what follows the loop, or for what it calls.
            is_taken = counter in self._parameters or _mentions([item.values], counter)
            if counter != "_" and (is_taken or not _mentions(body, counter)):
                counter = f"{counter.rstrip('_')}_now"
                body = [row for row in body if not row.startswith(f"{indent}{INDENT}pass ")]
                body.insert(0, f"{indent}{INDENT}{item.counter} = {counter}  # {item.step.line}")
            head = f"for {counter} in {item.values}"
        if word == "try" or head == "while True":
            yield f"{indent}{head}:"
        else:
            yield from wrapped(head + ":", indent, f"# {item.step.line}")
        yield from body
        for line in walk(item.other if word == "try" else []):
            if (
                isinstance(line, Line)
                and line.text.startswith("raise ")
                and not line.text.endswith(" from None")
            ):
                line.text += " from None"
        inner = item.other[0] if len(item.other) == 1 and item.word == "if" else None
        if isinstance(inner, Compound) and inner.word == "if":
            yield from self._above(inner.step, indent)
            yield from self._compound(inner, indent, "elif")
            return
        for heading, block in (
            ("except NoAnswer" if word == "try" else "else", item.other),
            ("else", item.then),
        ):
            if block:
                yield f"{indent}{heading}:"
                yield from self.rows(block, indent + INDENT)


def _mentions(rows: list[str], name: str) -> bool:
    code = re.sub(
        r'(?<!f)"[^"]*"|(f"[^"]*")|#.*',
        lambda found: "".join(re.findall("{.*?}", found[1] or "")),
        "\n".join(rows),
    )
    return bool(re.search(rf"(?<![\w.]){name}\b(?!=)", code))


def _text(line: Line) -> str:
    if not line.target:
        return line.text
    own = re.match(rf"{re.escape(line.target)} ([-+*/]) (.*)", line.text)
    if own and _is_last_operation(own[1], own[2]):
        rest = own[2]
        return f"{line.target} {own[1]}= {rest[1:-1] if _opening(rest) == 0 else rest}"
    return f"{line.target} = {line.text}"


def _is_last_operation(operator: str, rest: str) -> bool:
    """Whether `x + rest` is the same as `x + (rest)`."""
    loosest = min((looseness for _, depth, looseness in _breaks(rest) if not depth), default=9)
    return loosest > _LOOSENESS[operator] and not re.search(r" [%&|] | in ", rest)


def _breaks(text: str) -> Iterator[tuple[int, int, int]]:
    """Where a row may end, with the depth in brackets there and how tightly the operator binds."""
    depth = 0
    for piece in _PIECE.finditer(text):
        depth += (piece[0] in "([{") - (piece[0] in ")]}")
        if piece[0] in _LOOSENESS and text[piece.end() : piece.end() + 1] == " ":
            yield piece.end() if piece[0] == "," else piece.start() - 1, depth, _LOOSENESS[piece[0]]


def _opening(text: str) -> int | None:
    """The place of the bracket that the text's last character closes."""
    opened, last = [], None
    for piece in _PIECE.finditer(text):
        if piece[0] in "([{":
            opened.append(piece.start())
        last = opened.pop() if piece[0] in ")]}" else None
    return last


def filled(text: str, indent: str) -> Iterator[str]:
    """Text that stands in brackets, broken at the loosest operators."""
    room, start, places = _COMFORTABLE - len(indent), 0, list(_breaks(text))
    while len(text) - start > room and (ahead := [place for place in places if place[0] > start]):
        near = [place for place in ahead if place[0] - start <= room] or ahead[:1]
        good = [place for place in near if place[0] - start >= room * _EARLIEST_BREAK] or near
        end = min(good, key=lambda place: (place[1], place[2], -place[0]))[0]
        yield indent + text[start:end]
        start = end + 1
    yield indent + text[start:]


def wrapped(text: str, indent: str, beside: str = "") -> Iterator[str]:
    """One statement, or the head of one. If it takes several rows, the comment is on the first."""
    beside = f"  {beside}" if beside else ""
    if len(indent + text + beside) <= WIDTH:
        yield indent + text + beside
        return
    body, colon = text.removesuffix(":"), ":" if text.endswith(":") else ""
    lead = re.match(r'(?:(?:el)?if|while|return|raise|def|for \w+ in|[^"=]*[^"=<>!]=) ', body)
    before, body = (lead[0], body[lead.end() :]) if lead else ("", body)
    opening = _opening(body)
    if opening is not None and (
        re.fullmatch(r"[\w.]*", body[:opening]) or opening < len(body) * _SHORT_START
    ):
        before, body, after = before + body[: opening + 1], body[opening + 1 : -1], body[-1]
        if body.endswith("}"):  # a table of functions
            brace = body.index("{") + 1
            before, body, after = before + body[:brace], body[brace:-1], "}" + after
    else:
        before, after = before + "(", ")"
    yield indent + before + beside
    yield from filled(body, indent + INDENT)
    yield indent + after + colon
