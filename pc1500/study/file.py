"""The study's file. It is a stored format: what one version has read, every later one reads."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from basic.syntax.tokens import LAST_LINE_NUMBER
from pc1500.files import InputError, bundled, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.characters import machine_codes
from pc1500.machine.models import MEMORIES, MODELS, ROMS, rom_of
from pc1500.operator.keys import key_codes
from pc1500.study.tables import LONGEST_LINE, Table, Where, error_at, read_table
from pc1500.study.words import ROUNDINGS, as_published
from programs.erratum import Erratum

VERSION = 1
LIMIT = 1_000_000  # bytes
MOST_RUNS, MOST_ERRATA, MOST_VALUES = 100, 500, 2000  # the last is for each run
MOST_PARTS = 500

_TOP = ("version", "title", "citation", "listing", "sha256", "memory", "model", "rom", "rounding")
_RUN = ("keys", "values", "title", "start", "inkey", "note", "figure")
_VARIABLE = r"(?:[A-Z][A-Z0-9]*|@)\$?(?:\(\))?"


class Run(NamedTuple):
    """What is typed into a machine that has just been reset, and what the paper says comes out."""

    keys: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    title: str = ""
    start: str = "RUN"
    inkey: str = ""
    note: str = ""
    figure: str = ""  # the path of a published picture, which is shown and not judged
    names: tuple[str, ...] = ()  # of the values
    units: tuple[str, ...] = ()


class Part(NamedTuple):
    """Some lines of the listing that do one job, with a teacher's notes on them."""

    lines: tuple[range, ...]
    title: str
    note: str = ""
    formula: str = ""

    @property
    def span(self) -> str:
        """`500-530, 600`."""
        return ", ".join(f"{each[0]}-{each[-1]}" if len(each) > 1 else str(each[0]) for each in self.lines)

    def holds(self, line: int) -> bool:
        return any(line in stretch for stretch in self.lines)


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
    parts: tuple[Part, ...] = ()
    names: Mapping[str, str] = {}  # what each variable means, by such names as SD, A$ and X()

    def error(self, cause: str, *where: str | int) -> InputError:
        return error_at(self.name, self.lines, where, cause)

    def part_at(self, line: int) -> Part | None:
        """The narrowest part that holds this line."""
        parts = (part for part in self.parts if part.holds(line))
        return min(parts, key=lambda part: sum(map(len, part.lines)), default=None)


def read_study(path: str | os.PathLike[str]) -> Study:
    name = locate(os.fspath(path))
    return parse_study(read_bytes(name, LIMIT, "study"), name)


def locate(name: str) -> str:
    """The user's own file, or else a study that comes with the package, such as ma1984/study.toml."""
    ours = os.path.join(bundled.FOLDER, name.removeprefix("programs/"))
    return ours if not os.path.lexists(name) and os.path.isfile(ours) else name


