"""The checked claims of the five papers as a page."""

import hashlib
import io
import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module, resources
from itertools import count, zip_longest
from pathlib import Path

from pc1500.gravity import Program, edition, run_both, table_1
from pc1500.gravity.report import verdict as in_words
from pc1500.papers import ma1984
from pc1500.papers.catalogue import PAPERS, SCANS
from pc1500.papers.rows import EQUAL, MEANINGS, NEEDS, VERDICTS, Row, how_to_get, our_faults
from pc1500.papers.terminal import tally
from pc1500.study.page import badge, figures_whole, gap, link, page, picture, side_by_side, table, tapes, text

TITLE = "Gravity-survey papers, recomputed"
PACKAGES = ("numpy", "scipy", "matplotlib", "pyproj", "skyfield", "skyfield-data")
COLUMNS = ("where", "claim", "published", "computed", "tolerance")
METHOD = """
<p>Every computed figure and every verdict on this page comes from the run that wrote it, by one standard.
Random trials are seeded, and “no. 29” in a row means row 29 of the same paper.</p>
<ul>
<li><strong>Tolerances come from the paper.</strong> “Last digit” means that the computed value, rounded or
cut off, gives the printed digits; the rounding of the paper’s own inputs is added where the row says so. A
stated accuracy is its own tolerance. Where the paper gives no figure, the row says what stands in for
one.</li>
<li><strong>Only what fails under every fair reading is refuted.</strong> Where our data or settings stand in
for unpublished ones, a claim is reproduced if it holds in every trial, and is otherwise uncheckable.</li>
<li><strong>Every mending is disclosed</strong> in the rows that rely on it.</li>
<li><strong>The author has the benefit of the doubt.</strong> The sources were read as text recognised from
scans, not as printed pages. A fault that misread or lost characters could explain is put down to the scan,
and is a misprint only on further evidence. Consult the page before you attribute one.</li>
<li><strong>Our own side is tested first.</strong> The ports and the machine must agree with witnesses that
share no code or constant with them. If one does not, that paper gets no verdicts.</li>
</ul>
<p>BASIC programs ran on pc1500, an interpreter of the Sharp PC-1500’s BASIC and its CE-150 plotter. The
ports are NumPy versions of the papers’ formulas, and share no code with the interpreter. Their witnesses are
results recorded from Sharp’s firmware on an emulated processor, not from hardware, and second workings from
first principles. Ma’s accuracy is measured against PROJ and JPL’s ephemeris DE421.</p>
<p>The scans do not name their journals. The 1984 listing is its author’s. This page quotes only
fragments of its lines.</p>
"""
# The files that each paper's rows read: in which package, and where in it.
INPUTS = {
    "ma1984": (
        ("programs.ma1984", "table1.csv"),
        ("programs.ma1984", "study.toml"),
        ("programs.ma1984", "edition.bas"),
        ("skyfield_data", "data/de421.bsp"),
    ),
    "feng2002": (
        ("programs.feng2002", "figure1.csv"),
        ("matplotlib", "mpl-data/sample_data/jacksboro_fault_dem.npz"),
    ),
}


def to_html(rows: list[Row], listing: ma1984.Listing = None) -> str:
    """The report on these rows. `listing` is the one with which they were made."""
    papers = {key: found for key in PAPERS if (found := [row for row in rows if row.paper == key])}
    parts = [
        *_summary(papers),
        *_gaps(rows),
        "<dl>",
        *(f"<dt>{badge(verdict)}</dt><dd>{MEANINGS[verdict]}</dd>" for verdict in VERDICTS),
        "</dl>",
        *_findings(rows, "refuted", "The claims that are refuted"),
        *_findings(rows, "misprint", "The misprints"),
        f'<h2 id="method">Method</h2>{METHOD}',
    ]
    figure_numbers = count(1)
    for key, found in papers.items():
        parts += [*_source(key), *_claims(found)]
        if our_faults(found):
            continue  # its pictures would be as wrong as its figures
        parts += _figures(key, figure_numbers)
        parts += _tapes(listing) if key == "ma1984" else []
    facts = _provenance(list(papers), listing)
    return page(
        TITLE, f"{tally(rows)}.", parts, "Cite a claim by its id, such as ma1984-26.", facts, PACKAGES
    )


def _summary(papers: dict[str, list[Row]]) -> Iterator[str]:
    named = {key: (f"{link(key, PAPERS[key].short)}: {PAPERS[key].subject}", papers[key]) for key in papers}
    named["all"] = "All", [row for found in papers.values() for row in found]
    cells = {
        f"count-{key}": [name, *(str(sum(row.verdict == verdict for row in rows)) for verdict in VERDICTS)]
        for key, (name, rows) in named.items()
    }
    return table("summary", ["Paper", *map(badge, VERDICTS)], cells)


