"""`check` for a listing that may be raw OCR: every damaged line in one pass, and each slip told only once."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from basic.devices.cassette import MACHINE_CODE
from basic.syntax.tokens import Line, image_of
from pc1500.analysis.check import check
from pc1500.analysis.findings import Finding
from pc1500.analysis.hints import Guess
from pc1500.analysis.outline import Outline
from pc1500.analysis.storage import refuse_oversized
from pc1500.files import InputError, bundled, printable, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.listing import line_tokens, tell
from pc1500.formats.programs.module import module_in
from pc1500.formats.programs.program import choose, program_image, read_files
from pc1500.notice import Cure, Level, Notice, Notify, Place, ignore
from pc1500.ocr.errata import LONGEST_PAGE, Scan, open_scan
from pc1500.ocr.look_alikes import SELDOM
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import ScannedLine, tokens_of

MOST_PROOFREAD = 1000  # lines
# Pieces to try, in under two seconds, less what each character of a page takes in any case.
_MOST_WORK, _WORK_PER_CHARACTER, _LEAST_WORK = 320_000, 25, 100_000
_O_FOR_NOUGHT = re.compile(r"[=<>]O ?(TO|THEN|LET|GOTO|GOSUB|AND|OR|BEEP|L?PRINT|RETURN|END)")
_ONE_SLIP = SELDOM + 1.5  # with a blank beside it
UNREADABLE, MISREAD = "unreadable", "misread"  # the kinds of notice

Report = Finding | Notice  # a fault of a statement, or of the text


def notice_of(report: Report) -> Notice:
    return report if isinstance(report, Notice) else report.notice


def rows_of(report: Report) -> list[str]:
    if isinstance(report, Finding):
        return report.rows()
    message, *details = printable(report.text).split("\n")
    details += [printable(report.cure.advice)] if report.cure else []
    verdict = "doubt" if report.is_caution else "unreadable"
    return [f"{report.place}: {verdict}: {message}", *("    " + row for row in details)]


def check_file(
    path: str | os.PathLike[str], memory: str | None = None, model: str = "pc1500", note: Notify = tell
) -> tuple[int, Sequence[Report]]:
    """The number of lines, and what is found. Without `memory` it is 8K, or what a module's program needs."""
    name, notes = os.fspath(path), list[Notice]()
    source = bundled.locate(name)
    try:
        if os.path.exists(source) and not os.path.isfile(source):  # a pipe can be read only once
            scan = open_scan(name)
            return len(scan.lines), check_scan(scan, memory or "8K", model, note=note)
        files = read_files(name, notes.append)
        image = program_image(choose(files, name, notes.append), name, notes.append)
    except InputError as refusal:
        is_too_long = refusal.notice.kind == "limit" and refusal.line  # as a program, and not just as a file
        if is_too_long or not _is_text(source):
            raise
        scan = open_scan(name)
        reports = check_scan(scan, memory or "8K", model, note=note)
        if not any(notice_of(each).kind == UNREADABLE for each in reports):
            if not reports or refusal.notice.kind == "limit":
                raise
            note(Notice(refusal.cause, kind="refused", place=Place(name, refusal.line)))
        return len(scan.lines), reports
    refuse_oversized(image, name)
    outline = Outline(image, name)
    is_module = any(file.kind == MACHINE_CODE and module_in(file.data, name) for file in files)
    findings = check(outline, memory or ("16K" if is_module else "8K"), model=model)
    page = open_scan(source) if _is_text(source) else None
    is_as_written = page and all(line.row for line in page.lines)
    reports = check_scan(page, memory or "8K", model, findings, note) if page and is_as_written else findings
    if any(notice_of(each).kind == UNREADABLE for each in reports):  # then the strict reader was misled
        return len(page.lines if page else ()), reports
    for each in notes:
        note(each)
    return len(outline.lines), reports


def _is_text(path: str) -> bool:
    with suppress(InputError):
        return bool(decode(read_bytes(path, LONGEST_PAGE), path))
    return False


