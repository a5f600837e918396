"""The little Markdown that lessons use, as a tree from which the page builds its nodes.

A full parser would have to travel with the static site, and would hand the page HTML. A node here is a
string of text, or a list of a tag, its attributes and its children. HTML in a lesson stays text.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pc1500.files import InputError

Node = str | list[Any]

_BULLET = r"(?:[-*+]|\d{1,3}[.)])\ "
_OPENING = r"(?:```|<!--|</?details|\#{1,6}\ )"  # such a row ends a paragraph or a list
_BLOCK = re.compile(
    rf"""^```[ ]*(?P<language>\w*).*\n(?P<code>(?s:.*?))^```$
      | ^<!--(?P<comment>(?s:.*?))-->$
      | ^(?P<unclosed>```|<!--)
      | ^(?P<answer><details>(?:\s*<summary>.*</summary>)?)$
      | ^(?P<end></details>)$
      | ^(?P<picture><img\ src="[\w-]+\.svg".*>)$
      | ^(?P<heading>\#{{1,6}}\ .*)
      | ^(?P<table>\|.*\n\|[-:|\ ]+\n(?:\|.*\n)*)
      | ^(?P<indented>(?:\ {{4}}.*\n)+)
      | ^(?P<list>(?:{_BULLET}.*\n(?:\ .*\n)*)+)
      | ^(?P<paragraph>.+\n(?:(?!{_OPENING}|[-*+]\ |1\.\ ).+\n)*)""",
    re.MULTILINE | re.VERBOSE,
)
_SPAN = re.compile(
    r"`(?P<code>[^`]+)`|\*\*(?P<strong>.+?)\*\*|(?<![\w*)])\*(?P<em>\w[^*]*)(?<!\s)\*(?![\w*(])"
    r"|!?\[(?P<link>[^][]+)\]\((?P<target>[^()\s]+)\)"
)
_STYLED = ("basic", "console", "text")
_DEEPEST_HEADING = 6


class Block(NamedTuple):
    kind: str  # the name of its group in _BLOCK
    text: str
    line: int
    language: str = ""


def blocks(text: str) -> Iterator[Block]:
    """The blocks of a text whose lines end in \\n. An InputError has the line, but no file."""
    text = "".join(f"{row.rstrip()}\n" for row in text.split("\n"))
    line, at = 1, 0
    for found in _BLOCK.finditer(text):
        line, at, kind = line + text.count("\n", at, found.start()), found.start(), str(found.lastgroup)
        if kind == "unclosed":
            closing = "a row of ```" if found[kind] == "```" else "--> at the end of a row"
            raise InputError(f"this {found[kind]} is never closed by {closing}", line=line)
        yield Block(kind, found[kind], line, (found["language"] or "").lower())


def nodes(some: Iterable[Block]) -> list[Node]:
    """Comments are left out, and so are the manual's pictures."""
    return [_node(block) for block in some if block.kind not in ("comment", "picture")]


def _node(block: Block) -> Node:
    kind, text, _, language = block
    if kind in ("code", "indented"):
        return ["pre", {"class": language} if language in _STYLED else {}, text]
    if kind == "heading":
        level, _, title = text.partition(" ")
        return [f"h{min(len(level) + 1, _DEEPEST_HEADING)}", {}, *_spans(title)]  # the page has its own h1
    if kind == "table":
        head, _, *rows = text.splitlines()
        return ["table", {}, _row(head, "th"), *(_row(row, "td") for row in rows)]
    if kind == "list":
        items = re.split(f"(?m)^{_BULLET}", text)[1:]
        return ["ol" if text[0].isdigit() else "ul", {}, *(["li", {}, *_spans(item)] for item in items)]
    return ["p", {}, *_spans(text)]


def _row(row: str, tag: str) -> Node:
    cells = row.removeprefix("|").removesuffix("|").split("|")
    return ["tr", {}, *([tag, {}, *_spans(cell.strip())] for cell in cells)]


def _spans(text: str) -> Iterator[Node]:
    text, end = re.sub(r"\n *", " ", text.removesuffix("\n")), 0
    for found in _SPAN.finditer(text):
        yield text[end : found.start()]
        if found["code"]:
            yield ["code", {}, found["code"]]
        elif found["link"]:
            yield ["a", {"href": found["target"]}, *_spans(found["link"])]
        else:
            tag = str(found.lastgroup)
            yield [tag, {}, *_spans(found[tag])]
        end = found.end()
    yield text[end:]
