"""Variables on cassette: PRINT# and INPUT#.

A data file holds values without their names, so INPUT# must ask for the same shapes in the same order.
"""

from collections.abc import Callable
from typing import Any

from basic.compiler.context import Context, statement
from basic.compiler.operands import failing
from basic.compiler.statements.cassette import check_read, file_name, play, record
from basic.devices.cassette import DATA, DESCRIPTOR, TapeFile
from basic.errors import BasicError
from basic.numbers.values import BYTE
from basic.state.state import CLOCK
from basic.state.statement import Action
from basic.state.variables import FIXED, LETTERS, default_size, short_name
from basic.syntax.tree import Node, Token

_NUMERIC = 0x88  # in a descriptor, where a string has its length

_Finder = Callable[[], tuple[bytes, list[range]]]


def _data_file(context: Context, transfer: Any, creates: bool) -> tuple[Callable[[], bytes], list[_Finder]]:
    """What works out the file's name, and what finds each variable."""
    device, name, *stored = transfer.children
    stray: list[Any] = []
    if isinstance(name, Token):
        name = Node("string", [name])
    elif name is not None and name.data == "target" and "$" in name.children[0]:
        name = Node("variable", name.children)
    elif name is not None:  # PRINT#A;B has no name: A is transferred before the semicolon is seen
        name, stored, stray = None, [name], [failing(1, "commas stand between the variables").run]
    which, wanted = context.whole(device, BYTE) if device else lambda: 0, file_name(context, name)

    def open_file() -> bytes:
        if which() > 1:
            raise BasicError(35, "only the cassette, device -1, is attached")
        if name is None and stored[0].data == "target" and "$" in stored[0].children[0]:
            raise BasicError(1, "a string variable in first place names the file, and a semicolon follows it")
        if (
            name
            and stored[0].children[0].type == "NO_VARIABLE"
            and not context.tokens.endswith(b";", 0, context.end)
        ):
            raise context.error(1, "a semicolon follows the file's name")
        try:
            return wanted()
        except BasicError:  # what fails as a name is tried as the first variable
            _cells(context, transfer.children[1], creates)()
            raise

    return open_file, [_cells(context, tree, creates) for tree in stored] + stray


def _cells(context: Context, tree: Any, creates: bool) -> _Finder:
    """What finds a variable's descriptor, and the addresses of its values."""
    written, variables = tree.children[0], context.state.variables
    name = short_name(written)
    size = default_size(name)

    def described(
        places: list[range], last_row: int, last_column: int, size: int
    ) -> tuple[bytes, list[range]]:
        shape = bytes([last_column, last_row, size if "$" in name else _NUMERIC])
        return (sum(map(len, places)) + len(shape)).to_bytes(2) + shape, places

    def array() -> tuple[bytes, list[range]]:
        if name in ("@(", "@$("):
            starts = [FIXED[letter + name[1:-1]].address or 0 for letter in LETTERS]
            return described([range(start, start + size) for start in starts], 0, len(starts) - 1, size)
        if name[0] == "@":
            raise BasicError(20)
        start, each, last_row, last_column = variables.array(name)
        if tree.data == "target":
            raise BasicError(1, f"an array goes to tape whole, as {name}*)")
        length = each * (last_row + 1) * (last_column + 1)
        return described([range(start, start + length)], last_row, last_column, each)

    if written.type == "ARRAY":
        return failing(1, f"write {name}*)").run if tree.data == "target" and name[0] == "@" else array
    locate = context.place(tree)

    def single() -> tuple[bytes, list[range]]:
        if (place := locate()) is CLOCK:
            raise BasicError(7, "TIME is not a variable")
        if place.address is None and creates:
            variables.create(name, size)
            raise BasicError(43, f"{name} must be given a value before INPUT# can fill it")
        if place.address is None:
            raise BasicError(21, f"{name} has never been given a value")
        return described([range(place.address, place.address + size)], 0, 0, size)

    return single


@statement()
def print_tape(context: Context, transfer: Node) -> Action:
    state, (open_file, finders) = context.state, _data_file(context, transfer, creates=False)

    def run() -> None:
        name, data = open_file(), b""
        try:
            for find in finders:
                descriptor, places = find()
                data += descriptor + b"".join(state.memory.read(place.start, len(place)) for place in places)
        finally:  # what came before an error is on the tape
            if data:
                record(state, TapeFile(DATA, name, data))

    return run


@statement()
def input_tape(context: Context, transfer: Node) -> Action:
    state, (open_file, finders) = context.state, _data_file(context, transfer, creates=True)

    def run() -> None:
        file, at = play(state, DATA, open_file()), 0
        for number, find in enumerate(finders, 1):
            descriptor, places = find()
            check_read(file, at + DESCRIPTOR)
            if not file.data.startswith(descriptor, at):
                lack = "is of another type or size" if at < len(file.data) else "is missing"
                raise BasicError(43, f"variable {number} of the {file.title()} {lack}")
            at += DESCRIPTOR
            heard = file.data[: file.doubtful[0].stop] if file.doubtful else file.data
            for place in places:
                state.memory.write(place.start, heard[at : at + len(place)])
                at += len(place)
            check_read(file, at)

    return run
