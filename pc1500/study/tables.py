"""TOML whose every key is checked as it is taken, so that a refusal names its line. It is only ever data."""

import difflib
import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from pc1500.files import InputError, printable

LONGEST_LINE = 254  # of a text that is typed, looked for or put into a program line
LONGEST_TEXT = 1_000_000
MOST_DOTS = 16  # in one key: `tomllib` takes memory as the square of their number

_NAME = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_QUOTED = r'''"""(?:[^\\]|\\[\s\S])*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*'''
_LANDMARKS = re.compile(
    rf"(?m)^[ \t]*\[\[?[ \t]*(?P<table>{_NAME})[ \t]*\]\]?[ \t]*(?:#.*)?$|^[ \t]*(?P<key>{_NAME})[ \t]*[=.]"
    f"|{_QUOTED}"
)
_MANY_DOTS = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MOST_DOTS}}}")

Where = tuple[str | int, ...]  # such as ("run", 0, "values")


def error_at(name: str, lines: Mapping[Where, int], where: Where, cause: str) -> InputError:
    """An error that names the file's line for a key or, failing that, for its table."""
    known = (lines.get(where[:length]) for length in range(len(where), -1, -1))
    return InputError(printable(cause), name, next(filter(None, known), None))


class Table(NamedTuple):
    """One table of a file."""

    content: dict[str, Any]
    name: str  # of the file
    lines: Mapping[Where, int]
    what: str  # for messages, such as "a study" or "[[run]]"
    where: Where = ()

    def error(self, cause: str, key: str) -> InputError:
        return error_at(self.name, self.lines, (*self.where, key), cause)

    def has(self, key: str) -> bool:
        return key in self.content

    def allow(self, keys: Collection[str], required: Collection[str] = (), top: Collection[str] = ()) -> None:
        """Refuse any other key. Those of `top` belong before the file's first table."""
        for key in (key for key in self.content if key not in keys):
            if key in top:
                advice = "it belongs at the top of the file, before the first [[...]]"
            elif likely := difflib.get_close_matches(key[:40].lower(), keys, 1):
                advice = f"is {likely[0]} meant?"
            else:
                advice = f"its keys are {', '.join(keys)}"
            raise self.error(f"{self.what} has no key {key[:40]!r}; {advice}", key)
        for key in (key for key in required if key not in self.content):
            raise self.error(f"{self.what} needs `{key} = ...`", key)

    def flag(self, key: str) -> bool:
        if not isinstance(value := self.content.get(key, False), bool):
            raise self.error(f"{key} is true or false, without quotation marks", key)
        return value

    def number(self, key: str, default: int = 0) -> int:
        if type(value := self.content.get(key, default)) is not int or abs(value) > 10**9:
            raise self.error(f"{key} is a whole number, without quotation marks", key)
        return value

    def real(self, key: str) -> float | None:
        if (value := self.content.get(key)) is None:
            return None
        if type(value) not in (int, float) or not 0 <= value < 1e100:
            raise self.error(f"{key} is a number from 0 up, without quotation marks", key)
        return float(value)

    def text(self, key: str, default: str = "", longest: int = LONGEST_TEXT) -> str:
        return self._text(self.content.get(key, default), key, key, longest)

    def texts(self, key: str, most: int = LONGEST_TEXT) -> tuple[str, ...]:
        items = enumerate(self._list(key, most), 1)
        return tuple(self._text(item, key, f"item {n} of {key}", LONGEST_LINE) for n, item in items)

    def items(self, key: str, most: int, main: str) -> list["Table"]:
        """A list of small tables, in which a text alone stands for `{main = text}`."""
        tables = []
        for n, item in enumerate(self._list(key, most), 1):
            what = f"item {n} of {key}"
            content = item if isinstance(item, dict) else {main: self._text(item, key, what, LONGEST_LINE)}
            tables.append(self._replace(content=content, what=what, where=(*self.where, key)))
        return tables

    def choice(self, key: str, choices: Collection[str], default: str) -> str:
        written = self.text(key, default).lower().replace("-", "")
        if chosen := next((choice for choice in choices if choice.lower() == written), None):
            return chosen
        raise self.error(f"{key} is one of {', '.join(choices)}", key)

    def table(self, key: str) -> "Table":
        if not isinstance(content := self.content.get(key, {}), dict):
            raise self.error(f"the {key} begin with the row [{key}], in single brackets", key)
        return self._replace(content=content, what=f"[{key}]", where=(key, 0))

    def tables(self, key: str, most: int) -> list["Table"]:
        tables = self.content.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self.error(f"each {key} begins with the row [[{key}]], in double brackets", key)
        if len(tables) > most:
            raise self.error(f"there are more than the limit of {most} [[{key}]]", key)
        return [
            self._replace(content=table, what=f"[[{key}]]", where=(*self.where, key, index))
            for index, table in enumerate(tables)
        ]

    def _list(self, key: str, most: int) -> list[Any]:
        if not isinstance(items := self.content.get(key, []), list):
            raise self.error(f'{key} is a list, such as ["2.10", "4"]', key)
        if len(items) > most:
            raise self.error(f"there are more than the limit of {most:,} {key} for one run", key)
        return items

    def _text(self, value: object, key: str, what: str, longest: int) -> str:
        if not isinstance(value, str):
            why = ", so that no digit is lost" if isinstance(value, float) else ""
            raise self.error(f"{what} must be text in quotation marks{why}", key)
        if len(value) > longest:
            raise self.error(f"{what} is longer than the limit of {longest} characters", key)
        if longest == LONGEST_LINE and re.search("[\n\r]", value):
            raise self.error(f"{what} must be on one line", key)
        return value


