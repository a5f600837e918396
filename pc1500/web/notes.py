"""A study's `[[part]]` and `[names]`, for whichever program is in the editor."""

from collections.abc import Sequence

from basic.state.variables import short_name
from pc1500.formats.programs.image import basic_lines
from pc1500.gravity.routines import study_of
from pc1500.study.file import Part, Study
from pc1500.web import library
from pc1500.web.lesson import recognise
from pc1500.web.message import Json, Message


def notes_of(study: Study) -> Json:
    parts = [
        part._asdict() | {"lines": [(lines[0], lines[-1]) for lines in part.lines], "span": part.span}
        for part in study.parts
    ]
    return {"parts": parts, "names": dict(study.names)}


def parts_in(notes: Json) -> list[Part]:
    return [
        Part(tuple(range(a, b + 1) for a, b in part["lines"]), part["title"], part["note"], part["formula"])
        for part in notes["parts"]
    ]


class Notes:
    """A program is known by its lines, so the notes follow it through edits, links and exercises."""

    def __init__(self, studies: Sequence[Json]) -> None:
        self._studies = [
            (study, set(basic_lines(library.image_of_source(study["programs"][0], [])))) for study in studies
        ]

    def find(self, image: bytes, preferred: str = "") -> Json:
        """The notes of the study most of whose lines are in this program. `preferred` settles a tie."""
        lines = set(basic_lines(image))
        known = [
            (len(lines & own), study["name"] == preferred, study)
            for study, own in self._studies
            if 2 * len(lines & own) > len(own)
        ]
        if known:
            *_, study = max(known, key=lambda each: each[:2])
            return dict(study["notes"])
        if program := recognise(image):
            return notes_of(study_of(program.name))
        return {"parts": [], "names": {}}

    def for_watch(self, message: Message) -> Json:
        """With each name as the Variables tab has it."""
        image = library.image_of_source(message.get("source", ""), [])
        notes = self.find(image, message.get("study", ""))
        names = {short_name(name.removesuffix(")")): words for name, words in notes["names"].items()}
        return notes | {"names": names}
