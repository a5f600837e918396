"""Programs and memory on cassette: CSAVE, CLOAD, MERGE, CHAIN and RMT. Both recorders are the same tape."""

from collections.abc import Callable
from typing import Any

from basic.compiler.context import Context, Where, statement
from basic.compiler.operands import failing
from basic.compiler.statements.commands import in_reserve_mode
from basic.devices.cassette import MACHINE_CODE, NAME_LENGTH, PROGRAM, RESERVE, Recorder, TapeFile
from basic.errors import BasicError, Halt
from basic.numbers.values import WORD, whole
from basic.state import addresses, routine
from basic.state.peek import peek, poke
from basic.state.program import Position
from basic.state.state import State
from basic.state.statement import Action
from basic.state.timing import CYCLES_PER_SECOND
from basic.syntax.tokens import END_OF_PROGRAM, HEADER, LAST_LINE_NUMBER
from basic.syntax.tree import Node, Token

_NO_ENTRY = 0xFFFF
_RESERVE_RECORDED = addresses.RESERVE_SIZE + 2  # the firmware runs on into the program's first byte
_LINE_NUMBERS = range(1, LAST_LINE_NUMBER + 1)
_REMOTE_OFF = 0x80  # kept in the same byte as BEEP OFF
_CYCLES_PER_FILE = 12 * CYCLES_PER_SECOND  # the leader, the header and the pauses
_CYCLES_PER_BYTE = 22 * 4096  # bits, and the cycles of each


class NoCassette(Halt):
    """The machine was made without a recorder."""


def recorder_of(state: State) -> Recorder:
    if state.devices.recorder is None:
        raise NoCassette("there is no cassette: name a folder for its WAV files, with --cassette FOLDER")
    return state.devices.recorder


def record(state: State, file: TapeFile) -> None:
    recorder_of(state).record(file)
    state.cycles += _CYCLES_PER_FILE + _CYCLES_PER_BYTE * len(file.data)


def play(state: State, kind: int, name: bytes) -> TapeFile:
    file = recorder_of(state).play(kind, name)
    state.cycles += _CYCLES_PER_FILE + _CYCLES_PER_BYTE * len(file.data)
    state.devices.display.clear()
    state.devices.display.write(0, file.name)
    return file


def check_read(file: TapeFile, length: int) -> None:
    """ERROR 44, unless the first `length` bytes were read soundly."""
    if file.fault and length > (file.doubtful[0].start if file.doubtful else 0):
        raise BasicError(44, f"{file.title()}: {file.fault}")


def is_name(tree: Any) -> bool:
    """A file is named by a string or a string variable, never by a longer expression."""
    return bool(tree.data == "string" or (tree.data == "variable" and "$" in tree.children[0]))


def file_name(context: Context, tree: Node | None) -> Callable[[], bytes]:
    if tree is None:
        return lambda: b""
    if not is_name(tree):
        return failing(1, "a file is named by a string or a string variable").run
    value: Callable[[], Any] = context.value(tree)
    return lambda: value()[:NAME_LENGTH]


def _with_name(context: Context, tree: Node | None, act: Callable[[bytes], object]) -> Action:
    name = file_name(context, tree)

    def run() -> None:
        try:
            wanted = name()
        except BasicError as error:  # here the firmware has one number for all that is wrong with a name
            raise BasicError(1, error.cause) from None
        context.check_end()
        act(wanted)

    return run


@statement()
def csave(context: Context, remote: Token | None, name: Node | None) -> Action:
    state, program = context.state, context.state.program

    def save(name: bytes) -> None:
        if in_reserve_mode(state):
            start = addresses.reserve_start(state.memory.ram)
            record(state, TapeFile(RESERVE, name, state.memory.read(start, _RESERVE_RECORDED), start))
        elif program.end > program.start:
            data = state.memory.read(program.start, program.end + 1 - program.start)
            record(state, TapeFile(PROGRAM, name, data, program.start))

    return _with_name(context, name, save)


def _load(state: State, name: bytes, start: int) -> None:
    """Read a program to `start`. Of a damaged one, the lines before its first bad block are kept."""
    if start >= state.memory.top:
        raise BasicError(22)
    file = play(state, PROGRAM, name)
    if (excess := start + len(file.data) - state.memory.top) > 0:
        raise BasicError(42, f"the {file.title()} is {excess} bytes too long for the memory")
    image = _sound_lines(file) if file.fault else file.data[:-1]
    if image or not file.fault:
        state.program.replace_from(start, image)
        state.memory.set_word(addresses.EDITED_PROGRAM, start)
        state.program_changed()
    if file.fault:
        state.reset(state.program.start)  # ON ERROR must not jump into a line that has gone
        kept = f"its first {len(image)} bytes are loaded" if image else "nothing is loaded"
        raise BasicError(44, f"{file.title()}: {file.fault}; {kept}")


def _sound_lines(file: TapeFile) -> bytes:
    sound, end = file.data[: file.doubtful[0].start if file.doubtful else 0], 0
    while end + HEADER <= len(sound) and sound[end] != END_OF_PROGRAM:
        if (following := end + HEADER + sound[end + 2]) > len(sound):
            break
        end = following
    return sound[:end]


