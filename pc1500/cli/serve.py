"""`pc1500 serve`: the machine and its debugger as a local web page."""

import argparse
import logging
import os
import socket
import threading
import webbrowser
from functools import partial

from pc1500.cli import BAD_INPUT
from pc1500.files import InputError, streams
from pc1500.files.outputs import guard_outputs

ADDRESS, USUAL_PORT = "127.0.0.1", 1500
THREADS = 8


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--port",
        type=_port,
        default=USUAL_PORT,
        metavar="N",
        help=f"default {USUAL_PORT}; 0 picks a free one",
    )
    add("--no-browser", action="store_true", help="only print the address")
    add("--listing", metavar="FILE", help="the 1984 paper's text, for the lesson (default: $PC1500_LISTING)")
    add_material(parser)


def add_material(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, action="append", default=[])
    add("--lesson", metavar="FILE.md", help="add a lesson of your own to the course; may be repeated")
    add("--study", metavar="FILE.toml", help="add a study's program, with its notes; may be repeated")


def print_links(url: str, fragments: list[str]) -> None:
    if fragments:
        print(
            "These links open your own material:", *(url + each for each in fragments), sep="\n  ", flush=True
        )


def execute(args: argparse.Namespace) -> int:
    from waitress.server import create_server  # late, so that --help needs no extra

    from pc1500.gravity import read_copy
    from pc1500.web.app import LARGEST_FILE, create_app
    from pc1500.web.material import read_material

    listing = args.listing or os.environ.get("PC1500_LISTING")
    material = read_material(args.lesson, args.study)
    guard_outputs([listing, *material.inputs], [])
    app = create_app(read_copy(listing) if listing else None, material)
    with _listen(args.port) as listener:
        url = f"http://{ADDRESS}:{listener.getsockname()[1]}/"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # tabs that wait their turn are no news
        server = create_server(
            app, sockets=[listener], threads=THREADS, max_request_body_size=LARGEST_FILE + 1
        )
        print(f"The PC-1500 is at {url} (Ctrl-C stops it)", flush=True)
        print_links(url, material.links)
        if streams.have_failed():  # nobody can learn the address
            return BAD_INPUT
        if not args.no_browser:  # a text-mode browser would not return
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run()
    return 0


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((ADDRESS, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InputError(f"cannot listen on port {port}: {cause}. Give another --port, or --port 0") from None


def _port(text: str) -> int:
    if not text.isdecimal() or len(text) > 5 or int(text) > 0xFFFF:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)
