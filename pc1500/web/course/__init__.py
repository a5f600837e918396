"""The course in the page's first tab: a teacher's lessons, and ours from docs/lessons.

`markdown.py` reads their markup, and `pages.py` finds the exercises in it. `attempt.py` runs a student's
program, and `marking.py` holds its results against the model answer's. `checks.py` adds the rest.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pc1500.files import InputError, printable
from pc1500.study.reader import manners
from pc1500.web.course.attempt import Attempt, Case, Miss
from pc1500.web.course.checks import CHECKS
from pc1500.web.course.marking import AnswerKey, Marking, mark
from pc1500.web.course.pages import our_lessons, parse_lesson
from pc1500.web.message import Json, Message

_FOR_THE_BUILD = ("programs", "inputs", "study")


class Course:
    """`lessons` are a teacher's, from `read_lesson`. They come before ours."""

    def __init__(self, lessons: Sequence[Json] = ()) -> None:
        self._own = lessons
        stems = [Path(lesson["file"]).stem for lesson in self._lessons()] if lessons else []
        for lesson, stem in zip(lessons, stems, strict=False):
            if stems.count(stem) > 1:
                raise InputError("has the same name as another lesson; rename it", lesson["file"])

    def contents(self) -> Json:
        shown = ({key: lesson[key] for key in lesson.keys() - _FOR_THE_BUILD} for lesson in self._lessons())
        return {"lessons": list(shown)}

    def check(self, message: Message) -> Json:
        """Whether a program solves an exercise, and if not, the first thing that is wrong with it."""
        exercises = {each["name"]: each for lesson in self._lessons() for each in lesson["exercises"]}
        exercise = exercises[message.choice("exercise", exercises)]
        try:
            attempt = Attempt(message.get("source", ""), exercise["machine"])
            if attempt.image == Attempt(exercise["starter"], exercise["machine"]).image:
                raise Miss(
                    "This is still the starting program. Change it in the editor, and then check again."
                )
            _mark(attempt, exercise)
        except Miss as miss:
            words, detail = (*miss.args, "")[:2]
            return {"is_right": False, "words": words, "detail": detail}
        return {"is_right": True, "words": "That is right.", "detail": ""}

    def _lessons(self) -> list[Json]:
        return [*self._own, *our_lessons()]


def read_lesson(path: str) -> Json:
    """A teacher's lesson. Each exercise is tried now, so that no student meets a faulty one."""
    lesson = parse_lesson(path)
    for exercise in lesson["exercises"]:
        exercise["name"] = f"{lesson['file']}/{exercise['name']}"  # the browser keeps progress by this name
        _try_out(exercise, path)
    return lesson


def _mark(attempt: Attempt, exercise: Json) -> None:
    machine, cases = exercise["machine"], [Case(**case) for case in exercise["cases"]]
    hints = {Attempt(program, machine): hint for program, hint in exercise["hints"].items()}
    mark(attempt, Attempt(exercise["answer"], machine), cases, Marking(**exercise["marking"]), hints)
    if exercise["name"] in CHECKS:
        CHECKS[exercise["name"]](attempt)


def _try_out(exercise: Json, path: str) -> None:
    """The model answer must pass, and the starting program must not."""
    machine, lines, marking = exercise["machine"], exercise["lines"], Marking(**exercise["marking"])
    try:
        model = Attempt(exercise["answer"], machine)
        cases = [_timed(Case(**case), model) for case in exercise["cases"]]
        exercise["cases"] = [case._asdict() for case in cases]
        trials = [model.run(case) for case in cases]
        _mark(model, exercise)
    except Miss as miss:
        cause = "the model answer fails its exercise. " + "\n".join(miss.args)
        raise InputError(printable(cause), path, lines["answer"]) from None
    except InputError as error:  # a key that the machine lacks
        raise InputError(error.cause, path, lines["exercise"]) from None
    said = "\n".join(trial.text.upper() for trial in trials)
    if unsaid := [word for word in marking.words if word.upper() not in said]:
        raise InputError(f"the model answer never says {unsaid[0]!r} in these runs", path, lines["exercise"])
    if all(AnswerKey(trial, case, marking).is_empty for trial, case in zip(trials, cases, strict=True)):
        cause = (
            "the model answer prints no number and draws no line; give `run` its keys, or name the `words`"
        )
        raise InputError(cause, path, lines["exercise"])
    if _passes(exercise["starter"], exercise):
        cause = "the starting program already passes; choose a `run` that tells it from the answer"
        raise InputError(f"{cause}, or set `words`, `within` or `same_digits`", path, lines["exercise"])
    for program, hint in exercise["hints"].items():
        if _passes(program, exercise):
            raise InputError(
                f"the mistake with the hint {hint!r} passes the exercise", path, lines["exercise"]
            )


def _timed(case: Case, model: Attempt) -> Case:
    """A run does not say just when its keys are pressed, so take the plainest way that suits the model."""
    for manner in sorted(manners(case.run)):
        with suppress(Miss):
            model.run(timed := case._replace(manner=manner))
            return timed
    return case


def _passes(program: str, exercise: Json) -> bool:
    try:
        _mark(Attempt(program, exercise["machine"]), exercise | {"hints": {}})
    except Miss:
        return False
    return True