def _play_reserve(state: State, name: bytes) -> TapeFile:
    """What the file holds of a program is left out, so that it cannot spoil the one in memory."""
    file = play(state, RESERVE, name)
    if len(file.data) > _RESERVE_RECORDED:
        raise BasicError(42, f"the {file.title()} is longer than the place for them")
    return file._replace(data=file.data[: addresses.RESERVE_SIZE])


@statement(Where.PROMPT)
def cload(context: Context, remote: Token | None, name: Node | None) -> Action:
    state = context.state

    def load(name: bytes) -> None:
        if not in_reserve_mode(state):
            return _load(state, name, state.program.start)
        file = _play_reserve(state, name)
        check_read(file, len(file.data) + 1)
        return state.memory.write(addresses.reserve_start(state.memory.ram), file.data)

    return _with_name(context, name, load)


@statement(Where.PROMPT)
def merge(context: Context, remote: Token | None, name: Node | None) -> Action:
    """The new program follows the closing FF of the old, and keeps its own line numbers."""
    state = context.state

    def load(name: bytes) -> None:
        if in_reserve_mode(state):
            raise BasicError(26, "MERGE needs RUN or PRO mode: press MODE")
        _load(state, name, state.program.end + 1)

    return _with_name(context, name, load)


@statement(Where.PROMPT)
def cload_check(context: Context, remote: Token | None, name: Node | None) -> Action:
    state = context.state

    def compare(name: bytes) -> None:
        if in_reserve_mode(state):
            file, start = _play_reserve(state, name), addresses.reserve_start(state.memory.ram)
        else:
            file, start = play(state, PROGRAM, name), state.program.start
        held = state.memory.read(start, len(file.data))
        first = next((at for at, byte in enumerate(file.data) if held[at : at + 1] != bytes([byte])), None)
        if first is not None and not (file.doubtful and first >= file.doubtful[0].stop):
            raise BasicError(43, f"the {file.title()} differs from what is in memory at byte {first}")
        check_read(file, len(file.data) + 1)

    return _with_name(context, name, compare)


@statement(Where.PROGRAM)
def chain(context: Context, remote: Token | None, first: Node | None, second: Node | None) -> Action:
    """Load a program and run it, keeping the variables. Either the name or the line may be left out."""
    name, line = (None, first) if first and not second and not is_name(first) else (first, second)
    state, wanted, target = context.state, file_name(context, name), context.value(line) if line else None

    def run() -> None:
        name, start = wanted(), target() if target else None
        key = start if start is None or isinstance(start, bytes) else whole(start, _LINE_NUMBERS)
        context.check_last("CHAIN")
        state.current = state.current.as_typed(
            context.tokens, state.current.start
        )  # this line is about to go
        _load(state, name, state.program.start)
        line = state.program.start if key is None else state.program.find(key)
        state.reset(state.program.start_of(line))
        state.position = state.found = Position(line)

    return run


@statement()
def csave_m(context: Context, machine: Token, name: Node | None, arguments: Any) -> Action:
    """The arguments are the first address, the last, and perhaps where to start running."""
    state, wanted, values = (
        context.state,
        file_name(context, name),
        list(map(context.value, arguments.children)),
    )

    def address(value: Callable[[], Any]) -> int:
        result = value()
        if isinstance(result, bytes) or int(result) not in WORD:
            raise BasicError(40, "an address is a number from 0 to 65535")
        return int(result)

    def run() -> None:
        if name is None and is_name(arguments.children[0]):
            raise BasicError(1, "a semicolon follows the file's name")
        name_now, words = wanted(), [address(value) for value in values[:3]]
        if len(values) > 1 and words[1] < words[0]:
            raise BasicError(40, "the last address lies before the first")
        if len(values) not in (2, 3):
            raise context.error(1, "CSAVE M takes two or three addresses")
        context.check_end()
        first, last, entry = [*words, _NO_ENTRY][:3]
        data = bytes(peek(state, at) for at in range(first, last + 1))
        record(state, TapeFile(MACHINE_CODE, name_now, data, first, entry))

    return run


@statement()
def cload_m(context: Context, machine: Token, first: Node | None, second: Node | None) -> Action:
    name, where = (None, first) if first and not second and not is_name(first) else (first, second)
    state, address = context.state, context.whole(where, WORD) if where else None
    wanted = file_name(context, name)

    def run() -> None:
        name_now = wanted()
        context.check_end()
        start = address() if address else None
        file = play(state, MACHINE_CODE, name_now)
        heard = file.data[: file.doubtful[0].stop] if file.doubtful else file.data
        for at, byte in enumerate(heard, file.start if start is None else start):
            poke(state, at, byte)
        check_read(file, len(file.data) + 1)
        if start is None and file.entry != _NO_ENTRY:
            routine.call(state, context.line, file.entry, None)

    return run


@statement()
def rmt(context: Context, switch: Token) -> Action:
    """RMT switches the second recorder's motor, so here it only sets its flag."""
    ram = context.state.memory.ram
    if switch.is_supplied:
        return failing(1, "RMT takes ON or OFF", column=context.end).run

    def run() -> None:
        ram[addresses.BEEP_OFF] = ram[addresses.BEEP_OFF] & ~_REMOTE_OFF | (
            _REMOTE_OFF if switch == "OFF" else 0
        )

    return run
