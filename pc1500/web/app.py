"""The routes, and the guards in front of them."""

import mimetypes
import re
import secrets
import threading
from collections import OrderedDict
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from pc1500.files import InputError
from pc1500.gravity.restoration import Copy
from pc1500.web import fieldbook, library
from pc1500.web.message import Json, Message
from pc1500.web.session import Session

MOST_MACHINES = 32
LARGEST_FILE = 100_000_000  # bytes; only a cassette comes near it
LARGEST_MESSAGE = 4_000_000

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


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
                abort(410, "this tab's machine has been switched off")
            self._sessions.move_to_end(key)
            return self._sessions[key]

    def remove(self, key: str) -> None:
        with self._lock:
            self._sessions.pop(key, None)


def create_app(original: Copy | None = None) -> Flask:
    """The application. `original` is the 1984 listing, if the user gave it on the command line."""
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, which no browser will run
    app, sessions, catalogue = Flask(__name__), Sessions(), library.catalogue(original)
    reading = threading.Lock()  # a long cassette takes seconds and much memory: one at a time
    app.before_request(_guard)
    app.after_request(_add_headers)
    app.register_error_handler(InputError, _refusal)
    app.register_error_handler(HTTPException, _failure)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.post("/api/catalogue")
    def get_catalogue() -> Json:
        return catalogue

    @app.post("/api/open/<any(program, original, fieldbook):kind>")
    def open_file(kind: str) -> Json:
        readers = {"program": library.open_program, "original": library.open_original}
        name = request.args.get("name", "the file")[:200]  # for messages only
        if not reading.acquire(blocking=False):
            abort(429, "another file is still being read; try again in a moment")
        try:
            return readers.get(kind, fieldbook.open_book)(request.get_data(), name)
        finally:
            reading.release()

    @app.post("/api/restore")
    def restore() -> Json:
        return library.restored(_message())

    @app.post("/api/machines")
    def switch_on() -> Json:
        return {"key": sessions.add(Session(_message()))}

    @app.post("/api/machines/<key>/off")
    def switch_off(key: str) -> Json:
        sessions.remove(key)
        return {}

    @app.post("/api/machines/<key>/picture")
    def picture(key: str) -> Response:
        content, kind = sessions.get(key).picture(_message())
        return Response(content, mimetype=kind, headers={"Content-Disposition": "attachment"})

    @app.post("/api/machines/<key>")
    def operate(key: str) -> Json:
        return sessions.get(key).obey(_message())

    return app


def _guard() -> None:
    """Another site must not reach the machine, either directly or by pointing its own name at 127.0.0.1."""
    host = request.headers.get("Host", "").lower()
    if not _OWN_HOST.fullmatch(host):
        abort(403, "this page answers only as 127.0.0.1 or localhost")
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
        abort(403, "this page answers only to itself")
    if request.method != "POST":
        return
    # No form can send these types, and a foreign script must first ask for a leave that it never gets.
    is_file = request.endpoint == "open_file"
    if request.mimetype != (kind := "application/octet-stream" if is_file else "application/json"):
        abort(415, f"the request must be {kind}")
    if (request.content_length or 0) > (limit := LARGEST_FILE if is_file else LARGEST_MESSAGE):
        abort(413, f"larger than the page's limit of {limit:,} bytes")


def _message() -> Message:
    try:
        return Message(request.get_json())
    except RecursionError:
        raise InputError("the request is nested too deeply") from None


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _refusal(error: InputError) -> tuple[Json, int]:
    return {"refusal": str(error), "cause": error.cause, "file": error.file, "row": error.line}, 400


def _failure(error: HTTPException) -> tuple[Any, int]:
    return {"refusal": error.description}, error.code or 500
