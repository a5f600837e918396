"""The course in the page's first tab. Its text is docs/lessons, the same files that are read in the manual.

`markdown.py` reads their markup, and `pages.py` finds the lessons and exercises in it. `attempt.py` runs a
student's program, `marking.py` holds its results against the model answer's, and `checks.py` says what each
exercise expects.
"""

from pc1500.web.course.attempt import Attempt, Miss
from pc1500.web.course.checks import CHECKS, MARKINGS, MISTAKES
from pc1500.web.course.marking import mark
from pc1500.web.course.pages import exercises, lessons, typed_over
from pc1500.web.message import Json, Message


def contents() -> Json:
    return {
        "lessons": [
            lesson._asdict() | {"exercises": [exercise._asdict() for exercise in lesson.exercises]}
            for lesson in lessons()
        ]
    }


def check(message: Message) -> Json:
    """Whether a program solves an exercise, and if not, the first thing that is wrong with it."""
    exercise = exercises()[message.choice("exercise", exercises())]
    try:
        attempt = Attempt(message.get("source", ""), exercise.memory)
        if attempt.image == Attempt(exercise.starter, exercise.memory).image:
            raise Miss("This is still the starting program. Change it in the editor, and then check again.")
        if marking := MARKINGS.get(exercise.name):
            mistakes = {
                Attempt(typed_over(exercise.starter, lines), exercise.memory): hint
                for lines, hint in MISTAKES.get(exercise.name, {}).items()
            }
            mark(attempt, Attempt(exercise.answer, exercise.memory), marking, mistakes)
        if exercise.name in CHECKS:
            CHECKS[exercise.name](attempt)
    except Miss as miss:
        words, detail = (*miss.args, "")[:2]
        return {"is_right": False, "words": words, "detail": detail}
    return {"is_right": True, "words": "That is right.", "detail": ""}
