"""The statements that print and draw, as calls of the run-time module."""

from collections.abc import Callable
from typing import Any

from basic.errors import BasicError
from pc1500.port.expressions import Expressions, call
from pc1500.port.terms import term_of, terms_in

_MOST_SEGMENTS = 6
_OPEN = 'end=""'


def _mask(python: Expressions, name: str, mask: Any) -> str:
    if not all(term.is_string for term in terms_in(mask)):
        raise BasicError(7, "a USING mask is a string")
    return call(name, *map(python.text, terms_in(mask)))


def _items(python: Expressions, name: str, parts: list[Any], *options: str) -> list[str]:
    """`parts` are items and marks in turn. A mask before the first item becomes a statement of its own."""
    before, arguments, marks = [], [], "".join(parts[1::2])
    for item in parts[::2]:
        if item.data == "column":
            arguments.append(call("Tab", python.number(term_of(item.children[0]))))
            continue
        mask, mark, value = item.children
        if mark == ",":
            raise BasicError(1, "a semicolon must follow the mask")
        if mask and arguments:
            arguments.append(_mask(python, "Using", mask))
        elif mask:
            before.append(_mask(python, "using", mask))
        arguments.append(python.text(term_of(value)))
    shape = "".join(part if isinstance(part, str) else part.data[0] for part in parts)  # as in "c;i,i"
    if shape.endswith("c") or "c," in shape:
        raise BasicError(1, "a semicolon must follow TAB and its column")
    if "," in marks:
        if (
            shape.rpartition("c;")[2] not in (("i,i", "i,") if name == "show" else ("i,i",))
            or marks.count(",") > 1
        ):
            raise BasicError(1, "a comma parts exactly two items, and does not mix with semicolons")
        arguments.append("columns=True")
    return [*before, call(name, *arguments, *([_OPEN] if shape.endswith((";", ",")) else []), *options)]


def _gprint(python: Expressions, node: Any) -> list[str]:
    parts = node.children
    arguments = ["0" if part == "," else python.text(term_of(part)) for part in parts if part != ";"]
    return [call("gprint", *arguments, *([_OPEN] if parts and isinstance(parts[-1], str) else []))]


def _line(python: Expressions, node: Any) -> list[str]:
    keyword, start, ends, options = node.children
    places = [terms_in(point) for point in filter(None, [start, *ends.children])]
    if not ends.children or any(len(place) != 2 for place in places):
        raise BasicError(1, f"{keyword} needs points with two coordinates")
    if len(ends.children) > _MOST_SEGMENTS:
        raise BasicError(74)
    arguments = [] if start else ["None" if keyword == "LINE" else "(0, 0)"]
    arguments += [call("", *map(python.number, place)) for place in places]
    for name, option in zip(("dashes", "pen"), options.children, strict=False):
        arguments += [f"{name}={python.number(term)}" for term in terms_in(option)]
    return [call(keyword.lower(), *arguments, *(["box=True"] if node.data == "box" else []))]


WRITERS: dict[str, Callable[[Expressions, Any], list[str]]] = {
    "using": lambda python, node: [_mask(python, "using", node)],
    "print": lambda python, node: _items(python, "show", node.children[0].children),
    "pause": lambda python, node: _items(python, "show", node.children[0].children, "pause=True"),
    "lprint": lambda python, node: _items(python, "lprint", node.children),
    "gprint": _gprint,
    "line": _line,
}