def _gaps(rows: list[Row]) -> Iterator[str]:
    yield from map(gap, our_faults(rows))
    for reason, times in Counter(row.reason for row in rows if row.reason.startswith(NEEDS)).items():
        yield gap(f"This run left {times} of the claims unchecked. {reason}")


def _source(key: str) -> Iterator[str]:
    paper = PAPERS[key]
    yield f'<h2 id="{key}">{paper.short}: {paper.subject}</h2>'
    yield f'<p>{paper.authors}. <span lang="zh">{paper.title}</span> [{paper.english}]. {paper.imprint}.</p>'


def _findings(rows: list[Row], verdict: str, heading: str) -> Iterator[str]:
    items = [f"<li>{link(row.id, row.id)}: {text(row.claim)}.</li>" for row in rows if row.verdict == verdict]
    if items:
        yield f"<h3>{heading}</h3><ul>{''.join(items)}</ul>"


def _claims(rows: list[Row]) -> Iterator[str]:
    cells = {
        row.id: [
            link(row.id, row.id),
            *(figures_whole(getattr(row, name)) for name in COLUMNS),
            badge(row.verdict),
        ]
        for row in rows
    }
    reasons = {row.id: row.reason for row in rows if row.reason != EQUAL}
    return table("claims", ["Id", *map(str.title, COLUMNS), "Verdict"], cells, reasons)


def _figures(key: str, numbers: Iterator[int]) -> Iterator[str]:
    try:
        module = import_module(f"pc1500.papers.{key}")
        figures = module.figures() if hasattr(module, "figures") else []
    except ModuleNotFoundError as error:
        yield gap(f"A plot is left out. {how_to_get(error)}")
        return
    for caption, figure in figures:
        svg = io.StringIO()
        figure.savefig(svg, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
        yield f"<figure>{picture(svg.getvalue(), caption)}"
        yield f"<figcaption>Figure {next(numbers)}. {text(caption)}</figcaption></figure>"


def two_tapes(program: Program) -> Iterator[str]:
    """Table 1's tape from the machine beside that from the NumPy port."""
    run = run_both(program, table_1())
    marks = {row.number: "~" if row.values else "!" for row in run.differences}
    rows = enumerate(zip_longest(run.tape, run.port_tape, fillvalue=""), 1)
    whose = "Ma's restored listing" if program.name == "original" else "our edition"
    yield '<h3 id="two-tapes">The two tapes of Table 1</h3>'
    yield f"<p>On the left is what the machine prints with {whose}. On the right is what a NumPy port prints,"
    yield f"which shares no code with the interpreter. {text(' '.join(in_words(run)))}</p>"
    yield from side_by_side(("PC-1500", "NumPy port"), ((a, marks.get(n, ""), b) for n, (a, b) in rows))


def _tapes(listing: ma1984.Listing) -> Iterator[str]:
    yield from two_tapes(ma1984.restored(listing) or edition())
    yield "<h3>The tapes as drawn</h3><p>The paper is 58 mm wide. The lettering is our own.</p>"
    yield from tapes(ma1984.tapes(listing))


def _provenance(papers: list[str], listing: ma1984.Listing) -> Iterator[tuple[str, str]]:
    program = ma1984.restored(listing) if "ma1984" in papers else None
    options = papers.copy() if len(papers) == 1 else []
    options += ["--listing", str(listing)] if program else []
    yield "Command", shlex.join(["pc1500", "verify", *options, "--html", "report.html"])
    if program and listing:
        yield Path(listing).name, _checksum(Path(listing).read_bytes())
        yield "1984 listing", f"Restored: {len(program.image)} bytes of tokens, {_checksum(program.image)}"
    for key in papers:
        yield f"Scanned text, {key}", f"SHA-256 {SCANS[key]}"
        for package, name in INPUTS.get(key, ()):
            with suppress(ModuleNotFoundError):  # then no row has read it
                yield Path(name).name, _checksum(resources.files(package).joinpath(name).read_bytes())
    folders = (Path(str(resources.files(package))) for package in ("basic", "programs", "pc1500"))
    yield (
        "Our Python source",
        _checksum(b"".join(file.read_bytes() for folder in folders for file in sorted(folder.rglob("*.py")))),
    )


def _checksum(data: bytes) -> str:
    return f"SHA-256 {hashlib.sha256(data).hexdigest()}"
