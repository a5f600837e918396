"""A study's findings as a page that can be cited."""

import os
import shlex
from collections.abc import Iterable, Iterator
from html import escape

from pc1500.files import printable
from pc1500.study.findings import Findings
from pc1500.study.page import badge, page, tapes
from pc1500.study.running import Outcome
from pc1500.study.views import Record, coverage, how_it_ends, in_places, place_of, to_record

_COLOURS = {"found": "reproduced", "differs": "refuted", "missing": "refuted"}
_ROUNDINGS = {"nearest": "rounded to the nearest", "cut": "cut off"}
_METHOD = """
<h2 id="method">Method</h2>
<p>The errata were applied to the listing, and each run began on a freshly reset {model} with {memory} of
memory, ROM {rom} and the CE-150 plotter. The published values were looked for in order among all that the
program showed on the display and printed on the tape. A value is found when a whole printed number,
{rounding} at the last published digit, is equal to it. Typed keys on the display, and digits that stand in
the listing’s own strings, do not count. Then the runs were repeated with each erratum left out in turn.</p>
<p>A value that is found shows that this listing gives it for these keys. It does not show that the
listing’s method is right, and it says nothing of lines that no run reaches.</p>
<p>The program ran on pc1500, an interpreter of the Sharp PC-1500’s BASIC, which is tested against answers
recorded from Sharp’s firmware on an emulated processor, not from hardware. The listing is its author’s:
this page quotes only the fragments in the errata.</p>
"""


def to_html(findings: Findings) -> str:
    record = to_record(findings)
    body = [f"<p>{_text(record['citation'])}</p>"] * bool(record["citation"])
    body += [f'<p class="gap">{_text(problem)}</p>' for problem in findings.problems]
    body += [f'<p class="gap">{_text(note)}.</p>' for note in findings.notes]
    for run, outcome in zip(record["runs"], findings.outcomes, strict=True):
        body += _run(run, outcome)
    body += _errata(record["errata"])
    body.append(f'<h2 id="unreached">What the runs leave untested</h2><p>{coverage(findings)}</p>')
    machine = {key: name.upper().replace("PC1", "PC-1") for key, name in record["machine"].items()}
    body.append(_METHOD.format(rounding=_ROUNDINGS[record["rounding"]], **machine))
    title = printable(record["title"] or os.path.basename(findings.study.name))
    how = "Cite a value by its run and number, and an erratum by its number."
    return page(title, printable(findings.summary), body, how, _facts(findings))


def _text(text: str) -> str:
    return escape(printable(text))


def _code(text: str) -> str:
    return f"<code>{_text(text)}</code>"


def _table(heads: Iterable[str], rows: dict[str, list[str]]) -> Iterator[str]:
    """`rows` are cells of HTML, by the anchor that cites them."""
    yield '<div class="scroll"><table class="study"><thead><tr><th>No.</th>'
    yield "".join(f"<th>{head}</th>" for head in heads) + "</tr></thead>"
    for number, (anchor, cells) in enumerate(rows.items(), 1):
        yield f'<tbody id="{anchor}"><tr><td><a href="#{anchor}">{number}</a></td>'
        yield "".join(f"<td>{cell}</td>" for cell in cells) + "</tr></tbody>"
    yield "</table></div>"


def _run(run: Record, outcome: Outcome) -> Iterator[str]:
    yield f'<h2 id="{run["id"]}">{_text(run["title"])}</h2>'
    keys = " ".join(_code(key or "(Enter)") for key in (run["start"], *run["keys"]))
    keys += f"; for INKEY$: {_code(run['inkey'])}" * bool(run["inkey"])
    yield f'<p class="keys">Keys: {keys}</p>'
    yield f"<p>{_text(how_it_ends(run))}</p>"
    rows = {
        value["id"]: [
            *map(_text, (value["published"], value["printed"] or "", place_of(value))),
            f"{badge(value['verdict'], _COLOURS[value['verdict']])} {_text(value['remark'])}",
        ]
        for value in run["values"]
    }
    if rows:
        yield from _table(("Published", "Printed", "Where", "Verdict"), rows)
    if shown := [output["text"].strip() for output in run["output"] if output["device"] == "display"]:
        text = _text("\n".join(shown))
        yield f"<details><summary>All that PRINT put on the display</summary><pre>{text}</pre></details>"
    if outcome.machine.tape.marks:
        yield from tapes([("The tape, which is 58 mm wide. The lettering is our own.", outcome.machine.tape)])


def _errata(errata: list[Record]) -> Iterator[str]:
    yield '<h2 id="errata">Errata</h2>'
    if not errata:
        yield "<p>There are none: the listing was taken as it stands.</p>"
        return
    if idle := [str(number) for number, erratum in enumerate(errata, 1) if erratum["needed"] is False]:
        yield "<p>The published values do not test the following, which rest on their evidence alone:"
        yield f"no. {', '.join(idle)}.</p>"
    rows = {
        erratum["id"]: [
            str(erratum["line"]),
            _code(erratum["scanned"]),
            _code(erratum["restored"]) + in_places(erratum),
            _text(erratum["evidence"]) or "none is given",
            _text(erratum["left_out"]),
        ]
        for erratum in errata
    }
    yield from _table(("Line", "Scanned", "Restored", "Evidence", "Left out"), rows)


def _facts(findings: Findings) -> Iterator[tuple[str, str]]:
    study, scan = findings.study, findings.scan
    study_file, listing = (printable(os.path.basename(name)) for name in (study.name, scan.name))
    options = [] if scan.name == study.listing else ["--listing", listing]
    yield "Command", shlex.join(["pc1500", "verify", study_file, *options, "--html", "report.html"])
    yield "Study", f"{study_file}, SHA-256 {study.checksum}"
    yield "Listing", f"{listing}, SHA-256 {scan.checksum}"
    if findings.image is not None:
        yield "As run", f"{len(findings.image):,} bytes of tokens, SHA-256 {findings.sha256}"
