"""`check`, `explain` and the keywords, for the text in the editor. No machine is needed."""

from pc1500.analysis.check import check
from pc1500.analysis.explain import explain
from pc1500.analysis.findings import Finding
from pc1500.analysis.glossary import GLOSSARY
from pc1500.analysis.outline import Outline
from pc1500.files import InputError
from pc1500.machine.models import MEMORIES, MODELS
from pc1500.notice import Level, Notice
from pc1500.web import library, watch
from pc1500.web.message import Json, Message
from pc1500.web.terms import as_control, without_place

MOST_FINDINGS = 50
WIDTHS = range(30, 201)  # in characters


def findings(message: Message) -> Json:
    """A text that cannot be loaded is a finding too, which names its row."""
    notes: list[Notice] = []
    memory, model = message.choice("memory", MEMORIES, "8K"), message.choice("model", MODELS, "pc1500")
    source = message.get("source", "")
    try:
        outline = Outline(library.image_of_source(source, notes), library.NAME)
        found = check(outline, memory, model=model)
    except InputError as error:
        return {"findings": [_of_row("cannot be loaded", error.notice)], "count": 1}
    listed = [_of_row("note", note) for note in notes] + [_of_line(each) for each in found]
    return {"findings": listed[:MOST_FINDINGS], "count": len(listed)}


def explanation(message: Message) -> Json:
    outline = Outline(library.image_of_source(message.get("source", ""), []), library.NAME)
    number, width = message.get("line", 0), min(max(message.get("width", 80), WIDTHS[0]), WIDTHS[-1])
    if not (lines := [line for line in outline.lines if line.number == number]):
        raise InputError(f"there is no line {number}")
    return {"text": "\n".join(explain(outline, lines, width)).rstrip()}


def keywords() -> Json:
    return {"keywords": [each._asdict() | {"abbreviation": each.abbreviation} for each in GLOSSARY.values()]}


def _of_row(verdict: str, notice: Notice) -> Json:
    is_error = notice.level is Level.ERROR
    return {"row": notice.line, "is_error": is_error, "verdict": verdict, "message": without_place(notice)}


def _of_line(finding: Finding) -> Json:
    clause, cure = finding.clause, finding.notice.cure
    return watch.place_in(clause.number, clause.tokens, clause.start, clause.end) | {
        "is_error": finding.error is not None,
        "verdict": finding.verdict,
        "message": finding.message,
        "hint": (cure and cure.worded(as_control)) or "",
    }
