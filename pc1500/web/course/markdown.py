"""The little Markdown that the lessons use, as a tree from which the page builds its nodes.

A full parser would have to travel with the static site, and would hand the page HTML. A node here is a
string of text, or a list of a tag, its attributes and its children.
"""

import re
from collections.abc import Iterator
from typing import Any

Node = str | list[Any]

_BLOCK = re.compile(
    r"""^```(?P<language>\w+)\n(?P<code>(?s:.*?))^```$
      | ^(?P<level>\#+)\ (?P<heading>.*)
      | ^(?P<table>(?:\|.*\n)+)
      | ^(?P<list>(?:(?:-|\d\.)\ .*\n(?:\ .*\n)*)+)
      | ^<.*
      | ^(?P<paragraph>(?:.+\n)+)""",
    re.MULTILINE | re.VERBOSE,
)
_SPAN = re.compile(r"`(?P<code>.+?)`|\*\*(?P<strong>.+?)\*\*|\[(?P<link>[^]]+)\]\((?P<target>.+?)\)")


def blocks(text: str) -> list[Node]:
    """A row of HTML, such as a picture, is for readers of the manual and is left out."""
    return [node for found in _BLOCK.finditer(text) if (node := _block(found))]


def _block(found: re.Match[str]) -> Node:
    if found["language"]:
        return ["pre", {"class": found["language"]}, found["code"]]
    if found["heading"]:
        return [f"h{len(found['level']) + 1}", {}, *_spans(found["heading"])]  # the page has its own h1
    if found["table"]:
        head, _, *rows = found["table"].splitlines()
        return ["table", {}, _row(head, "th"), *(_row(row, "td") for row in rows)]
    if found["list"]:
        items = re.split(r"(?m)^(?:-|\d\.) ", found["list"])[1:]
        return ["ul" if found["list"][0] == "-" else "ol", {}, *(["li", {}, *_spans(item)] for item in items)]
    return ["p", {}, *_spans(found["paragraph"])] if found["paragraph"] else ""


def _row(row: str, tag: str) -> Node:
    return ["tr", {}, *([tag, {}, *_spans(cell.strip())] for cell in row.split("|")[1:-1])]


def _spans(text: str) -> Iterator[Node]:
    text, end = re.sub(r"\n *", " ", text.removesuffix("\n")), 0
    for found in _SPAN.finditer(text):
        yield text[end : found.start()]
        if found["code"]:
            yield ["code", {}, found["code"]]
        elif found["strong"]:
            yield ["strong", {}, *_spans(found["strong"])]
        else:
            yield ["a", {"href": found["target"]}, *_spans(found["link"])]
        end = found.end()
    yield text[end:]
