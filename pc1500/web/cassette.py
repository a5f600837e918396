"""The page's cassette as plain data. The browser keeps it, so that it outlasts each machine."""

from basic.devices.cassette import NAME_LENGTH, TapeFile
from basic.errors import Halt
from basic.numbers.values import WORD
from pc1500.files import InputError, printable
from pc1500.formats.programs.deck import MOST_BYTES, MOST_FILES, MemoryRecorder
from pc1500.formats.programs.program import parse_files
from pc1500.formats.programs.writing import in_form
from pc1500.notice import Notice
from pc1500.web import library
from pc1500.web.message import Json, Message

NAME = "cassette"
LONGEST_WAV = 70_000  # bytes recorded on it, which play for an hour and a half


def open_cassette(data: bytes, name: str) -> Json:
    """The recordings on a WAV, or any other program file as one recording."""
    notes: list[Notice] = []
    files = parse_files(data, name, notes.append)
    insert(MemoryRecorder(), files, name)
    return {"cassette": described(files), "notes": library.summary(notes), "limits": (MOST_FILES, MOST_BYTES)}


def to_wav(message: Message) -> tuple[bytes, str]:
    files = files_of(message)
    if damaged := next((file for file in files if file.fault), None):
        raise InputError(f"the {damaged.title()} is damaged, and a new WAV would hide that", NAME)
    if not 0 < sum(len(file.data) for file in files) <= LONGEST_WAV:
        raise InputError(f"one WAV takes from 1 to {LONGEST_WAV:,} bytes of recordings", NAME)
    return in_form(files, "wav", NAME), "audio/wav"


def insert(recorder: MemoryRecorder, files: list[TapeFile], name: str = NAME) -> None:
    try:
        recorder.insert(files)
    except Halt as halt:
        raise InputError(str(halt), name) from None


def described(files: list[TapeFile]) -> list[Json]:
    return [
        file._asdict()
        | {
            "title": printable(file.title()),
            "name": file.name.hex(),
            "data": file.data.hex(),
            "doubtful": [end for block in file.doubtful for end in (block.start, block.stop)],
        }
        for file in files
    ]


def files_of(message: Message) -> list[TapeFile]:
    files = [_file(Message(fields)) for fields in message.many("cassette", dict)]
    insert(MemoryRecorder(), files)
    return files


def _file(fields: Message) -> TapeFile:
    kind, start, entry = (fields.get(key, 0) for key in ("kind", "start", "entry"))
    ends = fields.many("doubtful", int)
    try:
        name, data = (bytes.fromhex(fields.get(key, "")) for key in ("name", "data"))
        doubtful = tuple(range(*block) for block in zip(ends[::2], ends[1::2], strict=True))
        if (
            kind not in range(16)
            or len(name) > NAME_LENGTH
            or any(n not in WORD for n in (start, entry, *ends))
        ):
            raise ValueError
    except ValueError:
        raise InputError("a recording is not in the form that the page keeps", NAME) from None
    return TapeFile(kind, name, data, start, entry, fields.get("fault", ""), doubtful)
