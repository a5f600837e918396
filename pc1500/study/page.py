"""The frame of every report: one HTML page that needs no other file, no script and no network."""

import base64
import datetime
import os
import platform
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from html import escape
from importlib import import_module, metadata, resources

from pc1500.files import InputError, printable, read_bytes
from pc1500.render.svg import to_svg
from pc1500.tape import Tape
from pc1500.version import __version__

LARGEST_FIGURE = 5_000_000  # bytes

_PICTURES = {"png": b"\x89PNG\r\n", "jpeg": b"\xff\xd8\xff", "gif": b"GIF8"}
_BREAKABLE = re.compile(r"\b\d[\d.]*[eE][-+ ]\d+")  # a browser would part a number from its exponent


def page(
    title: str,
    summary: str,
    body: Iterable[str],
    how_to_cite: str,
    facts: Iterable[tuple[str, str]],
    packages: Iterable[str] = (),
) -> str:
    """Only `body` is HTML; the rest is text. `facts` are the command and the checksums of the inputs."""
    title, maker, today = escape(title), f"pc1500 {__version__}", datetime.date.today().isoformat()
    used = ", ".join(f"{name} {version}" for name, version in versions(packages).items())
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>{title}</title><link rel="icon" href="data:,">',
        f"<style>{(resources.files('pc1500.study') / 'report.css').read_text('utf-8')}</style></head><body>",
        f'<h1>{title}</h1><p class="dateline">Computed by {maker} on {today}. {escape(summary)}</p>',
        *body,
        '<h2 id="citing">Citing and repeating this report</h2>',
        f"<p>{maker}, <cite>{title}</cite>, computed {today}. {escape(how_to_cite)}</p><dl>",
        *(f"<dt>{escape(name)}</dt><dd>{text(fact)}</dd>" for name, fact in [*facts, ("Versions", used)]),
        "</dl></body></html>\n",
    ]
    return "\n".join(parts)


def versions(packages: Iterable[str] = ()) -> dict[str, str]:
    """Of pc1500, of Python, and of those of the packages that are installed."""
    found = {"pc1500": __version__}
    for package in ("lark", *packages):
        with suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    if "pyproj" in found:
        with suppress(ModuleNotFoundError):
            found["PROJ"] = import_module("pyproj").proj_version_str
    return found | {"Python": platform.python_version()}


def text(words: str) -> str:
    """Anyone's text as HTML."""
    return escape(printable(words))


def figures_whole(words: str) -> str:
    """The same, with no number that a narrow column may break."""
    return _BREAKABLE.sub(r'<span class="number">\g<0></span>', text(words))


def gap(words: str) -> str:
    """A paragraph that the reader must not miss."""
    return f'<p class="gap">{text(words)}</p>'


def link(anchor: str, label: object) -> str:
    return f'<a href="#{escape(anchor)}">{label}</a>'


def table(
    style: str, heads: Iterable[str], rows: Mapping[str, Sequence[str]], beneath: Mapping[str, str] = {}
) -> Iterator[str]:
    """`rows` are cells of HTML, and `beneath` some text under a row, each by the anchor that cites it."""
    heads = list(heads)
    # A phone has no room for columns, so report.css puts each head beside its cell.
    names = (re.sub(r"<.*?>|&.*?;|[^\w .]", "", head) for head in heads)
    labels = "".join(f"--head{n}:'{name} ';" for n, name in enumerate(names, 1))
    yield f'<div class="scroll"><table class="{style}" style="{labels}"><thead><tr>'
    yield "".join(f"<th>{head}</th>" for head in heads) + "</tr></thead>"
    for anchor, cells in rows.items():
        yield f'<tbody id="{escape(anchor)}"><tr>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        if words := beneath.get(anchor):
            yield '<tr class="reason"><td colspan="2"></td>'
            yield f'<td colspan="{len(cells) - 2}">{figures_whole(words)}</td></tr>'
        yield "</tbody>"
    yield "</table></div>"


def badge(verdict: str, colour: str = "") -> str:
    """`colour` names a verdict in report.css."""
    return f'<span class="verdict {colour or verdict}">{verdict}</span>'


def picture(svg: str, description: str) -> str:
    """As an image, a picture's styles and ids cannot meet those of the page."""
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def figure(path: str) -> str:
    """A picture from a file, for beside a tape. Only its first bytes are looked at, and the page holds it."""
    data = read_bytes(path, LARGEST_FIGURE, "figure")
    if not (kind := next((kind for kind, start in _PICTURES.items() if data.startswith(start)), None)):
        raise InputError("a figure is a PNG, JPEG or GIF picture, and this is none", path)
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    caption = f"The published figure, {text(os.path.basename(path))}. {badge('not judged', 'uncheckable')}"
    image = f'<img alt="The published figure" src="{source}">'
    return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"


def side_by_side(heads: tuple[str, str], rows: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    """Two outputs row by row, as text. Between them stands a mark, which is `!` where they disagree."""
    left, right = map(text, heads)
    yield '<div class="scroll">'
    yield f'<table class="sides"><thead><tr><th>{left}</th><th></th><th>{right}</th></tr></thead>'
    for row in rows:
        yield '<tr class="apart">' if row[1] == "!" else "<tr>"
        yield "".join(f"<td>{text(cell)}</td>" for cell in row) + "</tr>"
    yield "</table></div>"


def tapes(captioned: Iterable[tuple[str, Tape]], beside: str = "") -> Iterator[str]:
    """`beside` is the HTML of one more figure."""
    yield '<div class="tapes">'
    for caption, tape in captioned:
        yield f"<figure>{picture(to_svg(tape), caption)}<figcaption>{escape(caption)}<details>"
        yield f"<summary>As text</summary><pre>{escape(tape.text())}</pre></details></figcaption></figure>"
    yield f"{beside}</div>"
