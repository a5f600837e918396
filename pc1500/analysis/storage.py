"""Rules about all the uses of one variable, and about the memory that they take together."""

from collections.abc import Iterator

from basic.state.addresses import RESERVED_BYTES
from basic.state.variables import FIXED, HEADER_SIZE, default_size
from pc1500.analysis.findings import Finding, shown
from pc1500.analysis.hints import Guess
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, Role, Use
from pc1500.machine.models import MEMORIES, MODELS, user_ram
from pc1500.notice import Cure, InputError, as_option


def twins(outline: Outline) -> Iterator[Finding]:
    for name, uses in outline.uses.items():
        seen = {uses[0][1].written}
        for clause, use in uses:
            if use.written not in seen and not clause.is_broken:
                message = (
                    f"{shown(use.written)} and {shown(uses[0][1].written)} are one variable, {shown(name)}"
                )
                yield Finding(clause, use.column, None, f"{message}: only two characters of a name count")
                seen.add(use.written)


def subscripts(outline: Outline) -> Iterator[Finding]:
    for name, uses in outline.uses.items():
        if name.endswith("(") and name[0] != "@":
            yield from _outside_bounds(outline, uses)
            yield from _one_element_set(outline, uses)


def _constants(outline: Outline, clause: Clause, use: Use) -> list[int | None]:
    """The row and the column, where they are known. An array of one subscript is row 0."""
    return [0, 0, *(outline.whole(clause, node) for node in use.subscripts)][-2:]


def _outside_bounds(outline: Outline, uses: list[tuple[Clause, Use]]) -> Iterator[Finding]:
    dims = [(clause, use) for clause, use in uses if use.role is Role.DIM]
    if len(dims) != 1:
        return
    bounds = _constants(outline, *dims[0])
    for clause, use in uses:
        pairs = zip(_constants(outline, clause, use), bounds, strict=True)
        if any(asked is not None and last is not None and asked > last for asked, last in pairs):
            message = f"this element lies outside {shown(use.written)} as line {dims[0][0].number} makes it"
            yield Finding(clause, use.column, 9, message)


def _one_element_set(outline: Outline, uses: list[tuple[Clause, Use]]) -> Iterator[Finding]:
    """An array that is read throughout but written at one fixed place has lost its index."""
    written = [(clause, use) for clause, use in uses if use.role is Role.SET]
    places = {tuple(_constants(outline, *each)) for each in written}
    roaming = [c for c, use in uses if use.role is Role.READ and None in _constants(outline, c, use)]
    if len(places) == 1 and None not in (place := places.pop()) and roaming and written[0][1].subscripts:
        clause, use = written[0]
        message = f"only this element of {shown(use.written)} is ever set"
        message += f", yet line {roaming[0].number} reads others"
        hint = Guess("perhaps I for 1") if 1 in place and "I" in outline.assigned else ""
        yield Finding(clause, clause.column(use.subscripts[-1]), None, message, hint)


def refuse_oversized(image: bytes, name: str) -> None:
    """A program that no machine can hold is refused before the long work of reading it."""
    most = max(len(user_ram(memory, model)) for memory in MEMORIES for model in MODELS) - RESERVED_BYTES
    if len(image) >= most:
        cause = f"ERROR 13: the program takes {len(image) + 1:,} bytes, and the largest memory holds {most:,}"
        raise InputError(cause, name, kind="limit")


def room(outline: Outline, memory: str, model: str) -> Iterator[Finding]:
    """The first line, or else the first variable, for which the memory has no room."""
    size, places = len(outline.image) + 1, list(_variable_sizes(outline))
    is_cleared = sum(clause.kind == "clear" for clause in outline.clauses) > 1  # so they may take turns
    sizes = [each for _, _, each in places]
    needed = size + (max(sizes, default=0) if is_cleared else sum(sizes))
    free = len(user_ram(memory, model)) - RESERVED_BYTES
    if needed <= free or not outline.clauses:
        return
    fitting = [name for name in MEMORIES if needed <= len(user_ram(name, model)) - RESERVED_BYTES]
    cure = Cure("it fits with {}", f"memory={fitting[0]}") if fitting else Cure("no module is large enough")
    hint = cure.worded(as_option) or ""
    if size > free:
        message = f"the program takes {size:,} bytes, and {memory} holds {free:,}"
        yield Finding(outline.clauses[-1], outline.clauses[-1].end, 13, message, hint, cure=cure)
        return
    used = size
    for clause, use, each in places:
        used = (size if is_cleared else used) + each
        if used > free:
            message = f"the program and its variables take {needed:,} bytes, and {memory} holds {free:,}"
            yield Finding(clause, use.column, 10, message, hint, cure=cure)
            return


def _variable_sizes(outline: Outline) -> Iterator[tuple[Clause, Use, int]]:
    """The least that each variable takes, at the place where it is first made."""
    made = set(FIXED)
    for clause in outline.clauses:
        dimensions = clause.action.children if clause.kind == "dim" else []
        lengths = {each.children[0].children[0]: each.children[1] for each in dimensions}
        for use in clause.uses:
            if use.role is (Role.DIM if "(" in use.name else Role.SET) and use.name not in made:
                made.add(use.name)
                row, column = (max(0, bound or 0) for bound in _constants(outline, clause, use))
                length = lengths.get(use.written)
                each = (outline.whole(clause, length) or 1) if length else default_size(use.name)
                yield clause, use, HEADER_SIZE + each * (row + 1) * (column + 1)
