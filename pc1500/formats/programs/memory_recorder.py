"""A cassette recorder whose tape is a list of files. It finds them as the one for a folder does."""

from collections.abc import Iterable

from basic.devices.cassette import DATA, TapeFile
from basic.errors import Halt

MOST_FILES, MOST_BYTES = 100, 200_000


class MemoryRecorder:
    def __init__(self) -> None:
        self.files: list[TapeFile] = []
        self._places: dict[tuple[int, bytes], int] = {}  # from where each kind and name is looked for
        self._rolling: set[bytes] = set()  # the data files recorded, and not played since

    def insert(self, files: Iterable[TapeFile]) -> None:
        """Another cassette, wound to its start. Raises Halt if it is too long."""
        self._keep(list(files))
        self._places.clear()
        self._rolling.clear()

    def record(self, file: TapeFile) -> None:
        """A recording takes the place of any with its kind and name, but data files can follow each other."""
        if file.kind == DATA and file.name in self._rolling:
            return self._keep([*self.files, file])
        others = [each for each in self.files if each[:2] != file[:2]]
        is_kept = [each[:2] != file[:2] for each in self.files]
        self._keep([*others, file])
        self._places = {key: sum(is_kept[:place]) for key, place in self._places.items()}
        self._wind(file, len(others))  # ready for CLOAD? or INPUT#
        return self._rolling.add(file.name) if file.kind == DATA else None

    def play(self, kind: int, name: bytes) -> TapeFile:
        """The next such file, starting again from the beginning after the last."""
        places = [at for at, file in enumerate(self.files) if file.kind == kind and name in (b"", file.name)]
        if not places:
            wanted = TapeFile(kind, name, b"").title().removesuffix(" without a name")
            titles = list(dict.fromkeys(file.title() for file in self.files))
            holds = "; ".join(titles[:12]) + "; ..." * (len(titles) > 12) or "no recordings"
            raise Halt(f"no {wanted} is on the cassette, which holds {holds}")
        place = next((at for at in places if at >= self._places.get((kind, name), 0)), places[0])
        self._wind(file := self.files[place], place + 1)
        if kind == DATA:
            self._rolling.discard(file.name)
        return file

    def _wind(self, file: TapeFile, place: int) -> None:
        self._places[file.kind, b""] = self._places[file.kind, file.name] = place

    def _keep(self, files: list[TapeFile]) -> None:
        if len(files) > MOST_FILES or sum(len(file.data) for file in files) > MOST_BYTES:
            raise Halt(f"the cassette holds at most {MOST_FILES} recordings and {MOST_BYTES:,} bytes")
        self.files = files
