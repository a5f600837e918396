"""The study's file. It is a stored format: what one version has read, every later one reads."""

import difflib
import hashlib
import json
import os
import re
import tomllib
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from basic.syntax.tokens import LAST_LINE_NUMBER
from pc1500.files import InputError, bundled, printable, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.characters import machine_codes
from pc1500.machine.models import MEMORIES, MODELS, ROMS, rom_of
from pc1500.operator.keys import key_codes
from pc1500.study.matching import ROUNDINGS, as_published
from programs.erratum import Erratum

VERSION = 1
LIMIT = 1_000_000  # bytes
MOST_RUNS, MOST_ERRATA, MOST_VALUES = 100, 500, 2000  # the last is for each run
LONGEST_TEXT = 254  # of a key, a value or an erratum's fragment

_TOP = ("version", "title", "citation", "listing", "sha256", "memory", "model", "rom", "rounding")
_NAME = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_LANDMARKS = re.compile(
    rf"(?m)^[ \t]*\[\[?[ \t]*(?P<table>{_NAME})[ \t]*\]\]?[ \t]*(?:#.*)?$|^[ \t]*(?P<key>{_NAME})[ \t]*[=.]"
    r'''|"""(?:[^\\]|\\[\s\S])*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*'''
)

Where = tuple[str | int, ...]  # such as ("run", 0, "values")


class Run(NamedTuple):
    """What is typed into a machine that has just been reset, and what the paper says comes out."""

    keys: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    title: str = ""
    start: str = "RUN"
    inkey: str = ""


class Study(NamedTuple):
    name: str  # of its file
    listing: str | None  # a path from the current folder; None if each user brings a copy
    runs: tuple[Run, ...]
    errata: tuple[Erratum, ...] = ()
    title: str = ""
    citation: str = ""
    memory: str = "8K"
    model: str = "pc1500"
    rom: str = "a03"
    rounding: str = "nearest"
    sha256: str = ""  # of the restored listing's tokens, if the study knows them
    checksum: str = ""  # of the study's own file
    lines: Mapping[Where, int] = {}

    def error(self, cause: str, *where: str | int) -> InputError:
        """An error that names the file's line for a key or, failing that, for its table."""
        lines = (self.lines.get(where[:length]) for length in range(len(where), 0, -1))
        return InputError(printable(cause), self.name, next(filter(None, lines), None))


def read_study(path: str | os.PathLike[str]) -> Study:
    name = locate(os.fspath(path))
    return parse_study(read_bytes(name, LIMIT, "study"), name)


def locate(name: str) -> str:
    """The user's own file, or else a study that comes with the package, such as ma1984/study.toml."""
    ours = os.path.join(bundled.FOLDER, name.removeprefix("programs/"))
    return ours if not os.path.lexists(name) and os.path.isfile(ours) else name


def parse_study(data: bytes, name: str) -> Study:
    """The study in `data`. Its listing is looked for from the folder of `name`."""
    text = decode(data, name)
    content = _toml(text, name)
    study = Study(name, None, (), checksum=hashlib.sha256(data).hexdigest(), lines=_lines(text))
    top = _Table(study, content)
    if (version := top.number("version", VERSION)) != VERSION:
        cause = f"this is a study of version {version}, and this release of pc1500 reads version {VERSION}"
        raise top.error(cause, "version")
    top.allow((*_TOP, "run", "erratum"))
    model = top.choice("model", MODELS, study.model)
    rom = top.choice("rom", ROMS, rom_of(model, study.rom))
    if rom != rom_of(model, rom):
        raise top.error(f"a {model} has the ROM {rom_of(model, rom)}", "rom")
    if not re.fullmatch("([0-9a-f]{64})?", sha256 := top.text("sha256").lower()):
        raise top.error("sha256 is 64 hexadecimal digits, as `pc1500 verify` prints them", "sha256")
    if "\0" in (listing := top.text("listing")):
        raise top.error("listing is the name of a file", "listing")
    return study._replace(
        listing=os.path.join(os.path.dirname(name), listing) if listing else None,
        runs=tuple(map(_run, top.tables("run", MOST_RUNS))),
        errata=tuple(map(_erratum, top.tables("erratum", MOST_ERRATA))),
        title=top.text("title"),
        citation=top.text("citation"),
        memory=top.choice("memory", MEMORIES, study.memory),
        model=model,
        rom=rom,
        rounding=top.choice("rounding", ROUNDINGS, study.rounding),
        sha256=sha256,
    )


def erratum_text(erratum: Erratum) -> str:
    """An erratum as it is written in a study."""
    fields = {key: value for key, value in erratum._asdict().items() if value or key != "without"}
    return "[[erratum]]\n" + "".join(f"{key} = {_written(value)}\n" for key, value in fields.items())


