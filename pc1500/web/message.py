"""What the page sends, checked field by field."""

from collections.abc import Collection
from typing import Any, TypeVar

from pc1500.files import InputError

Json = dict[str, Any]
Kind = TypeVar("Kind")


class Message:
    def __init__(self, fields: object) -> None:
        if not isinstance(fields, dict):
            raise InputError("the request must be a JSON object")
        self._fields = fields

    def has(self, name: str) -> bool:
        return self._fields.get(name) is not None

    def is_same(self, fields: Json) -> bool:
        return self._fields == fields

    def get(self, name: str, default: Kind) -> Kind:
        """A field of the same type as its default."""
        value: Kind = self._fields[name] if self.has(name) else default
        if type(value) is not type(default):
            raise InputError(f"the request's {name} must be of type {type(default).__name__}")
        return value

    def choice(self, name: str, allowed: Collection[str], default: str = "") -> str:
        if (value := self.get(name, default)) not in allowed:
            raise InputError(f"the request's {name} must be one of {', '.join(allowed)}")
        return value

    def many(self, name: str, kind: type[Kind]) -> list[Kind]:
        values: list[Kind] = self.get(name, [])
        if any(not isinstance(value, kind) or isinstance(value, bool) for value in values):
            raise InputError(f"the request's {name} must be a list of {kind.__name__}")
        return values


def utf_8(text: str) -> bytes:
    """JSON can carry half a surrogate pair, which no file can."""
    return text.encode(errors="replace")
