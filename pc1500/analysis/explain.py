"""Show how the machine reads a program: its bytes, its brackets, its keywords and what refers to what."""

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from basic.compiler.lines import python_of
from basic.syntax.keywords import CODES, FIRST_TOKEN_BYTE
from basic.syntax.lexer import Lexeme, label_of, lexemes
from basic.syntax.tokens import END_OF_LINE, HEADER
from pc1500.analysis.check import check
from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.findings import Finding, shown
from pc1500.analysis.glossary import GLOSSARY
from pc1500.analysis.outline import Entry, Outline
from pc1500.analysis.reading import Clause, Role
from pc1500.machine import Machine

_OPERATORS = ("operation", "signed", "function")
_MARGIN = 10  # for the headings of a line's rows
_BYTES_IN_A_CELL = 8
_AFTER_ALL_LINES = 0x10000  # where a jump without a known line is sorted


def explain(
    outline: Outline,
    lines: list[Entry],
    width: int = 100,
    notes: Mapping[int, Iterable[str]] = {},
    meanings: Mapping[str, str] = {},
) -> Iterator[str]:
    """The rows of text about these lines, with cross-references into the whole program.

    `notes` are rows to stand before a line, by its number, and `meanings` say what variables are for.
    """
    findings = defaultdict(list)
    for finding in check(outline, None, lines[0].number if len(lines) == 1 else None):
        findings[finding.clause].append(finding)
    for line in lines:
        yield from notes.get(line.number, ())
        yield f"{line.number}:{spelled(line.tokens).rstrip()}"
        yield from _stored(line, width)
        for clause in line.clauses:
            heading = "reads as" if clause is line.clauses[0] else "then"
            yield from wrapped(f"  {heading}".ljust(_MARGIN + 2), bracketed(clause), width)
            if len(lines) == 1:  # it would double a whole program's rows
                yield from _in_python(clause, width)
            for finding in findings[clause]:
                yield from wrapped(" " * (_MARGIN + 2), _remark(finding), width)
        yield ""
    if outline.kinds & {"call", "poke"}:
        from pc1500.analysis.machine_code import described  # late: it brings the processor

        yield from described(outline, {clause for line in lines for clause in line.clauses})
    sections = {
        "Keywords": _keywords(lines),
        "Variables": _variables(outline, lines, meanings),
        "Jumps": _jumps(outline, lines),
    }
    for title, table in sections.items():
        if rows := list(table):
            yield title
            margin = max(len(name) for name, _ in rows) + 4
            for name, text in rows:
                yield from wrapped(f"  {name}".ljust(margin), text, width)
            yield ""


def bracketed(clause: Clause) -> str:
    """The statement with a pair of brackets for each decision that precedence has made."""
    opening, closing, spaced = Counter[int](), Counter[int](), set()
    for node in clause.nodes:
        if node.data == "operation":
            spaced.add(node.children[1].start_pos)
        elif node.data in ("assignment", "for_"):
            spaced.add(next((p.start for p in clause.pieces[clause.span(node.children[0]).stop :]), None))
        for child in node.children if node.data in _OPERATORS else ():
            if getattr(child, "data", None) in _OPERATORS and (span := clause.span(child)):
                is_plain_call = child.data == "function" and child.children[1].data == "brackets"
                if not is_plain_call or node.children[1] == "^":
                    opening[span[0]] += 1
                    closing[span[-1]] += 1
    text = ""
    for index, piece in enumerate(clause.pieces):
        is_word = piece.text in CODES and piece.kind not in ("NAME", "CONSTANT", "TIME")
        stands_apart = piece.start in spaced or (is_word and piece.kind != "FUNCTION")
        if stands_apart and not text.endswith(" "):
            text += " "
        text += "(" * opening[index] + _text(clause.tokens, piece) + ")" * closing[index]
        if stands_apart or is_word:
            text += " "
        if piece.kind == "THEN" and clause.kind == "jump" and clause.column(clause.action) == piece.end:
            text += "GOTO "
    return text.strip() + (" (the rest is a remark)" if clause.kind == "rem" else "")


def _text(tokens: bytes, piece: Lexeme) -> str:
    text = spelled(tokens[piece.start : piece.end])
    return text if piece.kind == "STRING" else text.strip()


