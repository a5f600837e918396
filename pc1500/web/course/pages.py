"""The lessons, read from their Markdown files. docs/lessons/README.md says how an exercise is written."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pc1500.web.course.markdown import Node, blocks

_PACKED = Path(__file__).parent / "lessons"  # a wheel and a static site keep their copy here
FOLDER = _PACKED if _PACKED.is_dir() else Path(__file__).parents[3] / "docs" / "lessons"

_EXERCISE = re.compile(
    r"^### (?P<title>.*)\n<!-- check (?P<name>\w+)(?: with (?P<memory>\w+))? -->\n(?P<task>(?s:.*?))"
    r"^<details><summary>Answer</summary>\n(?P<explanation>(?s:.*?))^</details>\n",
    re.MULTILINE,
)
_PROGRAM = re.compile(r"(?ms)^```basic\n(.*?)^```\n")


class Exercise(NamedTuple):
    name: str  # of its check
    title: str
    memory: str
    task: list[Node]
    starter: str
    explanation: list[Node]
    answer: str  # the whole program


class Lesson(NamedTuple):
    file: str
    title: str
    text: list[Node]  # up to the first exercise
    exercises: list[Exercise]


@cache
def lessons() -> list[Lesson]:
    return [_lesson(path) for path in sorted(FOLDER.glob("[0-9]*.md"))]


def exercises() -> dict[str, Exercise]:
    return {exercise.name: exercise for lesson in lessons() for exercise in lesson.exercises}


def typed_over(program: str, changes: str) -> str:
    """As on the machine, a line replaces the one with its number, and a number alone deletes it."""
    rows = {int(row.split()[0]): row for row in (*program.splitlines(), *changes.splitlines())}
    return "".join(f"{row}\n" for _, row in sorted(rows.items()) if not row.isdigit())


def _lesson(path: Path) -> Lesson:
    page = path.read_text("utf-8")
    title, _, text = page.partition("\n### ")[0].partition("\n")
    program = _PROGRAM.findall(text)[0]
    found = [_exercise(each, program) for each in _EXERCISE.finditer(page)]
    return Lesson(path.name, title.removeprefix("# "), blocks(text), found)


def _exercise(found: re.Match[str], lesson_s_program: str) -> Exercise:
    starter = [*_PROGRAM.findall(found["task"]), lesson_s_program][0]
    return Exercise(
        found["name"],
        found["title"],
        found["memory"] or "8K",
        blocks(found["task"]),
        starter,
        blocks(found["explanation"]),
        typed_over(starter, _PROGRAM.findall(found["explanation"])[0]),
    )
