"""The course in the page's first tab. Its text is docs/lessons, the same files that are read in the manual.

`markdown.py` reads their markup, and `pages.py` finds the lessons and exercises in it. `attempt.py` runs a
student's program, and `checks.py` says what each exercise expects of it.
"""

from pc1500.web.course.attempt import Attempt, Miss
from pc1500.web.course.checks import CHECKS
from pc1500.web.course.pages import exercises, lessons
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
        CHECKS[exercise.name](attempt)
    except Miss as miss:
        words, detail = (*miss.args, "")[:2]
        return {"is_right": False, "words": words, "detail": detail}
    return {"is_right": True, "words": "That is right.", "detail": ""}
