"""The one kind of message: what was assumed, left out, found doubtful or found wrong.

Code reads a notice's fields, and never its wording. Each face words the cure in its own terms.
"""

import warnings
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, Self

MOST_LISTED = 12


class Level(IntEnum):
    REMARK = 0  # routine
    CAUTION = 1  # a result may be wrong
    ERROR = 2


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None  # of the file or, where none is named, of the program or book in hand

    def __str__(self) -> str:
        if self.file is None:
            return "" if self.line is None else f"line {self.line}"
        return self.file if self.line is None else f"{self.file}:{self.line}"


# A face's word for a setting: an option, a button or an argument. None means that it has no such thing.
Terms = Callable[[str], str | None]


def as_option(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def as_argument(setting: str) -> str:
    return setting + "="


class Cure(NamedTuple):
    """What to do about it. `advice` has a hole for each setting, as in Cure("give {} to set it", "density").

    A setting may come with its value, as in "tide=add".
    """

    advice: str
    setting: str | Sequence[str] = ""

    def worded(self, terms: Terms) -> str | None:
        """The advice in a face's terms, or None if that face lacks one of its settings."""
        advice = self.advice
        for setting in filter(None, [self.setting] if isinstance(self.setting, str) else self.setting):
            name, _, value = setting.partition("=")
            if (word := terms(name)) is None:
                return None
            gap = " " if value and not word.endswith("=") else ""
            advice = advice.replace("{}", word + gap + value, 1)
        return advice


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

    # Released callers were handed InputErrors and remarks, which had these four.
    @property
    def cause(self) -> str:
        return _sentence(self.text, Place(), self.cure, as_option)

    @property
    def file(self) -> str | None:
        return self.place.file

    @property
    def line(self) -> int | None:
        return self.place.line

    @property
    def is_caution(self) -> bool:
        return self.level is Level.CAUTION

    def changed(self, **fields: Any) -> "Notice":
        """A copy with other values in these fields."""
        return Notice(**vars(self) | fields)

    def worded(self, terms: Terms = as_option) -> str:
        """The place, the text and the cure in a face's terms. The face shows the level in its own way."""
        return _sentence(self.text, self.place, self.cure, terms)

    def in_prose(self, terms: Terms = as_option) -> str:
        """The same as a whole sentence, for a report."""
        words = self.worded(terms)
        if self.is_caution:
            return f"Caution: {words}."
        return f"{words}." if self.place.file else f"{words[:1].upper()}{words[1:]}."


def _sentence(text: str, place: Place, cure: Cure | None, terms: Terms) -> str:
    if str(place):
        text = f"{place}: {text}"
    advice = cure.worded(terms) if cure else None
    return f"{text}; {advice}" if advice else text


def remark(
    text: str, kind: str, place: Place | None = None, size: float | None = None, cure: Cure | None = None
) -> Notice:
    return Notice(text, Level.REMARK, kind, place, size, cure)


def caution(
    text: str, kind: str, place: Place | None = None, size: float | None = None, cure: Cure | None = None
) -> Notice:
    return Notice(text, Level.CAUTION, kind, place, size, cure)


def as_notice(sentence: str) -> Notice:
    """A notice from a bare sentence, as a release stored it or as a released caller hands it in."""
    if isinstance(sentence, Notice):
        return sentence
    text = sentence.removeprefix("warning: ")
    return Notice(text, Level.REMARK if text == sentence else Level.CAUTION, "book")


class InputError(Exception):
    """Bad input. The command line prints it as `file:line: cause` and exits with status 2.

    Another face words its `notice`.
    """

    def __init__(
        self,
        cause: str,
        file: object = None,
        line: int | None = None,
        *,
        cure: Cure | None = None,
        kind: str = "input",
    ) -> None:
        place = Place(None if file is None else str(file), line)
        self.notice = Notice(cause, Level.ERROR, kind, place, None, cure)
        self.cause, self.file, self.line = self.notice.cause, file, line
        where = ":".join(str(part) for part in (file, line) if part is not None)
        super().__init__(f"{where}: {self.cause}" if where else self.cause)


Notify = Callable[[Notice], object]


def warn(notice: Notice) -> None:
    """The default Notify, so that a caller who asks for no notices still does not miss them."""
    level = "warning: " if notice.is_caution else ""
    warnings.warn(printable(level + notice.worded(as_argument)), stacklevel=2)


def ignore(notice: Notice) -> None:
    """For notices that are given elsewhere, or that do not bear on the result."""


def printable(text: str) -> str:
    """Text that cannot steer a terminal: control characters other than newline are spelled out."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else noun + 's'}"


def listed(names: Sequence[str]) -> str:
    """Names for a message, with a count in the place of a long tail."""
    text = ", ".join(names[:MOST_LISTED])
    return f"{text} and {len(names) - MOST_LISTED} more" if len(names) > MOST_LISTED else text
