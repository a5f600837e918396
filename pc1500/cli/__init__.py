"""The `pc1500` command.

Each subcommand is a module here with `configure(parser)` and `execute(args) -> exit status`.
Only the one that is asked for is imported, which keeps start-up short.
"""

import argparse
import atexit
import gc
import sys
from functools import partial
from importlib import import_module

from pc1500.extras import EXTRAS, missing
from pc1500.files import InputError, printable, signals, streams
from pc1500.version import __version__

__all__ = ["main"]

COMMANDS = {
    "gravity": "run the 1984 gravity program beside its Python port and compare their tapes",
    "run": "run a BASIC program and print its tape",
    "restore": "recover the 1984 listing from the text of the paper",
    "survey": "the companion papers: project, normal, scale, anomaly, terrain, grid",
    "verify": "check a listing against its published values, or recompute the five papers",
    "read": "read a listing, or a printed result, from a picture of its page",
    "mend": "search for the slips of a scan that keep a listing from its published values",
    "port": "write a listing as readable Python",
    "compare": "run a listing beside a Python port, and say whether their outputs agree",
    "diff": "compare two tapes",
    "convert": "convert a program between text, token image and cassette WAV",
    "explain": "show how the machine reads a program",
    "check": "find a scan's or a typist's mistakes without running the program",
    "serve": "open the machine and its debugger in a web browser",
    "site": "write that page as a static site, for a class that needs only a link",
    "replay": "answer recorded conformance cases",
}
BAD_INPUT, PIPE_CLOSED = 2, 141


def main(argv: list[str] | None = None) -> int:
    """Run one command line and return its exit status."""
    if argv is None:  # the process is ours, and collecting while modules load is a tenth of start-up
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    failures: list[OSError] = []
    try:
        with signals.as_interrupts() as endings, streams.watched() as failures:
            status = _execute(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt as interrupt:
        return signals.exit_status(interrupt)
    except (SystemExit, BrokenPipeError):  # SystemExit is how argparse ends, as after --help
        if not failures:
            raise
        status = 0
    if endings:
        return 128 + endings[0]
    if failures and status < 128:
        return PIPE_CLOSED if all(isinstance(error, BrokenPipeError) for error in failures) else BAD_INPUT
    return status


def _execute(argv: list[str]) -> int:
    try:
        return _dispatch(argv)
    except InputError as error:
        return _refuse(str(error))
    except ModuleNotFoundError as error:
        package, extra = missing(error)
        commands = f'pip install ".[{extra}]"; or anywhere: pip install {" ".join(EXTRAS[extra])}'
        return _refuse(f"this needs {package}. In the project's folder: {commands}")
    except BrokenPipeError:
        return PIPE_CLOSED
    except OSError as error:
        return _refuse(str(error))


def _refuse(message: str) -> int:
    print(f"pc1500: {printable(message)}", file=sys.stderr)
    return BAD_INPUT


def _dispatch(argv: list[str]) -> int:
    if argv and argv[0] in COMMANDS:
        name, *rest = argv
        # Each new option would otherwise ask for the terminal's width, which imports half a dozen modules.
        plain = partial(argparse.HelpFormatter, width=80)
        parser = argparse.ArgumentParser(f"pc1500 {name}", description=COMMANDS[name], formatter_class=plain)
        command = import_module(f"pc1500.cli.{name}")
        command.configure(parser)
        parser.formatter_class = argparse.HelpFormatter
        return int(command.execute(parser.parse_args(rest)))
    parser = argparse.ArgumentParser(
        prog="pc1500",
        usage="pc1500 [COMMAND] [options]",
        description="A Sharp PC-1500 without its ROM. With no command, on a terminal, it is the machine.",
        epilog="commands:\n" + "\n".join(f"  {name:9}{text}" for name, text in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pc1500 {__version__}")
    if argv and not argv[0].startswith("-"):
        parser.error(f"no command {argv[0]!r}; choose from {', '.join(COMMANDS)}")
    machine = import_module("pc1500.cli.machine")
    machine.configure(parser)
    return int(machine.execute(parser.parse_args(argv)))
