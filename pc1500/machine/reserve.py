"""What RESERVE mode keeps: three groups, each with a text for F1 to F6 and a legend that says what they do.

The three legends come first. Behind them, each text that is set follows a byte that names its key.
"""

import re

from basic.errors import BasicError
from basic.state import addresses
from basic.state.memory import Memory

GROUPS = ("I", "II", "III")
ENTER = b"@"  # in a key's text
LEGEND = 26

_LAMPS = (0x40, 0x20, 0x10)  # the annunciator of each group is also the setting
_FIRST_NAMES = (0x01, 0x11, 0x09)  # of F1 in each group
_TEXTS = slice(len(GROUPS) * LEGEND, addresses.RESERVE_SIZE)
_ROOM = _TEXTS.stop - _TEXTS.start
_ENTRY = rb"([\x01-\x1f])([^\0-\x1f]*)"


def legend_in(area: bytes, group: int) -> bytes:
    return area[group * LEGEND :][:LEGEND].partition(b"\0")[0]


def text_in(area: bytes, group: int, key: int) -> bytes:
    """Groups and keys are counted from 0."""
    return _entries(area).get(_FIRST_NAMES[group] + key, b"")


def _entries(area: bytes) -> dict[int, bytes]:
    return {name[0]: text for name, text in re.findall(_ENTRY, area[_TEXTS].partition(b"\0")[0])}


class Reserve:
    """The keys of one machine. They lie at the bottom of its user RAM."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    @property
    def area(self) -> bytes:
        return self._memory.read(self._start, addresses.RESERVE_SIZE)

    @area.setter
    def area(self, data: bytes) -> None:
        self._memory.write(self._start, data[: addresses.RESERVE_SIZE].ljust(addresses.RESERVE_SIZE, b"\0"))

    @property
    def group(self) -> int:
        lit = self._memory.ram[addresses.GROUP]
        return next((group for group, lamp in enumerate(_LAMPS) if lit & lamp), 0)

    def next_group(self) -> None:
        ram, lamp = self._memory.ram, _LAMPS[(self.group + 1) % len(GROUPS)]
        ram[addresses.GROUP] = ram[addresses.GROUP] & ~sum(_LAMPS) | lamp

    @property
    def legend(self) -> bytes:
        return legend_in(self.area, self.group)

    @legend.setter
    def legend(self, text: bytes) -> None:
        self._memory.write(self._start + self.group * LEGEND, (text + b"\0")[:LEGEND])

    def text(self, key: int) -> bytes:
        return text_in(self.area, self.group, key)

    def set_text(self, key: int, tokens: bytes) -> None:
        """The old text is lost even if the new one does not fit."""
        name, entries = _FIRST_NAMES[self.group] + key, _entries(self.area)
        others = b"".join(bytes([each]) + text for each, text in entries.items() if each != name)
        wanted = others + (bytes([name]) + tokens if tokens else b"")
        kept = wanted if len(wanted) <= _ROOM else others
        self._memory.write(self._start + _TEXTS.start, kept.ljust(_ROOM + 1, b"\0"))
        if kept != wanted:
            raise BasicError(13, f"the texts of the function keys share {_ROOM} bytes, and this does not fit")

    @property
    def _start(self) -> int:
        return addresses.reserve_start(self._memory.ram)
