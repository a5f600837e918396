"""Guesses at what was meant. A change is offered only if the line, read again, is the better for it."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product

from basic.syntax.keywords import CODES, FIRST_TOKEN_BYTE, is_command, token
from basic.syntax.tokens import spell, tokenise
from pc1500.analysis.findings import Finding, shown
from pc1500.analysis.flow import Flow
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import TYPED, Clause

_MOST_TRIES = 24
# What was typed and what was meant, by someone who copies a listing. The likeliest slips come first.
_SLIPS = b"0O 1I :; O0 S$ $S ,; ., 0Q 2Z 3J 4A 5S 6G 7T 7Z 8B ;: A4 B8 G6 I1 L1 Q0 S5 Z2 ,. 1L ;, J3 T7"
_SIMILAR_DIGITS = {"06", "08", "09", "14", "17", "23", "27", "35", "38", "49", "56", "58", "68", "89"}
_WORD = re.compile(rb"(?s)[\xe0-\xff].|(?P<word>[A-Z0-9$]+)|(?P<mark>[;:.]|(?<=\d),(?=\d))")


class Guess(str):
    """A hint that only guesses at a slip, and so gives way to the proofreader's reading of a scan."""


def look_alike(finding: Finding, faults: Callable[[bytes], set[str]]) -> str:
    """The nearest small change that removes the finding. `faults` gives the messages for a line's tokens."""
    clause, column, tokens = finding.clause, finding.column, finding.clause.tokens
    others = faults(tokens) - {finding.message}
    words = [
        word
        for word in _WORD.finditer(tokens, clause.start, clause.end + 1)
        if word["word"] or (word["mark"] and clause.is_broken and 0 <= column - word.start() <= 1)
    ]
    words.sort(key=lambda word: max(word.start() - column, column - word.end(), 0))
    changes = ((word, variant) for word in words for variant in _variants(word[0]))
    for word, variant in islice(changes, _MOST_TRIES):
        once = tokens[: word.start()] + variant + tokens[word.end() :]
        throughout = _replaced(tokens, word[0], variant) if word["word"] else once  # a slip is often repeated
        if any(faults(tokenise(spell(mended))) <= others for mended in dict.fromkeys([once, throughout])):
            quote = "'" if word["mark"] else ""
            return Guess(f"perhaps {quote}{shown(variant)}{quote} for {quote}{shown(word[0])}{quote}")
    return ""


def _replaced(tokens: bytes, word: bytes, variant: bytes) -> bytes:
    return _WORD.sub(lambda found: variant if found[0] == word else found[0], tokens)


def _variants(word: bytes) -> Iterator[bytes]:
    """The word with one or more of a character misread; or less a letter, if that leaves a keyword."""
    shorter = (word[:at] + word[at + 1 :] for at in range(len(word)))
    found = [each for each in shorter if len(each) > 2 and each.decode() in CODES]
    for seen, meant in ((slip[:1], slip[1:]) for slip in _SLIPS.split() if slip[:1] in word):
        places = [at for at in range(len(word)) if word[at : at + 1] == seen]
        found += [word.replace(seen, meant, count) for count in range(len(places), 0, -1)]
        found += [word[:at] + meant + word[at + 1 :] for at in places]
    yield from dict.fromkeys(found)


def left_out(finding: Finding, faults: Callable[[bytes], set[str]]) -> str:
    """A LET, a colon, a semicolon or a * that would mend the line where it breaks."""
    clause, tokens, at = finding.clause, finding.clause.tokens, finding.column
    is_stored, is_by_text = clause.number != TYPED, b'"' in tokens[max(at - 1, 0) : at + 1]
    for is_apt, missing, hint in (
        (is_stored, token("LET"), "an assignment after IF needs LET"),
        (is_stored, b":", Guess("perhaps a colon is missing here")),
        (is_by_text, b";", Guess("perhaps a semicolon is missing here")),
        (not is_by_text, b"*", "if a product is meant, it needs a * here"),
    ):
        if is_apt and faults(tokens[:at] + missing + tokens[at:]) <= faults(tokens) - {finding.message}:
            return hint
    return ""


def misspelled(finding: Finding, faults: Callable[[bytes], set[str]]) -> str:
    """A statement's keyword with a letter lost, or two changed over: PRNT, INPTU."""
    clause = finding.clause
    before, text = clause.tokens[: clause.start], spell(clause.tokens[clause.start :]).replace(b" ", b"")
    others = faults(clause.tokens) - {finding.message}
    for keyword in (name.encode() for name, code in CODES.items() if is_command(code) and len(name) > 3):
        slips = {keyword[:at] + keyword[at + 1 :] for at in range(1, len(keyword))}
        pairs = range(len(keyword) - 1)
        slips |= {keyword[:at] + keyword[at : at + 2][::-1] + keyword[at + 2 :] for at in pairs}
        for slip in sorted(filter(text.startswith, slips), key=len, reverse=True):
            mended = before + tokenise(keyword + text[len(slip) :])
            if not text.startswith(keyword) and faults(mended) <= others:
                return Guess(f"perhaps {keyword.decode()} for {slip.decode()}")
    return ""


def remark(finding: Finding) -> str:
    """Words where a statement or its end should be. The apostrophe before them is not stored."""
    clause = finding.clause
    is_bare = clause.kind == "assignments" and b"=" not in clause.tokens[clause.start : clause.end]
    words = spell(clause.tokens[clause.start if is_bare else clause.read_to : clause.end])
    if clause.number == TYPED or clause.kind == "fault" or not re.fullmatch(rb"[A-Z ]{4,}[0-9.!?]*", words):
        return ""
    return (
        f"if this is a remark, begin it with {'REM' if is_bare else ':REM'}; the machine drops an apostrophe"
    )


