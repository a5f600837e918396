"""A BASIC error for people: the machine's message, the cause in plain words, and the line with a caret."""

from basic.errors import BasicError, Halt
from basic.syntax.keywords import CE158_NAMES, NAMES
from basic.syntax.tokens import spell
from pc1500.files import printable
from pc1500.machine import Machine
from pc1500.tape import readable

_ALL_NAMES = NAMES | CE158_NAMES


def describe(error: BasicError) -> str:
    cause = missing_device(error.source, error.column or 0) if error.number == 27 else ""
    rows = [str(error), "  " + printable(readable(cause or error.cause))]
    if error.source:
        rows += ["  " + row for row in with_caret(error.line, error.source, error.column or 0)]
    return "\n".join(rows)


def missing_device(tokens: bytes, column: int) -> str:
    """What the keyword at this column needs, if that is known."""
    name = CE158_NAMES.get(int.from_bytes(tokens[column : column + 2]))
    return f"{name} needs the CE-158 serial interface, which is not attached" if name else ""


def describe_halt(halt: Halt, machine: Machine) -> str:
    where = f" IN {machine.basic.previous_line}" if machine.upcoming and machine.basic.previous_line else ""
    return f"STOPPED{where}: {halt}"


def with_caret(number: int | None, tokens: bytes, column: int) -> tuple[str, str]:
    """A line as LIST shows it, and a row that points at `tokens[column]`."""
    margin = "" if number is None else f"{number}:"
    return margin + spelled(tokens).rstrip(), " " * len(margin + spelled(tokens[:column])) + "^"


def spelled(tokens: bytes) -> str:
    """Tokens as Unicode that is safe to show on a terminal."""
    return printable(readable(spell(tokens, _ALL_NAMES).decode("latin-1"))).replace("\n", "\\n")
