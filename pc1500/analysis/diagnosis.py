"""A BASIC error for people: the machine's message, the cause in plain words, and the line with a caret."""

from basic.errors import BasicError, Halt
from basic.syntax.tokens import spell
from pc1500.files import printable
from pc1500.machine import Machine
from pc1500.tape import readable


def describe(error: BasicError) -> str:
    rows = [str(error), "  " + printable(readable(error.cause))]
    if error.source:
        rows += ["  " + row for row in with_caret(error.line, error.source, error.column or 0)]
    return "\n".join(rows)


def describe_halt(halt: Halt, machine: Machine) -> str:
    where = f" IN {machine.basic.previous_line}" if machine.upcoming else ""
    return f"STOPPED{where}: {halt}"


def with_caret(number: int | None, tokens: bytes, column: int) -> tuple[str, str]:
    """A line as LIST shows it, and a row that points at `tokens[column]`."""
    margin = "" if number is None else f"{number}:"
    return margin + spelled(tokens).rstrip(), " " * len(margin + spelled(tokens[:column])) + "^"


def spelled(tokens: bytes) -> str:
    """Tokens as Unicode that is safe to show on a terminal."""
    return printable(readable(spell(tokens).decode("latin-1"))).replace("\n", "\\n")
