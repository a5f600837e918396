"""A study's findings as data, and as text for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from textwrap import fill, wrap
from typing import Any

from pc1500.files import printable
from pc1500.notice import counted
from pc1500.study.file import Run, Study
from pc1500.study.findings import Findings
from pc1500.study.matching import Value
from pc1500.study.running import Outcome
from pc1500.study.words import agrees, number_of
from pc1500.tape import Stroke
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
        "verdict": findings.verdict,
        "chance": findings.chance,
        "doubts": [doubt.worded() for doubt in findings.doubts],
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
    names, units = (chain(texts, repeat("")) for texts in (run.names, run.units))
    return {
        "id": f"run-{number}",
        "title": f"Run {number}: {run.title}" if run.title else f"Run {number}",
        "note": run.note,
        "start": run.start,
        "keys": list(run.keys),
        "inkey": run.inkey,
        "ending": outcome.ending,
        "failed": bool(outcome.fault),
        "values": [
            {
                "id": f"run-{number}-{n}",
                "name": name,
                "unit": unit,
                **_value(outcome, value),
                "remark": _comment(study, run, outcome, value),
            }
            for n, (value, name, unit) in enumerate(zip(outcome.values, names, units, strict=False), 1)
        ],
        "passed_over": _passed_over(outcome),
        "draws": any(isinstance(mark, Stroke) for mark in outcome.machine.tape.marks),
        "figure": run.figure or None,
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


def _comment(study: Study, run: Run, outcome: Outcome, value: Value) -> str:
    """What a reader should know about one value."""
    published, word = value.wanted[0], value.word
    if len(value.wanted) > 1 or published.value is None:
        return ""
    if value.found and word:
        if word.is_dashed:
            return f"the stroke before it is taken for a {'minus' if published.value.is_signed() else 'dash'}"
        return "also a typed key" if word.value in map(number_of, run.keys) else ""
    if word and word.value is not None:
        if not agrees(published, word, study.rounding):
            if agrees(published, word, "cut"):
                return 'agrees if the paper cut its digits off: rounding = "cut"'
            if agrees(published, word):
                return "agrees if the paper rounded"
        if word.value == -published.value != 0:
            return "the sign differs"
        if word.value == published.value and word.is_cut:
            return "the program prints fewer digits than were published"
    alike = [word for word in outcome.words if agrees(published, word, study.rounding)]
    if published.value == 0 and alike and all(word.value for word in alike):
        return f"{alike[0].text} is too far from it to be taken for 0"
    if any(word.is_result for word in alike):
        return "printed, but not in this place in the order"
    return "printed only as part of a label" if alike else ""


def _passed_over(outcome: Outcome) -> int:
    """How many printed numbers no published value accounts for."""
    printed = sum(word.value is not None and not word.is_fixed for word in outcome.words)
    matched = (word for value in outcome.values if value.word for word in value.wanted)
    return max(0, printed - sum(word.value is not None for word in matched))


def place_of(value: Json) -> str:
    """`tape, line 310`."""
    if not value["device"]:
        return ""
    return f"{value['device']}, " + (f"line {value['line']}" if value["line"] else "asked for by a key")


def how_it_ends(run: Json) -> str:
    ending = f"It fails: {run['ending']}." if run["failed"] else f"The program {run['ending']}."
    left = [counted(run["passed_over"], "other number")] if run["passed_over"] else []
    left += ["its drawing"] if run["draws"] else []
    left += ["the published figure"] if run["figure"] else []
    return f"{ending} Not compared: {', '.join(left)}." if left else ending


def by_chance(findings: Findings) -> str:
    """How much a match is worth, in a sentence. It is empty unless all the values were found."""
    if (chance := findings.chance) is None or not findings.published:
        return ""
    if chance >= 1:
        return "Wrong values of this kind would have been found just as well."
    odds = (
        f"about 1 time in {float(f'{1 / chance:.1g}'):,.0f}"
        if chance > 1e-6
        else "less than 1 time in a million"
    )
    return f"Values picked at random would all be found {odds}."


def with_unit(value: Json) -> str:
    return f"{value['published']} {value['unit']}".rstrip()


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
            [v["verdict"], v["name"], with_unit(v), v["printed"] or "", place_of(v), v["remark"]]
            for v in run["values"]
        ]
        rows += ["", run["title"], *wrap(run["note"], _WIDTH, initial_indent="  ", subsequent_indent="  ")]
        rows += _table(["", "", "published", "printed", "where", ""], values)
        ending = outcome.operator.explanation() if outcome.fault else how_it_ends(run)
        rows += ["  " + row for row in ending.split("\n")]
    if errata := [
        [str(e["line"]), e["scanned"], e["restored"] + in_places(e), e["left_out"]] for e in data["errata"]
    ]:
        rows += ["", "Errata", *_table(["line", "scanned", "restored", "left out"], errata)]
    rows += ["", fill(coverage(findings), _WIDTH), *filter(None, [by_chance(findings)])]
    rows += (f"Note: {note.worded()}." for note in findings.notes)
    if findings.sha256:
        rows.append(f"SHA-256 of the tokens that were run: {findings.sha256}")
    rows += (doubt.in_prose() for doubt in findings.doubts[1:])
    return printable("\n".join([*rows, *findings.problems[1:], findings.summary]))


def in_places(erratum: Json) -> str:
    return f" (in {erratum['places']} places)" if erratum["places"] > 1 else ""


def _table(heads: list[str], rows: Sequence[list[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in (heads, *rows)] if rows else []
    widths = [min(max(map(len, column)), 30) for column in zip(*cells, strict=True)]
    for row in cells:
        yield (
            "  "
            + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width).rstrip()
        )