def missing_dim(finding: Finding) -> str:
    use = next(use for use in finding.clause.uses if use.column == finding.column)
    if finding.error is None or len(use.subscripts) > 2:
        return ""
    bounds = ",".join(["10"] * len(use.subscripts))
    return f"even a small array needs a DIM before its first use, such as DIM {use.written}{bounds})"


def open_loop(closing: Clause, outline: Outline) -> str:
    """For a NEXT without a FOR: the last FOR before it that has no NEXT."""
    earlier = (each for each in outline.clauses if each.kind == "for_" and each.number <= closing.number)
    loops = [each for each in earlier if each.part == closing.part and each.counter not in outline.closed]
    if not loops or not (counter := loops[-1].counter):
        return ""
    return Guess(f"perhaps NEXT {shown(counter)}: nothing closes the FOR in line {loops[-1].number}")


def nearby_line(finding: Finding, flow: Flow) -> str:
    """For a missing line: those with a similar digit, and those a digit away that nothing else reaches."""
    clause = finding.clause
    node = next(node for _, node in clause.jumps if clause.column(node) == finding.column)
    if not isinstance(target := flow.outline.target(clause, node), int):
        return ""
    lines = [line for line in flow.outline.lines if line.part == clause.part]
    near = [(line, digits) for line in lines if (digits := _difference(str(target), str(line.number)))]
    orphans = [line for line, _ in near if line.first not in flow.entered]
    similar = [line for line, digits in near if digits in _SIMILAR_DIGITS]
    if not (choice := [line for line in orphans if line in similar] or orphans or similar):
        return ""
    numbers = " or ".join(str(line.number) for line in choice[:3])
    return Guess(f"perhaps {numbers}, which nothing leads to" if orphans else f"perhaps {numbers}")


def _difference(first: str, second: str) -> str:
    """The digit that one has more than the other, or the one pair in which they differ."""
    short, long = sorted((first, second), key=len)
    pairs = [sorted(pair) for pair in zip(short, long, strict=False) if pair[0] != pair[1]]
    if len(short) == len(long):
        return "".join(pairs[0]) if len(pairs) == 1 else ""
    return next((long[at] for at in range(len(long)) if long[:at] + long[at + 1 :] == short), "")


def hidden_keyword(finding: Finding, outline: Outline) -> str:
    """A word that holds a keyword and would do as a name where the statement breaks: TOTAL, SCORE."""
    clause, pieces = finding.clause, finding.clause.pieces
    stray = sum(piece.start < clause.read_to for piece in pieces)
    found = []
    for first, last in _words_near(clause, stray):
        word = clause.tokens[pieces[first].start : pieces[last].end]
        stand_in = b"Q" + word[len(word.rstrip(b"$(")) :]
        rest = clause.tokens[clause.start : clause.end].replace(word, stand_in)
        mended = Clause(clause.part, clause.number, rest, 0)
        unread_before, unread = (
            clause.end - max(clause.read_to, pieces[last].end),
            mended.end - mended.read_to,
        )
        if not mended.is_broken or unread < unread_before - 1:
            found.append((mended.is_broken, first == last, last - first, first, last))
    return _hiding(outline, clause, *min(found)[-2:]) if found else ""


def keyword_beside(finding: Finding, outline: Outline) -> str:
    """The longer name of which an unset one may be the stump: COST is read as COS T."""
    clause = finding.clause
    kinds = [piece.kind if piece.text.isalpha() else "" for piece in clause.pieces]
    first = last = next(at for at, piece in enumerate(clause.pieces) if piece.start == finding.column)
    joins = ("FUNCTION", "AND", "OR", "NAME")
    while first and kinds[first - 1] in joins:
        first -= 1
    while kinds[last + 1 :] and kinds[last + 1] in joins and clause.pieces[last].kind != "ARRAY":
        last += 1
    return _hiding(outline, clause, first, last) if _keywords(clause, first, last) else ""


def _words_near(clause: Clause, stray: int) -> Iterator[tuple[int, int]]:
    """Runs of up to four names and keywords: at the start of the statement or close to its stray piece."""
    pieces = clause.pieces
    starts = dict.fromkeys([*range(stray, max(stray - 3, -1), -1), 0])
    for length, first in product(range(1, 5), starts):
        run = pieces[first : first + length]
        is_word = re.fullmatch(r"[A-Z][A-Z0-9]*\$?\(?", "".join(piece.text for piece in run))
        goes_on = [piece.kind for piece in pieces[first + length :][:1]] in (["NAME"], ["ARRAY"], ["NUMBER"])
        is_whole = len(run) == length and not goes_on and not (first and pieces[first - 1].kind == "NAME")
        if is_word and is_whole and _keywords(clause, first, first + length - 1):
            yield first, first + length - 1


def _keywords(clause: Clause, first: int, last: int) -> list[str]:
    pieces = clause.pieces[first : last + 1]
    return [piece.text for piece in pieces if clause.tokens[piece.start] >= FIRST_TOKEN_BYTE]


def _hiding(outline: Outline, clause: Clause, first: int, last: int) -> str:
    word = "".join(piece.text for piece in clause.pieces[first : last + 1])
    keyword = _keywords(clause, first, last)[0]
    ending = word[len(word.rstrip("$(")) :]
    spare = (f"{word[0]}{digit}{ending}" for digit in "123456789")  # a digit is part of no keyword
    instead = next((f"; {shown(name)} would do" for name in spare if name not in outline.uses), "")
    if word == keyword:
        return f"{word} is a keyword, so it cannot be a name{instead}"
    return f"if {shown(word)} is meant as a name, it hides the keyword {keyword}{instead}"
