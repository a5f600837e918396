"""A copy of all that a machine holds, to be put back later.

Compiled statements are closures over the machine's parts, so a second machine could not use them.
Each part is therefore refilled where it stands. What its lists and dictionaries hold never changes.
"""

from collections import deque
from copy import copy
from itertools import chain
from operator import is_
from typing import Any

_OUR_PACKAGES = ("basic.", "pc1500.")
_CONTAINERS = (dict, set, list, deque, bytearray)


class Snapshot:
    def __init__(self, *parts: object) -> None:
        self._saved: dict[int, tuple[Any, Any]] = {}  # each container and what it held, by its identity
        self._save(parts)

    def restore(self) -> None:
        for container, content in self._saved.values():
            if isinstance(container, bytearray):
                container[:] = content
            elif not _is_same(container, content):  # some tables are shared with machines in other threads
                container.clear()
                (container.update if isinstance(container, dict | set) else container.extend)(content)

    def _save(self, part: Any) -> None:
        if isinstance(part, tuple):
            for each in part:
                self._save(each)
        elif isinstance(part, _CONTAINERS):
            self._saved[id(part)] = part, dict(part) if isinstance(part, dict) else copy(part)
        elif type(part).__module__.startswith(_OUR_PACKAGES):
            attributes = getattr(part, "__dict__", None)
            if attributes is not None and id(attributes) not in self._saved:
                self._save((attributes, *attributes.values()))


def _is_same(now: Any, then: Any) -> bool:
    """Equal is not enough: a Binary equals the Decimal of its value."""
    if isinstance(now, set) or len(now) != len(then):
        return bool(now == then)
    if isinstance(now, dict):
        return all(map(is_, chain(now, now.values()), chain(then, then.values())))
    return all(map(is_, now, then))