def parse_study(data: bytes, name: str) -> Study:
    """The study in `data`. Its listing is looked for from the folder of `name`."""
    top = read_table(decode(data, name), name)
    study = Study(name, None, (), checksum=hashlib.sha256(data).hexdigest(), lines=top.lines)
    if (version := top.number("version", VERSION)) != VERSION:
        cause = f"this is a study of version {version}, and this release of pc1500 reads version {VERSION}"
        raise top.error(cause, "version")
    top.allow((*_TOP, "run", "erratum", "part", "names"))
    model = top.choice("model", MODELS, study.model)
    rom = top.choice("rom", ROMS, rom_of(model, study.rom))
    if rom != rom_of(model, rom):
        raise top.error(f"a {model} has the ROM {rom_of(model, rom)}", "rom")
    if not re.fullmatch("([0-9a-f]{64})?", sha256 := top.text("sha256").lower()):
        raise top.error("sha256 is 64 hexadecimal digits, as `pc1500 verify` prints them", "sha256")
    return study._replace(
        listing=_path(top, "listing") or None,
        runs=tuple(map(run_of, top.tables("run", MOST_RUNS))),
        errata=tuple(map(_erratum, top.tables("erratum", MOST_ERRATA))),
        title=top.text("title"),
        citation=top.text("citation"),
        memory=top.choice("memory", MEMORIES, study.memory),
        model=model,
        rom=rom,
        rounding=top.choice("rounding", ROUNDINGS, study.rounding),
        sha256=sha256,
        parts=tuple(map(_part, top.tables("part", MOST_PARTS))),
        names=_names(top.table("names")),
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


def _path(table: Table, key: str) -> str:
    """A file that the study names from its own folder. It is only ever read, and never run."""
    if "\0" in (name := table.text(key)):
        raise table.error(f"{key} is the name of a file", key)
    return os.path.join(os.path.dirname(table.name), name) if name else ""


def run_of(table: Table) -> Run:
    table.allow(_RUN, top=_TOP)
    values = table.items("values", MOST_VALUES, "value")
    for value in values:
        value.allow(("value", "name", "unit"), required=["value"])
    run = Run(
        keys=table.texts("keys"),
        values=tuple(value.text("value", longest=LONGEST_LINE) for value in values),
        title=table.text("title"),
        start=table.text("start", "RUN", LONGEST_LINE),
        inkey=table.text("inkey"),
        note=table.text("note"),
        figure=_path(table, "figure"),
        names=tuple(value.text("name", longest=LONGEST_LINE) for value in values),
        units=tuple(value.text("unit", longest=LONGEST_LINE) for value in values),
    )
    if not all(map(as_published, run.values)):
        raise table.error("one of the values is empty", "values")
    for key, typed in ("keys", run.keys), ("start", [run.start]), ("inkey", [run.inkey]):
        try:
            for line in typed:
                (key_codes if key == "inkey" else machine_codes)(line)
        except InputError as error:
            raise table.error(error.cause, key) from None
    return run


def _part(table: Table) -> Part:
    table.allow(Part._fields, required=("lines", "title"), top=_TOP)
    is_number = type(table.content["lines"]) is int
    written = str(table.number("lines")) if is_number else table.text("lines", longest=LONGEST_LINE)
    stretches = []
    for stretch in written.split(","):
        found = re.fullmatch(r" *([0-9]{1,5}) *(?:[-\N{EN DASH}] *([0-9]{1,5}) *)?", stretch)
        if not found or not 0 < int(found[1]) <= int(found[2] or found[1]) <= LAST_LINE_NUMBER:
            raise table.error('lines are rising line numbers, as in "500-530" or "10, 100-150"', "lines")
        stretches.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    if not (title := table.text("title", longest=LONGEST_LINE).strip()):
        raise table.error("the title is empty", "title")
    return Part(tuple(stretches), title, table.text("note"), table.text("formula"))


def _names(table: Table) -> dict[str, str]:
    names: dict[str, str] = {}
    for key in table.content:
        if key in _TOP:
            raise table.error(f"{key} belongs at the top of the file, before the first [...]", key)
        if not re.fullmatch(_VARIABLE, name := key.upper().replace(" ", "")):
            raise table.error(f'{key[:40]!r} is no variable, such as SD, "A$" or "X()"', key)
        if name in names:
            raise table.error(f"{name} is named twice", key)
        names[name] = table.text(key, longest=LONGEST_LINE)
    return names


def _erratum(table: Table) -> Erratum:
    table.allow(Erratum._fields, required=("line", "scanned", "restored"), top=_TOP)
    if not 0 < (line := table.number("line")) <= LAST_LINE_NUMBER:
        raise table.error(f"line numbers run from 1 to {LAST_LINE_NUMBER}", "line")
    scanned, restored = (table.text(key, longest=LONGEST_LINE) for key in ("scanned", "restored"))
    if scanned == restored:
        raise table.error("this erratum changes nothing: scanned and restored are the same", "restored")
    return Erratum(line, scanned, restored, table.text("evidence"), table.text("without"))
