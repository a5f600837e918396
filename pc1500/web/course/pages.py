"""A lesson's Markdown file, as plain data for the page. docs/teach.md describes it.

It is a stored format: what one version has read, every later one reads.
"""

import difflib
import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.listing import to_listing
from pc1500.formats.programs.program import read_program
from pc1500.machine.models import MEMORIES
from pc1500.study.file import Study, read_study
from pc1500.study.findings import restored_image
from pc1500.study.tables import Table, read_table
from pc1500.web.course.attempt import Case
from pc1500.web.course.markdown import Block, blocks, nodes
from pc1500.web.course.marking import Marking
from pc1500.web.library import image_of_source
from pc1500.web.message import Json

VERSION = 1
LIMIT = 200_000  # bytes
MOST_EXERCISES, MOST_RUNS, MOST_MISTAKES = 30, 20, 5  # the last two are for each exercise

_PACKED = Path(__file__).parent / "lessons"  # a wheel and a static site keep their copy here
FOLDER = _PACKED if _PACKED.is_dir() else Path(__file__).parents[3] / "docs" / "lessons"

_NUMBERED = re.compile(r"\s*([0-9]{1,5})(?![0-9])[ :]*(.*)")


@cache
def our_lessons() -> list[Json]:
    return [parse_lesson(str(path)) for path in sorted(FOLDER.glob("[0-9]*.md"))]


def parse_lesson(path: str) -> Json:
    text = decode(read_bytes(path, LIMIT, "lesson"), path)
    try:
        return _Reader(path, list(blocks(text))).lesson()
    except InputError as error:
        raise (error if error.file else InputError(error.cause, path, error.line)) from None


def typed_over(program: str, changes: str) -> str:
    """As on the machine, a line replaces the one with its number, and a number alone deletes it."""
    found = (_NUMBERED.match(row) for row in (*program.split("\n"), *changes.split("\n")))
    rows = {int(row[1]): row for row in found if row}
    return "".join(f"{rows[number][0]}\n" for number in sorted(rows) if rows[number][2])


class _Reader:
    def __init__(self, path: str, found: list[Block]) -> None:
        self._path, self._blocks = path, found
        self._study = Study("", None, ())
        self._inputs, self._programs = [path], list[str]()

    def lesson(self) -> Json:
        shown = [block for block in self._blocks if block.kind != "comment"]
        if not shown or shown[0].kind != "heading" or not shown[0].text.startswith("# "):
            raise InputError(
                "a lesson begins with its title, as in `# Loans`", line=shown[0].line if shown else 1
            )
        self._blocks.remove(shown[0])
        text, *sections = self._sections()
        if len(sections) > MOST_EXERCISES:
            raise InputError(f"there are more than the limit of {MOST_EXERCISES} exercises")
        listing, examples = self._listing(text), self._examples(_without_answer(text))
        program = listing or next(iter(examples), "")
        exercises: dict[str, Json] = {}
        for section in sections:
            exercise = self._exercise(section, program)
            if exercises.setdefault(exercise["name"], exercise) is not exercise:
                raise InputError("an earlier exercise has the same title or name", line=section[0].line)
        return {
            "file": Path(self._path).name,
            "title": shown[0].text[2:].strip(),
            "machine": self._machine(self._study.memory),
            "listing": listing,
            "text": nodes(text),
            "exercises": list(exercises.values()),
            "programs": self._programs,
            "inputs": self._inputs,
            "study": self._study.name or None,
        }

    def _sections(self) -> list[list[Block]]:
        """The opening text, and then each exercise from its heading on."""
        sections: list[list[Block]] = [[]]
        for block in self._blocks:
            if _settings_of(block) == "exercise":
                if not sections[-1] or sections[-1][-1].kind != "heading":
                    raise InputError("an exercise's comment stands right under its heading", line=block.line)
                sections.append([sections[-1].pop()])
            elif _settings_of(block) == "lesson" and any(map(_settings_of, sections[-1])):
                raise InputError("a lesson has one such comment, before its exercises", line=block.line)
            sections[-1].append(block)
        return sections

    def _listing(self, text: list[Block]) -> str:
        """The program that the lesson's comment names, if any."""
        if not (comment := next((block for block in text if _settings_of(block)), None)):
            return ""
        table = self._table(comment, "a lesson's comment")
        if (version := table.number("version", VERSION)) != VERSION:
            cause = (
                f"this is a lesson of version {version}, and this release of pc1500 reads version {VERSION}"
            )
            raise table.error(cause, "version")
        table.allow(("version", "listing", "study"))
        study, listing = (self._beside(table, key) for key in ("study", "listing"))
        if not (study or listing):
            return ""
        try:
            if study:
                self._study = read_study(study)
            image = restored_image(self._study, listing) if study else read_program(str(listing))
        except InputError as error:
            raise table.error(str(error), "study" if study else "listing") from None
        self._inputs += filter(None, (study, listing or self._study.listing))
        self._programs.append(to_listing(image))
        return self._programs[-1]

    def _beside(self, table: Table, key: str) -> str | None:
        if "\0" in (name := table.text(key)):
            raise table.error(f"{key} is the name of a file", key)
        return os.path.join(os.path.dirname(self._path), name) if name else None

    def _exercise(self, section: list[Block], program: str) -> Json:
        heading, comment, *rest = section
        table = self._table(comment, "an exercise")
        table.allow(("name", "memory", "run", "mistake", *Marking._fields))
        task, answer, after = _parted(rest, heading)
        if not (starter := next(iter(self._examples(task)), program)):
            cause = (
                "this exercise has no starting program: show one in ```basic, or name the lesson's listing"
            )
            raise InputError(cause, line=heading.line)
        if not (changes := next((block for block in answer if block.language == "basic"), None)):
            raise InputError("the answer needs the lines that change, in ```basic", line=answer[0].line)
        self._programs.append(typed_over(starter, _numbered(changes)))
        title = heading.text.lstrip("#").strip()
        return {
            "name": table.text("name", title),
            "title": title,
            "machine": self._machine(table.choice("memory", MEMORIES, self._study.memory)),
            "task": nodes(task),
            "starter": starter,
            "explanation": nodes(answer[1:]),
            "answer": self._programs[-1],
            "after": nodes(after),
            "cases": [case._asdict() for case in self._cases(table)],
            "marking": _marking(table)._asdict(),
            "hints": dict(_hints(table, starter)),
            "lines": {"exercise": comment.line, "answer": changes.line},
        }

    def _cases(self, table: Table) -> Iterator[Case]:
        """Without runs of its own, an exercise takes the study's, or else one with no keys."""
        if not table.has("run"):
            yield from [Case(run.keys, run.start, run.inkey) for run in self._study.runs[:MOST_RUNS]] or [
                Case()
            ]
        for run in table.tables("run", MOST_RUNS):
            run.allow(("keys", "start", "inkey", "data", "twice"))
            start, inkey, data = run.text("start", "RUN"), run.text("inkey"), run.text("data")
            yield Case(run.texts("keys"), start, inkey, data, run.flag("twice"))

    def _examples(self, some: list[Block]) -> list[str]:
        programs = [_numbered(block) for block in some if block.language == "basic"]
        self._programs += programs
        return programs

    def _table(self, comment: Block, what: str) -> Table:
        settings = re.sub(r"^(\s*)\w+", r"\1", comment.text)
        return read_table(settings, self._path, what, comment.line)

    def _machine(self, memory: str) -> dict[str, str]:
        return {"memory": memory, "model": self._study.model, "rom": self._study.rom}


