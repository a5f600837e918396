"""Nested Python statements, and the choice among ways of writing the same branch."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pc1500.port.conditions import Binding, Source, Test
from pc1500.port.steps import Step

_SHORT = 4  # statements: a longer branch is better turned into an early exit


@dataclass
class Line:
    """A simple statement. An assignment has its `target` apart from its `text`."""

    text: str
    step: Step
    target: str = ""
    ends: bool = False  # nothing after it is run
    binding: Binding = Binding.ATOM


@dataclass
class Compound:
    """`word` is if, while, for, with or try. `other` is the else, or the except of a try."""

    word: str
    step: Step
    body: "Block"
    other: "Block" = field(default_factory=list)
    test: Test | None = None
    counter: str = ""  # of a for, and its `values`
    values: str = ""
    then: "Block" = field(default_factory=list)  # the else of a try


Block = list[Line | Compound]


def walk(block: Block) -> Iterator[Line | Compound]:
    for item in block:
        yield item
        if isinstance(item, Compound):
            yield from walk(item.body + item.other + item.then)


def size(block: Block) -> int:
    return sum(1 for _ in walk(block))


def breaks(block: Block) -> bool:
    """Whether the body of a loop has a `break` of its own."""
    return any(
        _is(item, "break")
        if isinstance(item, Line)
        else breaks(item.other if item.word in ("for", "while") else item.body + item.other + item.then)
        for item in block
    )


def ends(block: Block) -> bool:
    """Whether the statement after it can never be run."""
    if not block or isinstance(last := block[-1], Line):
        return bool(block) and isinstance(block[-1], Line) and block[-1].ends
    if last.word == "while":
        return not last.test and not breaks(last.body)
    return last.word in ("if", "try") and ends(last.then or last.body) and ends(last.other)


def _is(item: Line | Compound, text: str) -> bool:
    return isinstance(item, Line) and item.text == text and not item.target


def _lone_if(block: Block) -> Compound | None:
    only = block[0] if len(block) == 1 else None
    return only if isinstance(only, Compound) and only.word == "if" else None


def _first_index(block: Block) -> int:
    return block[0].step.index


def branch(test: Test, step: Step, yes: Block, no: Block) -> Block:
    """An `if`. A branch that ends in an exit comes first, so that the other needs no `else`."""
    if ends(yes) and ends(no):
        is_turned = size(no) < size(yes) and step.word != "case"
    elif yes and no and not ends(yes) and not ends(no):
        is_turned = step.word != "case" and (_is_chain(yes, no) or _first_index(no) < _first_index(yes))
        is_turned = is_turned and not _is_chain(no, yes)
    else:
        is_turned = not yes or (ends(no) and step.word != "case")
    if is_turned:
        test, yes, no = test.opposite(), no, yes
    if ends(yes):
        return [Compound("if", step, yes, test=test), *no]
    inner = _lone_if(no)
    if inner and inner.test and _wording(inner.body) == _wording(yes):
        return [replace(inner, step=step, test=test.joined("or", inner.test))]
    if not no and (inner := _lone_if(yes)) and inner.test and not inner.other:
        return [replace(inner, step=step, test=test.joined("and", inner.test))]
    return [Compound("if", step, yes or [Line("pass", step)], no, test)]


def _wording(block: Block) -> list[object]:
    return [
        (item.step.line, item.target, item.text) if isinstance(item, Line) else id(item) for item in block
    ]


def _is_chain(block: Block, other: Block) -> bool:
    """Whether only the first could be an `elif`."""
    return bool(_lone_if(block)) and not _lone_if(other)


def question(step: Step, asking: Block, answered: Block, skipped: Block) -> Block:
    """An INPUT, on which ENTER alone goes elsewhere."""
    if not skipped or (ends(answered) and (not ends(skipped) or size(answered) <= size(skipped))):
        last = answered[-1] if answered else None
        if isinstance(last, Compound) and last.word == "with":
            answered = answered[:-1] + last.body
        return [Compound("with", step, asking + answered), *skipped]
    if ends(skipped):
        return [Compound("try", step, asking, skipped), *answered]
    return [Compound("try", step, asking, skipped, then=answered)]


def repeated(step: Step, body: Block) -> Compound:
    """A `while`, which takes over the test that its body begins or ends with, if that comes to the same."""
    first = body[0] if body else None
    if isinstance(first, Compound) and first.word == "if" and first.test and _is(first.body[0], "break"):
        return Compound(
            "while", first.step, flattened(body[1:]) or [Line("pass", step)], test=first.test.opposite()
        )
    return Compound("while", step, flattened(body) or [Line("pass", step)])


def flattened(body: Block) -> Block:
    """The body of a loop, with `continue` in place of a long `if` at its end."""
    last = _lone_if(body[-1:])
    if not last or not last.test or last.other or size(last.body) <= _SHORT or ends(last.body):
        return body
    skip = Compound("if", last.step, [Line("continue", last.step, ends=True)], test=last.test.opposite())
    return [*body[:-1], skip, *flattened(last.body)]


def finished(body: Block) -> Block:
    """The body of a function, with one `return` at the end in place of several that save little."""
    last = body[-1]
    if isinstance(last, Line) and last.text.split(" ")[0] == "return":
        body = _without_exits(body[:-1], last.text) + ([] if last.text == "return" else [last])
    return _shortened(body)


def _without_exits(block: Block, leaving: str) -> Block:
    """For a block that runs on into the statement `leaving`."""
    block = block[:-1] if block and _is(block[-1], leaving) else block
    for place in reversed(range(len(block))):
        item, rest = block[place], block[place + 1 :]
        if not isinstance(item, Compound) or item.word != "if" or not item.test:
            continue
        is_exit = _is(item.body[-1], leaving)
        if not rest or (is_exit and (size(rest) <= _SHORT or (_lone_if(rest) and item.body[1:]))):
            yes, no = _without_exits(item.body, leaving), _without_exits(item.other, leaving) + rest
            if (yes or no) and not (ends(no) and rest):
                block = block[:place] + branch(item.test, item.step, yes, no)
    return block


def _shortened(block: Block) -> Block:
    """Write `return f()` for `x = f()` and `return x`, and one assignment for a choice between two."""
    result: Block = []
    for item in block:
        before = result[-1] if result else None
        if isinstance(item, Compound):
            parts = _shortened(item.body), _shortened(item.other), _shortened(item.then)
            item = replace(item, body=parts[0], other=parts[1], then=parts[2])
        elif isinstance(before, Line) and before.target and _is(item, f"return {before.target}"):
            item = Line(f"return {before.text}", result.pop().step, ends=True)
        result.append(item)
    return result


def choice(item: Compound) -> Line | None:
    """An `if` that only chooses the value of one variable, as a single assignment."""
    only = item.body[0] if item.word == "if" and len(item.body) == 1 and not item.other else None
    if isinstance(only, Line) and item.test and item.test.op[:1] in ("<", ">") and item.test.is_listable:
        is_turned = item.test.operands == (only.text, only.target)
        if is_turned or item.test.operands == (only.target, only.text):
            extreme = "max" if (item.test.op[0] == "<") != is_turned else "min"
            return Line(f"{extreme}({only.target}, {only.text})", only.step, only.target)
    if item.word != "if" or not item.test or len(item.body) != 1 or len(item.other) != 1:
        return None
    (yes,), (no,) = item.body, item.other
    if not (isinstance(yes, Line) and isinstance(no, Line) and yes.target == no.target):
        return None
    if not yes.target.isidentifier():
        return None
    first, second = (Source(line.text, line.binding).within(Binding.OR) for line in (yes, no))
    return Line(f"{first} if {item.test.source.text} else {second}", item.step, yes.target)