def check_scan(
    scan: Scan,
    memory: str = "8K",
    model: str = "pc1500",
    findings: list[Finding] | None = None,
    note: Notify = ignore,
) -> Sequence[Report]:
    """Report each line that the proofreader would change, and check the others as if it had been changed."""

    def checked(texts: dict[int, str]) -> list[Finding]:
        lines = (Line(n, tokens) for n, text in sorted(texts.items()) if (tokens := tokens_of(n, text)))
        return check(Outline(image_of(lines) + scan.rest, scan.name), memory, model=model)

    if findings is None:
        findings = checked({line.number: line.text for line in scan.lines})
    length = sum(len(line.text) for line in scan.lines)
    reader = Proofreader(scan.lines, max(_MOST_WORK - _WORK_PER_CHARACTER * length, _LEAST_WORK))
    is_odd = scan.is_page or any(line.written != str(line.number) or "¥" in line.text for line in scan.lines)
    code = "\n".join(line.text for line in scan.lines)
    is_odd |= bool(_O_FOR_NOUGHT.search(code))  # `check` has no word on early reads if a jump is computed
    if len(scan.lines) <= MOST_PROOFREAD and (findings or is_odd or reader.style.signs_of_ocr > 4):
        reader.read(wary=True)
    if reader.is_spent and reader.is_scan:
        cause = "too damaged to proofread quickly, so more lines may be misread; `mend` reads them all"
        note(Notice(cause, kind="unfinished", place=Place(scan.name)))
    is_scan, own = reader.is_scan, defaultdict(list)
    for finding in findings:
        own[finding.number].append(finding)

    reports: list[Report] = list(_repeated(scan))
    texts, changed = {}, set()
    for likeliest, proof in reader.proofs.items():
        line, text = proof.line, proof.line.text
        number = int(line.written) if line.written.isdigit() and not (is_scan or scan.is_page) else likeliest
        if line.written.lstrip("0") != str(number):
            reports.append(_number(line, number))
        stored = tokens_of(number, text)
        is_slight = proof.is_typical or sum(piece.cost for piece in proof.pieces) <= _ONE_SLIP
        is_explained = any(each.hint and not isinstance(each.hint, Guess) for each in own[line.number])
        is_wrong = proof.shows_ocr or any(each.error for each in own[line.number])
        if (
            not stored
            or (is_scan and (is_slight or not is_explained))
            or (is_slight and is_wrong and reader.finds_fault(likeliest))
        ):
            text = reader.text(likeliest)
        if not stored or tokens_of(number, text) != stored:
            changed.add(number)
            reports += _changed(line, number, text, own[line.number], is_scan)
        texts[number] = text
    if not reports:
        return findings
    reports += (finding for finding in checked(texts) if finding.number not in changed)
    return sorted(reports, key=lambda report: notice_of(report).line or 0)


def _repeated(scan: Scan) -> list[Notice]:
    last = {line.number: line for line in scan.lines}
    return [
        _damage(
            UNREADABLE, line, line.number, f"rows {line.row} and {last[line.number].row} have this number"
        )
        for line in scan.lines
        if line.text != last[line.number].text
    ]


def _number(line: ScannedLine, number: int) -> Notice:
    if not line.written:
        cause = "has no line number, and is not the rest of a wrapped line"
    else:
        cause = f"has the number {line.written}, which is probably {number}"
    return _damage(MISREAD if line.written.isdigit() else UNREADABLE, line, number, f"row {line.row} {cause}")


def _changed(
    line: ScannedLine, number: int, mended: str, findings: list[Finding], is_scan: bool
) -> list[Report]:
    """The line's first error, if it has one, with the likeliest reading as its hint."""
    guess = f"perhaps {number}:{mended}" if mended != line.text else ""
    try:
        line_tokens(number, line.text)
    except InputError as error:
        return [_damage(UNREADABLE, line, number, f"row {line.row}: {error.cause}", guess)]
    if findings and not is_scan:
        return [each if each.hint else each._replace(hint=printable(guess)) for each in findings]
    if errors := [each for each in findings if each.error]:
        return [min(errors, key=lambda each: each.error == 6)._replace(hint=printable(guess))]
    return [_damage(MISREAD, line, number, "this seems to have been misread", guess)]


def _damage(kind: str, line: ScannedLine, number: int, message: str, guess: str = "") -> Notice:
    """A notice whose second row is the line as it was scanned."""
    shown = f"{line.written}:{line.text}" if line.written else line.text
    level = Level.ERROR if kind == UNREADABLE else Level.CAUTION
    return Notice(f"{message}\n{shown}", level, kind, Place(line=number), cure=Cure(guess) if guess else None)
