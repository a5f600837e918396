"""Rules that need only the statement itself: its form, its place in the line, its types and its masks."""

import re
from collections.abc import Iterator
from typing import Any

from basic.compiler.builtins import SUBSTRINGS
from basic.compiler.context import STATEMENTS, Where
from basic.errors import BasicError
from basic.numbers.using import parse_mask
from basic.syntax.keywords import CODES, token
from basic.syntax.lexer import Lexeme, label_of
from basic.syntax.tree import Token
from pc1500.analysis.diagnosis import missing_device
from pc1500.analysis.findings import Finding, shown
from pc1500.analysis.reading import Clause
from pc1500.notice import counted

_LAST_IN_LINE = {"goto": "GOTO", "jump": "a jump", "return_": "RETURN", "end": "END", "chain": "CHAIN"}
_MISSING = {"NO_OPERAND": "a value", "NO_VARIABLE": "a variable", "NO_COMMAND": "a statement"}
TAKES_STRING = {"LEN", "ASC", "VAL", *SUBSTRINGS}
OF_NUMBERS = {
    "for_",
    "signed",
    "beep",
    "wait",
    "cursor",
    "gcursor",
    "poke",
    "lf",
    "csize",
    "color",
    "column",
}
_OF_ARGUMENTS = {"point": "a coordinate", "variable": "a subscript", "target": "a subscript"}
_NAME_AS_REMARK = re.compile(re.escape(token("REM")) + rb"([A-Z][A-Z0-9]*\$?)=")


def grammar(clause: Clause) -> Iterator[Finding]:
    """A statement that the parser could not read to its end."""
    if not clause.is_broken or _assignment_after_then(clause):
        return
    read = [piece.kind for piece in clause.pieces if piece.start < clause.read_to]
    stray = clause.pieces[len(read)] if clause.pieces[len(read) :] else None
    leaves = (child for node in clause.nodes for child in node.children if isinstance(child, Token))
    placeholder = next((leaf for leaf in leaves if leaf.is_supplied and leaf.type in _MISSING), None)
    depth = read.count("(") + read.count("ARRAY") - read.count(")")
    if clause.kind == "on" and _has_empty_choice(read, stray):
        yield Finding(
            clause, clause.read_to, None, "this choice of ON is empty, which is an error if it is taken"
        )
        return
    if stray and stray.text == "~":
        message = (
            missing_device(clause.tokens, stray.start)
            or "this keyword belongs to a device that is not attached"
        )
    elif stray and stray.kind == ")" and not depth:
        message = "this bracket closes nothing"
    elif stray:
        message = f"{shown(clause.tokens[stray.start : stray.end])} cannot stand here"
    elif not read:
        message = "a statement must follow each colon"
    elif depth:
        message = "a bracket is left open"
    elif clause.kind == "for_" and "TO" not in read:
        message = "FOR has no TO"
    elif clause.kind == "assignments" and "=" not in read:
        message = "this is neither a statement nor an assignment"
    else:
        message = f"{_MISSING[placeholder.type] if placeholder else 'something'} is missing here"
    is_bare_name = clause.kind == "assignments" and "=" not in read and read[-1] != "LET"
    yield Finding(
        clause, clause.read_to, int(placeholder) if placeholder and not is_bare_name else 1, message
    )


def _has_empty_choice(read: list[str], stray: Lexeme | None) -> bool:
    """The machine reads only the choice that it takes."""
    if stray:
        return stray.kind == "," and read[-1] in (",", "GOTO", "GOSUB")
    return read[-1] == ","


def placing(clause: Clause) -> Iterator[Finding]:
    """A good statement in the wrong place."""
    kind, children = clause.kind, clause.action.children
    if mended := _assignment_after_then(clause):
        message = "THEN takes a line number, so it reads this as a comparison and jumps to line 0 or 1"
        cause = "range 1 to 65279|no line 1$|may follow"
        yield Finding(clause, clause.column(children[0]), 19, message, f"write THEN {mended}", cause)
    if clause.is_broken or mended:
        return
    last = "ON ... GOTO" if kind == "on" and children[1] == "GOTO" else _LAST_IN_LINE.get(kind)
    if last and clause.end < len(clause.tokens):
        message = f"nothing may follow {last} on its line, not even REM"
        yield Finding(clause, clause.end, 1, message, "move the rest to a line of its own")
    if kind == "goto" and not children[0]:
        yield Finding(clause, clause.end, 1, "GOTO needs a line or a label")
    if STATEMENTS[kind][1] is Where.PROMPT:
        command = next(piece for piece in clause.pieces if piece.kind == kind.split("_")[0].upper())
        yield Finding(clause, command.start, 1, f"{command.text} is a command, not allowed in a program")
    is_first = clause.start == label_of(clause.tokens)[1] and not clause.is_conditional
    if kind == "data" and not is_first:
        message = "READ never sees this DATA: it must be first in its line"
        yield Finding(clause, clause.start, None, message, cause="run out of DATA")
    if kind == "aread" and not (is_first and clause.start):
        yield Finding(clause, clause.start, None, "AREAD does nothing unless it follows a label")
    if name := _NAME_AS_REMARK.match(clause.tokens, clause.start):
        message = f"REM{shown(name[1])} hides the keyword REM, so the rest of the line is a remark"
        yield Finding(clause, clause.start, None, message, "choose another name")


