"""The checked claims as one HTML page that needs no other file, no script and no network."""

import base64
import datetime
import hashlib
import io
import platform
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from importlib import import_module, metadata, resources
from itertools import count

from pc1500.render.svg import to_svg
from pc1500.verify import ma1984
from pc1500.verify.papers import PAPERS
from pc1500.verify.rows import EQUAL, VERDICTS, Row, how_to_get
from pc1500.verify.terminal import tally

TITLE = "Gravity-survey papers, recomputed"
PACKAGES = ("pc1500", "lark", "numpy", "scipy", "matplotlib", "pyproj", "skyfield", "skyfield-data")
COLUMNS = ("claim", "published", "computed", "tolerance")
MEANINGS = {
    "reproduced": "The computed result agrees with the published one within the tolerance.",
    "misprint": "It disagrees as printed, and agrees once the stated correction is made.",
    "refuted": "It disagrees, and no slip of the pen is known that would explain it.",
    "uncheckable": "The data are not published, or something that the check needs was missing from this run.",
}
METHOD = """
<p>Every computed figure and every verdict on this page comes from the run that wrote it. A printed number
must agree to half a unit of its last digit unless its row gives another tolerance. Random trials are
seeded.</p>
<p>The sources were read as text recognised from scans, not as printed pages. <strong>A misprint may be the
scan’s and not the author’s or the printer’s</strong>: consult the page before you attribute one.</p>
<p>BASIC programs ran on pc1500, an interpreter of the Sharp PC-1500’s BASIC and its CE-150 plotter, which
is tested against answers recorded from Sharp’s firmware on an emulated processor, not from hardware. The
ports are NumPy versions of the papers’ formulas, and share no code with the interpreter. The outside
witnesses are PROJ, for coordinates on Krassovsky’s ellipsoid, and JPL’s ephemeris DE421, for the Moon and
the Sun.</p>
<p>The scans do not name their journals. The 1984 listing is its author’s. This page quotes only
fragments of its lines.</p>
"""


def to_html(rows: list[Row], listing: ma1984.Listing = None) -> str:
    """The report on these rows. `listing` is the one with which they were made."""
    papers = {key: found for key in PAPERS if (found := [row for row in rows if row.paper == key])}
    today, versions = datetime.date.today().isoformat(), _versions()
    maker = f"pc1500 {versions.get('pc1500', '')}".strip()
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>{TITLE}</title><link rel="icon" href="data:,">',
        f"<style>{(resources.files('pc1500.verify') / 'report.css').read_text('utf-8')}</style></head><body>",
        f'<h1>{TITLE}</h1><p class="dateline">Computed by {maker} on {today}. {tally(rows)}.</p>',
        *_summary(papers),
        *_gaps(rows),
        "<dl>",
        *(f"<dt>{_verdict(verdict)}</dt><dd>{MEANINGS[verdict]}</dd>" for verdict in VERDICTS),
        "</dl>",
        *_refuted(papers),
        f'<h2 id="method">Method</h2>{METHOD}',
    ]
    figure_numbers = count(1)
    for key, found in papers.items():
        parts += [*_source(key), *_claims(key, found), *_figures(key, figure_numbers)]
        parts += _tapes(listing) if key == "ma1984" else []
    parts += [
        '<h2 id="citing">Citing and repeating this report</h2>',
        f"<p>{maker}, <cite>{TITLE}</cite>, computed {today}. Cite a claim by its paper and number.</p><dl>",
        *(
            f"<dt>{name}</dt><dd>{escape(text)}</dd>"
            for name, text in _provenance(list(papers), listing, versions)
        ),
        "</dl></body></html>\n",
    ]
    return "\n".join(parts)


