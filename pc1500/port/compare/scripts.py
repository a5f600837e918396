"""A script's output as tokens. Its own labels and row numbers are optional, but no verdict of its own is."""

import ast
import re
from collections.abc import Iterator, Sequence

from pc1500.port.compare.labels import Strings
from pc1500.port.compare.tokens import LETTERS, Opening, Token, places_of, split, with_signs
from pc1500.port.compare.transcript import Row

_DENIAL = re.compile(r"(?i)\b(no|not|non|never|neither|nor|cannot|false|fail\w*)\b|n['’]t\b")
_NO_NUMBER = re.compile(r"\b(nan|inf|None|NaN|Infinity)\b|^j\b")
_ROW_NUMBER = re.compile(r"\D*?(\d+)(?!\.?\d)")
_SHORTEST_VERDICT = 3  # letters; "A" or "IS" may stand in any sentence


def of_script(rows: Sequence[Row], source: str, strings: Strings) -> list[Token]:
    tree = ast.parse(source)
    texts = [piece for piece in _pieces(tree) if LETTERS.search(piece) and re.search(r"\d", piece)]
    known = _keys(strings.results.union(*strings.labels.values()))
    chosen = _keys({piece for branch in _branches(tree) for piece in _pieces(branch)})
    verdicts, counted = _verdicts(strings), _counted(rows)
    tokens: list[Token] = []
    opening = Opening()
    for at, row in enumerate(with_signs(rows)):
        said = {place for found in verdicts.finditer(row.text) for place in range(*found.span())}
        own = places_of(row.text, texts)
        found = list(split(at, row, own, words=set()))
        if said and not all(token.key in known for token in found if token.key):
            found = list(split(at, row, own, words=set(range(len(row.text))) - said))
        numbers = [token for token in found if token.number]
        has_verdict = any(token.key in known for token in found) and bool(said)
        is_opening = opening.has(row, found)
        for token in found:
            if token.number:
                is_optional = token.is_optional or (
                    at in counted and token is numbers[0] and len(numbers) > 1
                )
            else:
                is_optional = not (
                    token.key in known
                    or (token.key in chosen and not numbers)
                    or (has_verdict and _DENIAL.search(token.text))
                    or _NO_NUMBER.search(token.text)
                )
            tokens.append(token._replace(is_optional=is_opening or is_optional))
    return tokens


def _pieces(tree: ast.AST) -> set[str]:
    constants = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return {line.strip() for text in constants if isinstance(text, str) for line in text.splitlines()}


def _branches(tree: ast.AST) -> Iterator[ast.AST]:
    """What a condition chooses when it chooses nothing else. Words there are a verdict."""
    for node in ast.walk(tree):
        if isinstance(node, ast.IfExp):
            yield from (node.body, node.orelse)
        elif isinstance(node, ast.If):
            lone = (branch[0] for branch in (node.body, node.orelse) if len(branch) == 1)
            yield from (each for each in lone if isinstance(each, ast.Expr | ast.Assign | ast.Return))


def _keys(strings: set[str]) -> set[str]:
    """Of their phrases, but for a menu's letter, as in "Find rate: R"."""
    keys: set[str] = set()
    for string in strings:
        own = [token.key for token in split(0, Row(string), set()) if LETTERS.search(token.key)]
        keys.update(key for key in own if len(key) > 1 or len(own) == 1)
    return keys


def _verdicts(strings: Strings) -> re.Pattern[str]:
    """Finds the listing's results in words within a sentence, and takes the longest."""
    phrases = (
        LETTERS.findall(token.text) for each in strings.results for token in split(0, Row(each), set())
    )
    patterns = {r"\W*".join(words) for words in phrases if len("".join(words)) >= _SHORTEST_VERDICT}
    either = "|".join(sorted(patterns, key=lambda pattern: (-len(pattern), pattern))) or "(?!)"
    return re.compile(rf"\b(?:{either})\b", re.IGNORECASE)


def _counted(rows: Sequence[Row]) -> set[int]:
    """The rows of tables whose first column counts them, from 0 or 1."""
    firsts = [found[1] if (found := _ROW_NUMBER.match(row.text)) else None for row in rows]
    counted: set[int] = set()
    for start, first in enumerate(firsts):
        if first in ("0", "1") and start not in counted:
            end = start + 1
            while end < len(rows) and firsts[end] == str(int(first) + end - start):
                end += 1
            counted.update(range(start, end) if end - start > 1 else ())
    return counted