def _written(value: int | str) -> str:
    if isinstance(value, int):
        return str(value)
    if '"' in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    quoted = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in quoted)


def _toml(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(?s)(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        line = (int(found[2]) if found[2] else text.rstrip().count("\n") + 1) if found else None
        cause = found[1] if found else "it is nested too deeply, or a number is too long"
        raise InputError(f"is not TOML, as a study must be: {printable(cause)}", name, line) from None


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


class _Table:
    """One table of the file, which checks each thing that is taken from it."""

    def __init__(self, study: Study, content: dict[str, Any], *where: str | int) -> None:
        self._study, self._content, self._where = study, content, where

    def error(self, cause: str, key: str) -> InputError:
        return self._study.error(cause, *self._where, key)

    def allow(self, keys: Collection[str], required: Collection[str] = ()) -> None:
        part = f"[[{self._where[0]}]]" if self._where else "a study"
        for key in (key for key in self._content if key not in keys):
            if self._where and key in _TOP:
                advice = "it belongs at the top of the file, before the first [[...]]"
            elif likely := difflib.get_close_matches(key.lower(), keys, 1):
                advice = f"is {likely[0]} meant?"
            else:
                advice = f"its keys are {', '.join(keys)}"
            raise self.error(f"{part} has no key {key[:40]!r}; {advice}", key)
        for key in (key for key in required if key not in self._content):
            raise self.error(f"this {part} needs `{key} = ...`", key)

    def number(self, key: str, default: int = 0) -> int:
        if type(value := self._content.get(key, default)) is not int or abs(value) > 10**9:
            raise self.error(f"{key} is a whole number, without quotation marks", key)
        return value

    def text(self, key: str, default: str = "", longest: int = LIMIT) -> str:
        return self._text(self._content.get(key, default), key, key, longest)

    def texts(self, key: str, most: int = LIMIT) -> tuple[str, ...]:
        if not isinstance(items := self._content.get(key, []), list):
            raise self.error(f'{key} is a list, such as ["2.10", "4"]', key)
        if len(items) > most:
            raise self.error(f"there are more than the limit of {most:,} {key} for one run", key)
        return tuple(self._text(v, key, f"item {n} of {key}", LONGEST_TEXT) for n, v in enumerate(items, 1))

    def _text(self, value: object, key: str, what: str, longest: int) -> str:
        if not isinstance(value, str):
            why = ", so that no digit is lost" if isinstance(value, float) else ""
            raise self.error(f"{what} must be text in quotation marks{why}", key)
        if len(value) > longest:
            raise self.error(f"{what} is longer than the limit of {longest} characters", key)
        if longest == LONGEST_TEXT and re.search("[\n\r]", value):
            raise self.error(f"{what} must be on one line", key)
        return value

    def choice(self, key: str, choices: Collection[str], default: str) -> str:
        written = self.text(key, default).lower().replace("-", "")
        if chosen := next((choice for choice in choices if choice.lower() == written), None):
            return chosen
        raise self.error(f"{key} is one of {', '.join(choices)}", key)

    def tables(self, key: str, most: int) -> list["_Table"]:
        tables = self._content.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self.error(f"each {key} begins with the row [[{key}]], in double brackets", key)
        if len(tables) > most:
            raise self.error(f"there are more than the limit of {most} [[{key}]]", key)
        return [_Table(self._study, table, key, index) for index, table in enumerate(tables)]


def _run(table: _Table) -> Run:
    table.allow(Run._fields)
    start, inkey = table.text("start", "RUN", LONGEST_TEXT), table.text("inkey")
    run = Run(table.texts("keys"), table.texts("values", MOST_VALUES), table.text("title"), start, inkey)
    if not all(map(as_published, run.values)):
        raise table.error("one of the values is empty", "values")
    for key, typed in ("keys", run.keys), ("start", [start]), ("inkey", [inkey]):
        try:
            for line in typed:
                (key_codes if key == "inkey" else machine_codes)(line)
        except InputError as error:
            raise table.error(error.cause, key) from None
    return run


def _erratum(table: _Table) -> Erratum:
    table.allow(Erratum._fields, required=("line", "scanned", "restored"))
    if not 0 < (line := table.number("line")) <= LAST_LINE_NUMBER:
        raise table.error(f"line numbers run from 1 to {LAST_LINE_NUMBER}", "line")
    scanned, restored = (table.text(key, longest=LONGEST_TEXT) for key in ("scanned", "restored"))
    if scanned == restored:
        raise table.error("this erratum changes nothing: scanned and restored are the same", "restored")
    return Erratum(line, scanned, restored, table.text("evidence"), table.text("without"))