def _settings_of(block: Block) -> str | None:
    """A comment that begins with `lesson` or `exercise` holds TOML. Any other is the teacher's own."""
    found = re.match(r"\s*(\w+)[ ]*(?:\n|$|\w+ *=)", block.text) if block.kind == "comment" else None
    if not found or not (
        meant := difflib.get_close_matches(found[1].lower(), ("lesson", "exercise"), 1, 0.8)
    ):
        return None
    if found[1] != meant[0]:
        raise InputError(f"is <!-- {meant[0]} meant?", line=block.line)
    return found[1]


def _parted(rest: list[Block], heading: Block) -> tuple[list[Block], list[Block], list[Block]]:
    """An exercise's task, its answer from <details> on, and the text that follows."""
    kinds = [block.kind for block in rest]
    if "answer" not in kinds:
        cause = (
            "this exercise has no model answer, which begins with the row <details><summary>Answer</summary>"
        )
        raise InputError(cause, line=heading.line)
    start = kinds.index("answer")
    end = next((at for at in range(start + 1, len(kinds)) if kinds[at] in ("answer", "end")), None)
    if end is None or kinds[end] != "end":
        raise InputError("this <details> is never closed by a row </details>", line=rest[start].line)
    return _without_answer(rest[:start]), rest[start:end], _without_answer(rest[end + 1 :])


def _without_answer(some: list[Block]) -> list[Block]:
    for block in some:
        if block.kind in ("answer", "end"):
            cause = "this belongs to no exercise; put <!-- exercise --> under the exercise's heading"
            raise InputError(cause, line=block.line)
    return some


def _numbered(block: Block) -> str:
    """The text of a ```basic block, if the machine can store it and each row is one line."""
    for offset, row in enumerate(block.text.split("\n"), 1):
        if row and not _NUMBERED.match(row):
            raise InputError("each row of BASIC begins with its line number", line=block.line + offset)
    try:
        image_of_source(re.sub(r"(?m)^ *\d+$", r"\g<0> REM", block.text), [])
    except InputError as error:
        raise InputError(error.cause, line=block.line + (error.line or 0)) from None
    return block.text


def _marking(table: Table) -> Marking:
    if not all(word.strip() for word in table.texts("words")):
        raise table.error("one of the words is empty", "words")
    same_digits, last_only, on_tape = map(table.flag, ("same_digits", "last_only", "on_tape"))
    return Marking(table.real("within"), same_digits, last_only, on_tape, table.texts("words"))


def _hints(table: Table, starter: str) -> Iterator[tuple[str, str]]:
    """The whole program of each known mistake, and its hint."""
    for mistake in table.tables("mistake", MOST_MISTAKES):
        mistake.allow(("lines", "hint"), required=("hint",))
        lines = mistake.texts("lines")
        if not all(map(_NUMBERED.match, lines)):
            raise mistake.error("each of the lines begins with its line number", "lines")
        yield typed_over(starter, "\n".join(lines)), mistake.text("hint")