def _assignment_after_then(clause: Clause) -> str:
    """The LET that was meant, if what follows THEN would be an assignment anywhere else."""
    if clause.kind != "jump":
        return ""
    rest = clause.tokens[clause.column(clause.action.children[0]) : clause.end]
    alone = Clause(clause.part, clause.number, rest, 0)
    if alone.kind == "assignments" and not alone.is_broken:
        return f"LET {shown(rest)}"
    name = shown(rest.partition(b"=")[0]).replace(" ", "")
    is_assignment = b"=" in rest and not clause.is_broken and re.fullmatch("[A-Z][A-Z0-9]*", name)
    return f"LET, and another name than {name}, which hides a keyword" if is_assignment else ""


def layout(clause: Clause) -> Iterator[Finding]:
    """What the grammar lets through in PRINT, PAUSE, LPRINT and LINE, and the machine then refuses."""
    kind, children = clause.kind, clause.action.children
    if clause.is_broken:
        return
    if kind == "line":
        if not children[2].children:
            yield Finding(clause, clause.end, 1, f"{children[0]} needs a point to draw to: -(x,y)")
        if len(children[2].children) > 6:
            yield Finding(clause, clause.column(children[2].children[6]), 74, "six segments are the most")
    if kind not in ("print_", "pause", "lprint"):
        return
    parts = children if kind == "lprint" else children[0].children
    marks: list[Token] = []  # since the last TAB
    for item, mark in zip(parts[::2], [*parts[1::2], None], strict=False):
        if item.data == "column":
            if mark != ";" or marks[-1:] == [","]:
                yield Finding(clause, clause.column(item), 1, "TAB stands between semicolons, before an item")
            marks = []
            continue
        if item.children[1] == ",":
            yield Finding(clause, item.children[1].start_pos, 1, "a semicolon must follow the mask")
        marks += [mark] if mark else []
        if mark and "," in marks and (marks[1:] or (kind == "lprint" and mark is parts[-1])):
            message = "a comma parts exactly two items, and does not mix with semicolons"
            yield Finding(clause, mark.start_pos, 1, message, 'use semicolons alone, as in A;" ";B;" ";C')


def masks(clause: Clause) -> Iterator[Finding]:
    for word in (node.children[0] for node in clause.nodes if node.data == "mask" and node.children[0]):
        text = word.children[0]
        if word.data != "string":
            if "$" not in text:
                yield Finding(clause, text.start_pos, 7, "a USING mask is a string")
            continue
        try:
            mask = parse_mask(text.encode("latin-1").strip(b'"'))
        except BasicError:
            hint = "a mask is made of # * . , + ^ for a number, and & for a string"
            yield Finding(clause, text.start_pos, 12, f"{shown(text)} is not a USING mask", hint)
            continue
        if mask.whole == 1:
            message = f"no number fits {shown(text)}: the sign takes its one place before the point"
            yield Finding(clause, text.start_pos, None, message)


def types(clause: Clause) -> Iterator[Finding]:
    """A lost or a false `$` puts a string where a number belongs, or the reverse."""
    if clause.is_broken:
        return
    strings: set[int] = set()  # the nodes, by identity
    for node in clause.nodes:
        if fault := _wrong_type(node, strings):
            yield Finding(clause, clause.column(node), *fault)
            return
        first = node.children[0] if node.children else None
        if (
            node.data == "string"
            or (node.data in ("variable", "target", "constant", "function") and "$" in str(first))
            or (node.data in ("brackets", "arguments") and id(first) in strings)
            or (node.data == "operation" and node.children[1] == "+" and id(first) in strings)
        ):
            strings.add(id(node))


def _wrong_type(node: Any, strings: set[int]) -> tuple[int, str] | None:
    children = node.children
    is_string = [id(child) in strings for child in children]
    if node.data == "assignment" and is_string[0] != is_string[1]:
        return 7, f"{shown(children[0].children[0])} cannot hold a {'string' if is_string[1] else 'number'}"
    if node.data == "for_" and is_string[0]:
        return 7, "a loop cannot count with a string"
    if node.data in OF_NUMBERS and any(is_string):
        return 17, "a number is needed here, not a string"
    if node.data == "point" and len(children[0].children) != 2:
        return 1, "a point is (x,y)"
    if node.data in _OF_ARGUMENTS and any(
        id(each) in strings for each in getattr(children[-1], "children", ())
    ):
        return 17, f"{_OF_ARGUMENTS[node.data]} is a number, not a string"
    if node.data == "operation":
        joins_strings = children[1] not in CODES and children[1] not in "-*/^"
        if is_string[0] != is_string[2] or (is_string[0] and not joins_strings):
            other = "a string" if all(is_string[::2]) else "a number"
            return 17, f"{children[1]} cannot join a string and {other}"
    if node.data == "function":
        name, argument = children
        count = len(argument.children[0].children) if argument.data == "brackets" else 1
        if count != (wanted := 1 + len(SUBSTRINGS[name][0]) if name in SUBSTRINGS else 1):
            return 18, f"{name} takes {counted(wanted, 'argument')}"
        if is_string[1] != (name in TAKES_STRING):
            return 17, f"{name} takes a {'number' if is_string[1] else 'string'}"
    return None
