"""All that the page can ask for. `pc1500 serve` and a static site both answer from this one table."""

import json
import re
import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.study.file import Study
from pc1500.web import advice, cassette, fieldbook, library
from pc1500.web.course import Course
from pc1500.web.material import Material
from pc1500.web.message import Json, Message
from pc1500.web.notes import Notes
from pc1500.web.session import Session
from pc1500.web.terms import as_control, without_place

MOST_MACHINES = 32
FILES = "open/"  # under this path the body is a file, and anywhere else it is JSON
JSON = "application/json"
# What the browser lets the page load: its own files, and nothing from any other host.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
)


class Request(NamedTuple):
    body: bytes
    name: str  # of the file, for messages only
    key: str  # what stands for <key> in the path

    @property
    def message(self) -> Message:
        try:
            fields = json.loads(self.body)
        except RecursionError:
            raise InputError("the request is nested too deeply") from None
        except ValueError:
            raise InputError("the request is not JSON") from None
        return Message(fields)


class Reply(NamedTuple):
    status: int
    kind: str  # the media type
    content: bytes


class Refusal(Exception):
    """A no that is not the fault of what was typed or opened. Its arguments are the status and the reason."""


Download = tuple[str | bytes, str]  # a file to save, and its media type
Route = Callable[[Request], Json | Download]


class Routes:
    def __init__(self, catalogue: Json, material: Material | None = None) -> None:
        lessons, studies = material or Material()
        machines, course, notes = Sessions(), Course(lessons), Notes(studies)
        self._reading = threading.Lock()  # a long cassette takes seconds and much memory: one at a time
        self._table: dict[str, Route] = {
            "catalogue": lambda _: catalogue,
            "open/program": lambda request: self._read(library.open_program, request),
            "open/original": lambda request: self._read(library.open_original, request),
            "open/fieldbook": lambda request: self._read(fieldbook.open_book, request),
            "open/cassette": lambda request: self._read(cassette.open_cassette, request),
            "wav": lambda request: cassette.to_wav(request.message),
            "check": lambda request: advice.findings(request.message),
            "explain": lambda request: advice.explanation(request.message),
            "notes": lambda request: notes.for_watch(request.message),
            "port": lambda request: _port(request.message, notes),
            "keywords": lambda _: advice.keywords(),
            "restore": lambda request: library.restored(request.message),
            "course": lambda _: course.contents(),
            "course/check": lambda request: course.check(request.message),
            "machines": lambda request: {"key": machines.add(Session(request.message))},
            "machines/<key>": lambda request: machines.get(request.key).obey(request.message),
            "machines/<key>/compare": lambda request: _compare(
                request.message, notes, machines.get(request.key).last_run()
            ),
            "machines/<key>/off": lambda request: machines.remove(request.key),
            "machines/<key>/picture": lambda request: machines.get(request.key).picture(request.message),
        }

    def answer(self, path: str, body: bytes, name: str = "the file") -> Reply:
        """The reply to a POST to api/`path`."""
        try:
            route, key = self._find(path)
            result = route(Request(body, name[:200], key))
        except InputError as error:
            cause = without_place(notice := error.notice)
            return refusal(400, notice.worded(as_control), cause=cause, file=notice.file, row=notice.line)
        except Refusal as error:
            return refusal(*error.args)
        content, kind = (json.dumps(result), JSON) if isinstance(result, dict) else result
        return Reply(200, kind, content.encode() if isinstance(content, str) else content)

    def _find(self, path: str) -> tuple[Route, str]:
        for pattern, route in self._table.items():
            if found := re.fullmatch(pattern.replace("<key>", "([^/]+)"), path):
                return route, "".join(found.groups())
        raise Refusal(404, "there is no such route")

    def _read(self, reader: Callable[[bytes, str], Json], request: Request) -> Json:
        if not self._reading.acquire(blocking=False):
            raise Refusal(429, "another file is still being read; try again in a moment")
        try:
            return reader(request.body, request.name)
        finally:
            self._reading.release()


class Sessions:
    """A machine for each tab. When there are too many, the one that has been idle longest goes."""

    def __init__(self) -> None:
        self._sessions: OrderedDict[str, Session] = OrderedDict()
        self._lock = threading.Lock()

    def add(self, session: Session) -> str:
        with self._lock:
            self._sessions[key := secrets.token_urlsafe(16)] = session
            if len(self._sessions) > MOST_MACHINES:
                self._sessions.popitem(last=False)
        return key

    def get(self, key: str) -> Session:
        with self._lock:
            if key not in self._sessions:
                raise Refusal(410, "this tab's machine has been switched off")
            self._sessions.move_to_end(key)
            return self._sessions[key]

    def remove(self, key: str) -> Json:
        with self._lock:
            self._sessions.pop(key, None)
        return {}


def _port(message: Message, notes: Notes) -> Json:
    from pc1500.web.porting import port  # late, so that a static site starts sooner

    return port(message, notes)


def _compare(message: Message, notes: Notes, study: Study) -> Json:
    from pc1500.web.porting import compare

    return compare(message, notes, study)


def refusal(status: int, reason: str | None, **details: object) -> Reply:
    return Reply(status, JSON, json.dumps({"refusal": reason, **details}).encode())