def read_table(text: str, name: str, what: str = "a study", first_line: int = 1) -> Table:
    """The whole of some TOML, which begins in this line of the file `name`."""
    text = "\n" * (first_line - 1) + text
    bare = re.sub(_QUOTED, lambda found: "q" + "\n" * found[0].count("\n"), text)
    if found := _MANY_DOTS.search(bare):
        cause = f"a key has more than the limit of {MOST_DOTS} dotted parts"
        raise InputError(cause, name, bare.count("\n", 0, found.start()) + 1)
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause, line = _why_not_toml(str(error), text, bare)
        raise InputError(f"is not TOML, as {what} must be: {printable(cause)}", name, line) from None
    return Table(content, name, _lines(text) | ({(): first_line} if first_line > 1 else {}), what)


def _why_not_toml(message: str, text: str, bare: str) -> tuple[str, int | None]:
    """The cause and its line. Text from a word processor has blanks and quotation marks that TOML lacks."""
    if not (found := re.fullmatch(r"(?s)(.*) \(at (?:line (\d+), column \d+|end of document)\)", message)):
        return "it is nested too deeply, or a number is too long", None
    line = int(found[2]) if found[2] else text.rstrip().count("\n") + 1
    if odd := re.search(r"[^\x00-\x7f]", "".join(bare.split("\n")[line - 1 : line])):
        character = unicodedata.name(odd[0], "character").lower()
        return f"a {character} (U+{ord(odd[0]):04X}) stands outside a text; type that place again", line
    return found[1], line


def _lines(text: str) -> dict[Where, int]:
    """The line of each table and key, which `tomllib` does not tell."""
    lines: dict[Where, int] = {}
    table: Where = ()
    counts: Counter[str] = Counter()
    line, at = 1, 0
    for found in _LANDMARKS.finditer(text):
        line, at = line + text.count("\n", at, found.start()), found.start()
        if name := (found["table"] or "").strip("\"'"):
            table = name, counts[name]
            counts[name] += 1
            lines.setdefault((name,), line)
            lines[table] = line
        elif found["key"]:
            lines.setdefault((*table, found["key"].strip("\"'")), line)
    return lines
