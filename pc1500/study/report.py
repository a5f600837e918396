"""A study's findings as a page that can be cited."""

import os
from collections.abc import Iterable, Iterator

from pc1500.files import printable
from pc1500.study.findings import Findings
from pc1500.study.page import badge, figure, figures_whole, gap, link, page, table, tapes, text
from pc1500.study.running import Outcome
from pc1500.study.views import Json, by_chance, coverage, how_it_ends, in_places, place_of, to_json, with_unit

_COLOURS = {"found": "reproduced", "differs": "refuted", "missing": "refuted"}
_COLOURS |= {"reproduced": "reproduced", "inconclusive": "misprint", "not reproduced": "refuted"}
_ROUNDINGS = {"nearest": "rounded to the nearest", "cut": "cut off"}
_METHOD = """
<h2 id="method">Method</h2>
<p>The errata were applied to the listing, and each run began on a freshly reset {model} with {memory} of
memory, ROM {rom} and the CE-150 plotter. The published values were looked for in order among all that the
program showed on the display and printed on the tape. A value is found when a whole printed number,
{rounding} at the last published digit, is equal to it. Typed keys on the display, and digits that stand in
the listing’s own strings, do not count. Then the runs were repeated with each erratum left out in turn.</p>
<p>The values must also be unlikely to match by chance. A title, a loop’s counter, a key that the program
prints again, and a short number among many like it are weak matches, and with too little else the verdict is
inconclusive. A drawing is shown, and is not judged.</p>
<p>A value that is found shows that this listing gives it for these keys. It does not show that the
listing’s method is right, and it says nothing of lines that no run reaches.</p>
<p>The program ran on pc1500, an interpreter of the Sharp PC-1500’s BASIC, which is tested against answers
recorded from Sharp’s firmware on an emulated processor, not from hardware. The listing is its author’s:
this page quotes only the fragments in the errata.</p>
"""


def to_html(findings: Findings, command: str = "", more: Iterable[str] = ()) -> str:
    """`command` repeats the work, and `more` is HTML that follows the runs."""
    data = to_json(findings)
    body = [f"<p>{badge(findings.verdict, _COLOURS[findings.verdict])} {text(by_chance(findings))}</p>"]
    body += [f"<p>{text(data['citation'])}</p>"] if data["citation"] else []
    body += map(gap, [*findings.problems, *(each.in_prose() for each in (*findings.doubts, *findings.notes))])
    for run, outcome in zip(data["runs"], findings.outcomes, strict=True):
        body += _run(run, outcome)
    body += more
    body += _errata(data["errata"])
    body.append(f'<h2 id="unreached">What the runs leave untested</h2><p>{coverage(findings)}</p>')
    machine = {key: name.upper().replace("PC1", "PC-1") for key, name in data["machine"].items()}
    body.append(_METHOD.format(rounding=_ROUNDINGS[data["rounding"]], **machine))
    title = printable(data["title"] or os.path.basename(findings.study.name))
    how = "Cite a value by its run and number, and an erratum by its number."
    return page(title, printable(findings.summary), body, how, _facts(findings, command))


def _code(words: str) -> str:
    return f"<code>{text(words)}</code>"


def _table(heads: Iterable[str], rows: dict[str, list[str]]) -> Iterator[str]:
    numbered = {anchor: [link(anchor, n), *cells] for n, (anchor, cells) in enumerate(rows.items(), 1)}
    return table("study", ["No.", *heads], numbered)


def _run(run: Json, outcome: Outcome) -> Iterator[str]:
    yield f'<h2 id="{run["id"]}">{text(run["title"])}</h2>'
    if run["note"]:
        yield f"<p>{text(run['note'])}</p>"
    keys = " ".join(_code(key or "(Enter)") for key in (run["start"], *run["keys"]))
    keys += f"; for INKEY$: {_code(run['inkey'])}" if run["inkey"] else ""
    yield f'<p class="keys">Keys: {keys}</p>'
    yield f"<p>{text(how_it_ends(run))}</p>"
    is_named = any(value["name"] for value in run["values"])
    rows = {
        value["id"]: [
            *([text(value["name"])] if is_named else []),
            *map(figures_whole, (with_unit(value), value["printed"] or "")),
            text(place_of(value)),
            f"{badge(value['verdict'], _COLOURS[value['verdict']])} {figures_whole(value['remark'])}",
        ]
        for value in run["values"]
    }
    if rows:
        yield from _table(
            [*(["Value"] if is_named else []), "Published", "Printed", "Where", "Verdict"], rows
        )
    if shown := [output["text"].strip() for output in run["output"] if output["device"] == "display"]:
        listed = text("\n".join(shown))
        yield f"<details><summary>All that the display showed</summary><pre>{listed}</pre></details>"
    tape = outcome.machine.tape
    if tape.marks or run["figure"]:
        ours = [("Our tape, which is 58 mm wide. The lettering is our own.", tape)] if tape.marks else []
        yield from tapes(ours, figure(run["figure"]) if run["figure"] else "")


def _errata(errata: list[Json]) -> Iterator[str]:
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
            text(erratum["evidence"]) or "none is given",
            text(erratum["left_out"]),
        ]
        for erratum in errata
    }
    yield from _table(("Line", "Scanned", "Restored", "Evidence", "Left out"), rows)


def _facts(findings: Findings, command: str) -> Iterator[tuple[str, str]]:
    study, scan = findings.study, findings.scan
    study_file, listing = (printable(os.path.basename(name)) for name in (study.name, scan.name))
    if command:
        yield "Command", command
    yield "Study", f"{study_file}, SHA-256 {study.checksum}"
    yield "Listing", f"{listing}, SHA-256 {scan.checksum}"
    if findings.image is not None:
        yield "As run", f"{len(findings.image):,} bytes of tokens, SHA-256 {findings.sha256}"
