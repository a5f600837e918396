"""A teacher's lessons and studies. They are read once, into plain data that a static site can carry."""

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from basic.errors import BasicError
from pc1500.files import InputError
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine
from pc1500.study.file import read_study
from pc1500.study.findings import restored_image
from pc1500.web.course import Course, read_lesson
from pc1500.web.message import Json
from pc1500.web.notes import notes_of

CARRIED = Path(__file__).with_name("material.json")  # only in a static site

_PATHS = ("path", "inputs", "study")  # on the teacher's computer, and so not for a site


class Material(NamedTuple):
    """Each lesson and study has its `path`, the `inputs` read for it, and its `programs` as text."""

    lessons: Sequence[Json] = ()
    studies: Sequence[Json] = ()

    @property
    def inputs(self) -> list[str]:
        return [path for each in (*self.lessons, *self.studies) for path in each["inputs"]]

    @property
    def links(self) -> list[str]:
        """What to put after the page's address to open each."""
        names = [("lesson", Path(lesson["file"]).stem) for lesson in self.lessons]
        names += [("study", study["name"]) for study in self.studies]
        return [f"#{kind}={quote(name, errors='replace')}" for kind, name in names]

    def to_carry(self) -> bytes:
        lists = [[{k: v for k, v in each.items() if k not in _PATHS} for each in kind] for kind in self]
        return json.dumps(lists).encode()


def carried() -> Material:
    return Material(*json.loads(CARRIED.read_bytes()))


def read_material(lesson_paths: Iterable[str], study_paths: Iterable[str]) -> Material:
    """A study that a lesson names comes along. Raises InputError for the first faulty file."""
    lessons = [read_lesson(path) | {"path": path} for path in lesson_paths]
    Course(lessons)  # refuses two of one name
    paths = [*study_paths, *(lesson["study"] for lesson in lessons if lesson["study"])]
    studies: dict[str, Json] = {}
    for path in {os.path.realpath(path): path for path in paths}.values():
        if (name := Path(path).stem) in studies:
            raise InputError(f"has the same name as {studies[name]['path']}; rename one", path)
        studies[name] = _study(path, name)
    return Material(lessons, list(studies.values()))


def _study(path: str, name: str) -> Json:
    study = read_study(path)
    if not study.listing:
        raise study.error('the page needs the study\'s program: add `listing = "FILE"`', "listing")
    image = restored_image(study)
    try:
        Machine(study.memory, study.rom, model=study.model).load(image)
    except BasicError as error:
        raise study.error(f"{error.cause} of {study.memory}; choose a larger `memory`", "memory") from None
    return {
        "name": name,
        "title": study.title,
        "machine": {"memory": study.memory, "model": study.model, "rom": study.rom},
        "programs": [to_listing(image)],
        "notes": notes_of(study),
        "path": path,
        "inputs": [study.name, study.listing],
    }
