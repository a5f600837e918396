"""A study's findings as data, and as text for a terminal."""

from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import Any

from pc1500.files import printable
from pc1500.notice import counted
from pc1500.study.file import Run, Study
from pc1500.study.findings import Findings, comment_on, passed_over
from pc1500.study.matching import Value
from pc1500.study.running import Outcome
from pc1500.version import __version__

Json = dict[str, Any]

FORMAT = 1  # of the JSON
_WIDTH = 100


def to_json(findings: Findings) -> Json:
    """All that was found, as `--json` prints it. The text and the page are views of this."""
    study, scan = findings.study, findings.scan
    runs = enumerate(zip(study.runs, findings.outcomes, strict=False), 1)
    return {
        "format": FORMAT,
        "pc1500": __version__,
        "title": study.title,
        "citation": study.citation,
        "reproduced": findings.is_reproduced,
        "found": findings.found,
        "published": findings.published,
        "problems": findings.problems,
        "notes": findings.notes,
        "study": {"file": study.name, "sha256": study.checksum},
        "listing": {"file": scan.name, "sha256": scan.checksum, "restored_sha256": findings.sha256},
        "machine": {"model": study.model, "memory": study.memory, "rom": study.rom},
        "rounding": study.rounding,
        "runs": [_run(study, number, run, outcome) for number, (run, outcome) in runs],
        "errata": [
            {
                "id": f"erratum-{number}",
                **{key: getattr(trial.erratum, key) for key in ("line", "scanned", "restored", "evidence")},
                "places": trial.places,
                "needed": trial.is_needed,
                "left_out": trial.effect,
                "found_without": trial.found,
                "recorded_without": trial.erratum.without or None,
            }
            for number, trial in enumerate(findings.trials, 1)
        ],
        "unreached": findings.unreached,
    }


def _run(study: Study, number: int, run: Run, outcome: Outcome) -> Json:
    return {
        "id": f"run-{number}",
        "title": f"Run {number}: {run.title}" if run.title else f"Run {number}",
        "start": run.start,
        "keys": list(run.keys),
        "inkey": run.inkey,
        "ending": outcome.ending,
        "failed": bool(outcome.fault),
        "values": [
            {
                "id": f"run-{number}-{n}",
                **_value(outcome, value),
                "remark": comment_on(study, run, outcome, value),
            }
            for n, value in enumerate(outcome.values, 1)
        ],
        "passed_over": passed_over(outcome),
        "output": [{"device": o.device, "line": o.line, "text": o.text.rstrip()} for o in outcome.outputs],
    }


def _value(outcome: Outcome, value: Value) -> Json:
    output = outcome.outputs[value.word.row] if value.word else None
    return {
        "published": value.published,
        "printed": value.printed,
        "verdict": "found" if value.found else "differs" if output else "missing",
        "device": output and output.device,
        "line": output and output.line,
    }


def place_of(value: Json) -> str:
    """`tape, line 310`."""
    if not value["device"]:
        return ""
    return f"{value['device']}, " + (f"line {value['line']}" if value["line"] else "asked for by a key")


def how_it_ends(run: Json) -> str:
    ending = f"It fails: {run['ending']}." if run["failed"] else f"The program {run['ending']}."
    others = run["passed_over"]
    return f"{ending} It also gives {counted(others, 'other number')}." if others else ending


def coverage(findings: Findings) -> str:
    if findings.image is None:
        return "Nothing was run."
    if not findings.unreached:
        return "The runs reach every line, remarks apart."
    numbers = ", ".join(map(str, findings.unreached))
    return f"No run reaches {'lines' if len(findings.unreached) > 1 else 'line'} {numbers}."


def to_text(findings: Findings) -> str:
    data = to_json(findings)
    rows = [data["title"] or data["study"]["file"], *filter(None, [fill(data["citation"], _WIDTH)])]
    rows.append(f"Listing: {findings.scan.name}, {counted(len(findings.scan.lines), 'line')}")
    for run, outcome in zip(data["runs"], findings.outcomes, strict=True):
        values = [
            [v["verdict"], v["published"], v["printed"] or "", place_of(v), v["remark"]]
            for v in run["values"]
        ]
        rows += ["", run["title"], *_table(["", "published", "printed", "where", ""], values)]
        ending = outcome.operator.explanation() if outcome.fault else how_it_ends(run)
        rows += ["  " + row for row in ending.split("\n")]
    if errata := [
        [str(e["line"]), e["scanned"], e["restored"] + in_places(e), e["left_out"]] for e in data["errata"]
    ]:
        rows += ["", "Errata", *_table(["line", "scanned", "restored", "left out"], errata)]
    rows += ["", fill(coverage(findings), _WIDTH), *(f"Note: {note}." for note in findings.notes)]
    if findings.sha256:
        rows.append(f"SHA-256 of the tokens that were run: {findings.sha256}")
    return printable("\n".join([*rows, *findings.problems[1:], findings.summary]))


def in_places(erratum: Json) -> str:
    return f" (in {erratum['places']} places)" if erratum["places"] > 1 else ""


def _table(heads: list[str], rows: Sequence[list[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in (heads, *rows)] if rows else []
    widths = [min(max(map(len, column)), 30) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
