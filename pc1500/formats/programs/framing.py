"""How the CE-150 lays a file on tape, as bits. audio.py turns the bits into tones and back.

A frame is a 0, four bits (lowest first) and six 1s; a byte is two frames, its low half first. A file is

    leader, the frame A, a header of 40 bytes, a pause, sections, the byte 55, a pause

and a section is blocks of up to 80 bytes, each followed by its sum in two bytes, then a pause.
A program is one section. A data file has two for each variable: its descriptor and its values.
"""

from collections.abc import Iterator

from basic.devices.cassette import DATA, DESCRIPTOR, NAME_LENGTH, TapeFile, values_size, variables

FRAME_BITS = 11
NO_FRAME = 16  # stands among the half-bytes heard for each frame's time that held none
BLOCK = 80

_LEADER = "1" * 625
_PAUSE = "1" * 70
_VARIABLE_PAUSE = "1" * 235  # three quarters of a second, in which INPUT# finds its next variable
_FILE_MARK, _END_MARK = 0xA, 0x55
_SIGNATURE = bytes(range(0x10, 0x18))
_HEADER_SIZE = 40
_FRAMES = ["0" + f"{half:04b}"[::-1] + "111111" for half in range(16)]


def to_bits(file: TapeFile) -> str:
    """The file as a string of 0 and 1."""
    size = 0 if file.kind == DATA else len(file.data) - 1
    header = _SIGNATURE + bytes([file.kind]) + file.name[:NAME_LENGTH].ljust(25, b"\0")
    header += b"".join(word.to_bytes(2) for word in (file.start, size, file.entry))
    if file.kind == DATA:
        body = "".join(_VARIABLE_PAUSE + _section(a) + _section(b) for a, b in variables(file.data))
    else:
        body = _section(file.data)
    return _LEADER + _FRAMES[_FILE_MARK] + _section(header) + body + _bits(bytes([_END_MARK])) + _PAUSE


def _halves(data: bytes) -> bytes:
    return bytes(half for byte in data for half in (byte & 15, byte >> 4))


def _bits(data: bytes) -> str:
    return "".join(_FRAMES[half] for half in _halves(data))


def _section(data: bytes) -> str:
    blocks = (data[at : at + BLOCK] for at in range(0, len(data), BLOCK))
    return "".join(_bits(block + sum(block).to_bytes(2)) for block in blocks) + _PAUSE


def files_in(halves: bytes) -> Iterator[TapeFile]:
    """Every file among the half-bytes heard on a tape, damaged or not."""
    for stretch in halves.split(bytes([_FILE_MARK]) + _halves(_SIGNATURE))[1:]:
        yield _Reader(_halves(_SIGNATURE) + stretch).file()


class _Reader:
    """Reads one file. It goes on past a bad block, since each frame keeps its place in time."""

    def __init__(self, halves: bytes) -> None:
        self.halves, self.at = halves.rstrip(bytes([NO_FRAME])), 0
        self.data = bytearray()
        self.blocks = -1  # the header is block 0
        self.bad: list[int] = []
        self.doubtful: list[range] = []
        self.cut = False

    def file(self) -> TapeFile:
        header = self._section(_HEADER_SIZE).ljust(_HEADER_SIZE, b"\0")
        kind, name = header[8], header[9 : 9 + NAME_LENGTH].rstrip(b"\0")
        start, size, entry = (int.from_bytes(header[at : at + 2]) for at in (34, 36, 38))
        self.data.clear()
        self.doubtful.clear()
        if kind != DATA:
            self._section(size + 1)
        while kind == DATA and not self.cut and not self._at_end_mark():
            self._section(values_size(self._section(DESCRIPTOR)))
        fault = self._fault("" if kind == DATA else f" of {size // BLOCK + 1}")
        return TapeFile(kind, name, bytes(self.data), start, entry, fault, tuple(self.doubtful))

    def _skip_pause(self) -> None:
        while self.at < len(self.halves) and self.halves[self.at] == NO_FRAME:
            self.at += 1

    def _at_end_mark(self) -> bool:
        self._skip_pause()
        return self.halves.startswith(_halves(bytes([_END_MARK])), self.at)

    def _section(self, size: int) -> bytes:
        self._skip_pause()
        start = len(self.data)
        while not self.cut and (left := start + size - len(self.data)) > 0:
            self._block(min(left, BLOCK))
        return bytes(self.data[start:])

    def _block(self, size: int) -> None:
        halves = self.halves[self.at : self.at + 2 * (size + 2)]
        self.at += len(halves)
        heard = bytes(
            low & 15 | (high & 15) << 4 for low, high in zip(halves[::2], halves[1::2], strict=False)
        )
        self.blocks += 1
        place = range(len(self.data), len(self.data) + size)
        self.data += heard[:size]
        if len(heard) < size + 2:
            self.cut = True
            self.doubtful.append(place)
        elif NO_FRAME in halves or sum(heard[:size]) != int.from_bytes(heard[size:]):
            self.bad.append(self.blocks)
            self.doubtful.append(place)

    def _fault(self, of_all: str) -> str:
        faults = ["bad checksum in the header"] if 0 in self.bad else []
        if numbers := [str(block) for block in self.bad if block]:
            listed = ", ".join(numbers[:8]) + (f" and {len(numbers) - 8} more" if numbers[8:] else "")
            faults.append(f"bad checksum in {'blocks' if len(numbers) > 1 else 'block'} {listed}{of_all}")
        if self.cut:
            place = f"block {self.blocks}{of_all}" if self.blocks else "the header"
            faults.append(f"the recording ends in {place}")
        return "; ".join(faults)