def _stored(line: Entry, width: int) -> Iterator[str]:
    """Each token above its bytes."""
    tokens, pieces = line.tokens, list(lexemes(line.tokens))
    if pieces and pieces[-1].end < len(tokens):
        pieces.append(Lexeme("STRING", "", pieces[-1].end, len(tokens)))  # a remark
    cells = [(str(line.number), line.number.to_bytes(2)), ("length", bytes([len(tokens) + 1]))]
    for piece in pieces:
        for at in range(piece.start, piece.end, _BYTES_IN_A_CELL):
            part = piece._replace(start=at, end=min(piece.end, at + _BYTES_IN_A_CELL))
            cells.append((_text(tokens, part), tokens[part.start : part.end]))
    cells.append(("end", bytes([END_OF_LINE])))
    above = below = ""
    for text, stored in cells:
        size = max(len(text), len(digits := stored.hex(" ").upper()))
        if above and _MARGIN + 2 + len(above) + size > width:
            yield from _pair(above, below)
            above = below = ""
        above, below = above + text.ljust(size + 2), below + digits.ljust(size + 2)
    yield from _pair(above, below)
    yield f"  {'size':{_MARGIN}}{HEADER + len(tokens) + 1} bytes"


def _pair(above: str, below: str) -> Iterator[str]:
    yield f"  {'tokens':{_MARGIN}}{above}".rstrip()
    yield f"  {'bytes':{_MARGIN}}{below}".rstrip()


def _in_python(clause: Clause, width: int) -> Iterator[str]:
    for index, row in enumerate(python_of(Machine().basic, clause.tokens, clause.start)):
        indent = len(row) - len(row.lstrip())
        yield from wrapped(("" if index else "  Python").ljust(_MARGIN + 2 + indent), row.strip(), width)


def _remark(finding: Finding) -> str:
    hint = f" ({finding.hint})" if finding.hint else ""
    return f"{finding.verdict}: {finding.message}{hint}"


def _keywords(lines: list[Entry]) -> Iterator[tuple[str, str]]:
    pieces = (piece for line in lines for piece in lexemes(line.tokens) if _is_keyword(line.tokens, piece))
    for name in sorted({piece.text for piece in pieces} & GLOSSARY.keys()):
        yield name, f"{GLOSSARY[name].form}: {GLOSSARY[name].meaning}."


def _is_keyword(tokens: bytes, piece: Lexeme) -> bool:
    return tokens[piece.start] >= FIRST_TOKEN_BYTE or piece.kind in ("FUNCTION", "CONSTANT")


def _variables(
    outline: Outline, lines: list[Entry], meanings: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    for name in sorted({use.name for line in lines for clause in line.clauses for use in clause.uses}):
        uses, parts = outline.uses[name], [meanings[name]] if name in meanings else []
        if spellings := sorted({use.written for _, use in uses} - {name}):
            parts.append("written as " + ", ".join(map(shown, spellings)))
        for role in (Role.DIM, Role.SET, Role.READ):
            if numbers := _numbers(clause for clause, use in uses if use.role is role):
                parts.append(f"{role.value} in {numbers}")
            elif role is not Role.DIM or re.fullmatch(r"[A-Z].*\(", name):
                parts.append(f"never {role.value}")
        yield shown(name), "; ".join(parts)


def _jumps(outline: Outline, lines: list[Entry]) -> Iterator[tuple[str, str]]:
    """The jumps to and from these lines, by their target."""
    wanted = {(line.part, line.number) for line in lines}
    sources: defaultdict[tuple[int, str], defaultdict[str, list[Clause]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for clause in outline.clauses:
        for keyword, node in clause.jumps:
            target = outline.target(clause, node)
            if target == 0 and keyword in ("RESTORE", "ON ERROR"):
                continue
            line = None if target is None else outline.find(target, clause.part)
            if line:
                label = label_of(line.tokens)[0]
                place = line.number, str(line.number) + ("" if label is None else f' "{shown(label)}"')
            else:
                place = (
                    _AFTER_ALL_LINES,
                    f"{shown(clause.source(node))} ({'computed' if target is None else 'missing'})",
                )
            if (clause.part, clause.number) in wanted or (line and line[:2] in wanted):
                sources[place][keyword].append(clause)
    for (_, name), ways in sorted(sources.items()):
        yield name, "; ".join(f"{keyword} from {_numbers(clauses)}" for keyword, clauses in ways.items())


def _numbers(clauses: Iterable[Clause]) -> str:
    return ", ".join(dict.fromkeys(str(clause.number) for clause in clauses))


def wrapped(heading: str, text: str, width: int) -> list[str]:
    """A text in rows that hang beside its heading."""
    indent = " " * min(len(heading), width // 2)
    rows = textwrap.wrap(text, max(width - len(indent), 20), break_on_hyphens=False) or [""]
    return [(heading + rows[0]).rstrip(), *(indent + row for row in rows[1:])]