def _verdict(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def _summary(papers: dict[str, list[Row]]) -> Iterator[str]:
    yield '<div class="scroll"><table class="summary"><thead><tr><th>Paper</th>'
    yield "".join(f"<th>{_verdict(verdict)}</th>" for verdict in VERDICTS) + "</tr></thead><tbody>"
    named = {
        f'<a href="#{key}">{PAPERS[key].short}</a>: {PAPERS[key].subject}': papers[key] for key in papers
    }
    named["All"] = [row for found in papers.values() for row in found]
    for name, rows in named.items():
        counts = Counter(row.verdict for row in rows)
        yield f"<tr><td>{name}</td>{''.join(f'<td>{counts[verdict]}</td>' for verdict in VERDICTS)}</tr>"
    yield "</tbody></table></div>"


def _gaps(rows: list[Row]) -> Iterator[str]:
    for reason, times in Counter(row.reason for row in rows if row.reason.startswith("Needs ")).items():
        yield f'<p class="gap">This run left {times} of the claims unchecked. {escape(reason)}</p>'


def _source(key: str) -> Iterator[str]:
    paper = PAPERS[key]
    yield f'<h2 id="{key}">{paper.short}: {paper.subject}</h2>'
    yield f'<p>{paper.authors}. <span lang="zh">{paper.title}</span> [{paper.english}]. {paper.imprint}.</p>'


def _refuted(papers: dict[str, list[Row]]) -> Iterator[str]:
    items = [
        f'<li><a href="#{key}-{number}">{PAPERS[key].short}, no. {number}</a>: {escape(row.claim)}.</li>'
        for key, rows in papers.items()
        for number, row in enumerate(rows, 1)
        if row.verdict == "refuted"
    ]
    if items:
        yield f"<h3>The claims that are refuted</h3><ul>{''.join(items)}</ul>"


def _claims(key: str, rows: list[Row]) -> Iterator[str]:
    yield '<div class="scroll"><table class="claims"><thead><tr><th>No.</th>'
    yield "".join(f"<th>{field.title()}</th>" for field in (*COLUMNS, "verdict")) + "</tr></thead>"
    for number, row in enumerate(rows, 1):
        yield f'<tbody id="{key}-{number}"><tr><td><a href="#{key}-{number}">{number}</a></td>'
        yield "".join(f"<td>{escape(getattr(row, field))}</td>" for field in COLUMNS)
        yield f"<td>{_verdict(row.verdict)}</td></tr>"
        if row.reason != EQUAL:
            yield f'<tr class="reason"><td></td><td colspan="5">{escape(row.reason)}</td></tr>'
        yield "</tbody>"
    yield "</table></div>"


def _image(svg: str, description: str) -> str:
    """As an image, a picture's styles and ids cannot meet those of the page."""
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def _figures(key: str, numbers: Iterator[int]) -> Iterator[str]:
    try:
        module = import_module(f"pc1500.verify.{key}")
        figures = module.figures() if hasattr(module, "figures") else []
    except ModuleNotFoundError as error:
        yield f'<p class="gap">A plot is left out. {escape(how_to_get(error))}</p>'
        return
    for caption, figure in figures:
        picture = io.StringIO()
        figure.savefig(picture, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
        yield f"<figure>{_image(picture.getvalue(), caption)}"
        yield f"<figcaption>Figure {next(numbers)}. {escape(caption)}</figcaption></figure>"


def _tapes(listing: ma1984.Listing) -> Iterator[str]:
    yield "<h3>Tapes of Table 1</h3><p>The paper is 58 mm wide. The lettering is our own.</p>"
    yield '<div class="tapes">'
    for caption, tape in ma1984.tapes(listing):
        text = escape("\n".join(tape.rows()))
        yield f"<figure>{_image(to_svg(tape), caption)}<figcaption>{escape(caption)}"
        yield f"<details><summary>As text</summary><pre>{text}</pre></details></figcaption></figure>"
    yield "</div>"


def _versions() -> dict[str, str]:
    versions = {}
    for package in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    with suppress(ModuleNotFoundError):
        versions["PROJ"] = import_module("pyproj").proj_version_str
    return versions | {"Python": platform.python_version()}


def _provenance(
    papers: list[str], listing: ma1984.Listing, versions: dict[str, str]
) -> Iterator[tuple[str, str]]:
    program = ma1984.restored(listing) if "ma1984" in papers else None
    options = [
        *papers[: len(papers) == 1],
        *(["--listing PAPER.txt"] if program else []),
        "--html report.html",
    ]
    yield "Command", " ".join(["pc1500 verify", *options])
    yield "Versions", ", ".join(f"{name} {version}" for name, version in versions.items())
    if program:
        digest = hashlib.sha256(program.image).hexdigest()
        yield "1984 listing", f"Restored: {len(program.image)} bytes of tokens, SHA-256 {digest}"
