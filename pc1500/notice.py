"""The one kind of message: what was assumed, left out, found doubtful or found wrong.

Code reads a notice's fields, and never its wording. Each face words the cure in its own terms.
"""

import warnings
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple, Self

from pc1500.files import printable


class Level(IntEnum):
    REMARK = 0  # routine
    CAUTION = 1  # a result may be wrong
    ERROR = 2


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None  # of the file, or of the program where no file is named

    def __str__(self) -> str:
        if self.file is None:
            return "" if self.line is None else f"line {self.line}"
        return self.file if self.line is None else f"{self.file}:{self.line}"


class Cure(NamedTuple):
    """What to do about it: `advice` has a hole for `setting`, as in Cure("give {} to set it", "density")."""

    advice: str
    setting: str = ""


# A face's word for a setting: an option, a button or an argument. None means that it has no such thing.
Terms = Callable[[str], str | None]


def as_option(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def as_argument(setting: str) -> str:
    return setting + "="


class Notice(str):
    """A message with fields. It is also the sentence that a `note=` function receives."""

    text: str
    level: Level
    kind: str  # a short name for code and JSON to go by, such as "misclosure"
    place: Place
    size: float | None  # how far a result may be out, in that result's unit
    cure: Cure | None

    def __new__(
        cls,
        text: str,
        level: Level = Level.REMARK,
        kind: str = "",
        place: Place | None = None,
        size: float | None = None,
        cure: Cure | None = None,
    ) -> Self:
        place = place or Place()
        sentence = _sentence(text, place, cure, as_option)
        self = super().__new__(cls, f"warning: {sentence}" if level is Level.CAUTION else sentence)
        self.text, self.level, self.kind, self.place, self.cure = text, level, kind, place, cure
        self.size = None if size is None else float(size)
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.text, self.level, self.kind, self.place, self.size, self.cure

    def worded(self, terms: Terms = as_option) -> str:
        """The place, the text and the cure in a face's terms. The face shows the level in its own way."""
        return _sentence(self.text, self.place, self.cure, terms)


def _sentence(text: str, place: Place, cure: Cure | None, terms: Terms) -> str:
    if str(place):
        text = f"{place}: {text}"
    if cure is None:
        return text
    word = terms(cure.setting) if cure.setting else ""
    return text if word is None else f"{text}; {cure.advice.replace('{}', word)}"


def caution(
    text: str, kind: str, place: Place | None = None, size: float | None = None, cure: Cure | None = None
) -> Notice:
    return Notice(text, Level.CAUTION, kind, place, size, cure)


Notify = Callable[[Notice], object]


def warn(notice: Notice) -> None:
    """The default Notify, so that a caller who asks for no notices still does not miss them."""
    level = "warning: " if notice.level is Level.CAUTION else ""
    warnings.warn(printable(level + notice.worded(as_argument)), stacklevel=2)


def ignore(notice: Notice) -> None:
    """For notices that are given elsewhere, or that do not bear on the result."""
