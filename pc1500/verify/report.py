"""The checked claims of the five papers as a page."""

import hashlib
import io
from collections import Counter
from collections.abc import Iterator
from html import escape
from importlib import import_module
from itertools import count

from pc1500.verify import ma1984
from pc1500.verify.page import badge, image, page, tapes
from pc1500.verify.papers import PAPERS
from pc1500.verify.rows import EQUAL, VERDICTS, Row, how_to_get
from pc1500.verify.terminal import tally

TITLE = "Gravity-survey papers, recomputed"
PACKAGES = ("numpy", "scipy", "matplotlib", "pyproj", "skyfield", "skyfield-data")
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
    parts = [
        *_summary(papers),
        *_gaps(rows),
        "<dl>",
        *(f"<dt>{badge(verdict)}</dt><dd>{MEANINGS[verdict]}</dd>" for verdict in VERDICTS),
        "</dl>",
        *_refuted(papers),
        f'<h2 id="method">Method</h2>{METHOD}',
    ]
    figure_numbers = count(1)
    for key, found in papers.items():
        parts += [*_source(key), *_claims(key, found), *_figures(key, figure_numbers)]
        parts += _tapes(listing) if key == "ma1984" else []
    facts = _provenance(list(papers), listing)
    return page(TITLE, f"{tally(rows)}.", parts, "Cite a claim by its paper and number.", facts, PACKAGES)


def _summary(papers: dict[str, list[Row]]) -> Iterator[str]:
    yield '<div class="scroll"><table class="summary"><thead><tr><th>Paper</th>'
    yield "".join(f"<th>{badge(verdict)}</th>" for verdict in VERDICTS) + "</tr></thead><tbody>"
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
        yield f"<td>{badge(row.verdict)}</td></tr>"
        if row.reason != EQUAL:
            yield f'<tr class="reason"><td></td><td colspan="5">{escape(row.reason)}</td></tr>'
        yield "</tbody>"
    yield "</table></div>"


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
        yield f"<figure>{image(picture.getvalue(), caption)}"
        yield f"<figcaption>Figure {next(numbers)}. {escape(caption)}</figcaption></figure>"


def _tapes(listing: ma1984.Listing) -> Iterator[str]:
    yield "<h3>Tapes of Table 1</h3><p>The paper is 58 mm wide. The lettering is our own.</p>"
    yield from tapes(ma1984.tapes(listing))


def _provenance(papers: list[str], listing: ma1984.Listing) -> Iterator[tuple[str, str]]:
    program = ma1984.restored(listing) if "ma1984" in papers else None
    options = [
        *papers[: len(papers) == 1],
        *(["--listing PAPER.txt"] if program else []),
        "--html report.html",
    ]
    yield "Command", " ".join(["pc1500 verify", *options])
    if program:
        digest = hashlib.sha256(program.image).hexdigest()
        yield "1984 listing", f"Restored: {len(program.image)} bytes of tokens, SHA-256 {digest}"
