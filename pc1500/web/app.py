"""The routes over HTTP, and the guards in front of them."""

import mimetypes
import re

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from pc1500.gravity.restoration import Copy
from pc1500.web import library
from pc1500.web.material import Material
from pc1500.web.routes import FILES, JSON, POLICY, Reply, Routes, refusal

LARGEST_FILE = 100_000_000  # bytes; only a cassette comes near it
LARGEST_MESSAGE = 4_000_000

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": f"{POLICY}; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def create_app(original: Copy | None = None, material: Material | None = None) -> Flask:
    """The application. `original` is the 1984 listing, if the user gave it on the command line."""
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, which no browser will run
    material = material or Material()
    app, routes = Flask(__name__), Routes(library.catalogue(original, material.studies), material)
    app.before_request(_guard)
    app.after_request(_add_headers)
    app.register_error_handler(HTTPException, _failure)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.post("/api/<path:path>")
    def api(path: str) -> Response:
        return _response(routes.answer(path, request.get_data(), request.args.get("name", "the file")))

    return app


def _guard() -> None:
    """Refuse any other origin, whether it comes directly or by pointing its own name at 127.0.0.1."""
    host = request.headers.get("Host", "").lower()
    if not _OWN_HOST.fullmatch(host):
        abort(403, "this page answers only as 127.0.0.1 or localhost")
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
        abort(403, "this page answers only to itself")
    if request.method != "POST":
        return
    # No form can send these types, and a foreign script must first ask for a leave that it never gets.
    is_file = request.path.startswith(f"/api/{FILES}")
    if request.mimetype != (kind := "application/octet-stream" if is_file else JSON):
        abort(415, f"the request must be {kind}")
    if (request.content_length or 0) > (limit := LARGEST_FILE if is_file else LARGEST_MESSAGE):
        abort(413, f"larger than the page's limit of {limit:,} bytes")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _response(reply: Reply) -> Response:
    headers = {} if reply.kind == JSON else {"Content-Disposition": "attachment"}
    return Response(reply.content, reply.status, headers, reply.kind)


def _failure(error: HTTPException) -> Response:
    return _response(refusal(error.code or 500, error.description))
