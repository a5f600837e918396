"""`pc1500 run --trace`: run a statement at a time, and say what each has changed."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from basic.numbers import using
from basic.state import addresses
from basic.state.peek import peek
from basic.state.routine import IN_ROUTINE
from basic.state.statement import Statement
from basic.state.variables import FIXED, Entry, Place
from basic.syntax.keywords import token
from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.inspection import angle_unit, element_count, literal, subscripts
from pc1500.machine import Machine, State
from pc1500.notice import counted
from pc1500.operator.events import Kind
from pc1500.operator.operator import Operator
from pc1500.tape import Text

MOST_CHANGES = 12  # shown for one statement; CLEAR or INPUT# can make thousands

_FIXED_PLACES = sorted(FIXED.values(), key=lambda place: place.name)
_FIXED_AREA = range(
    min(p.address or 0 for p in _FIXED_PLACES), max((p.address or 0) + p.size for p in _FIXED_PLACES)
)
_STATEMENT_WIDTH = 32
_PEN = 0x79F3
_MASK_SIGNS = {using.PLUS: "+", using.COMMAS: ","}


class _Snapshot(NamedTuple):
    ram: bytes
    entries: dict[str, Entry]
    settings: dict[str, str]
    dots: bytes
    marks: int
    paper: int
    beeps: int


def trace(operator: Operator) -> None:
    """From now on, the operator reports each statement."""
    operator.driven = Tracer(operator.machine, lambda row: operator.say(Kind.TRACED, row))


class Tracer:
    """Stands in for the machine's `submit` and `run`. It finds the changes by comparing."""

    def __init__(self, machine: Machine, say: Callable[[str], None]) -> None:
        self._machine, self._say = machine, say
        self._has_printed = False
        machine.display.on_print = self._note_print

    def submit(self, line: str) -> State:
        """An answer to INPUT is shown with the statement that asked for it."""
        machine = self._machine
        asking = machine.basic.suspended if machine.state is State.INPUT else None
        before, self._has_printed = self._snapshot(), False
        machine.submit(line)
        if asking and asking.position.offset == IN_ROUTINE:
            return machine.state  # the key shows in the row of the routine that takes it
        if asking and not machine.error:
            changes = list(self._variables(before, self._snapshot()))
            self._report(asking.statement, changes or [f"{line or 'ENTER'} changes nothing"])
        elif line and (changes := list(self._changes(before, is_typed=True))):
            self._say(_row("", spelled(line.encode("latin-1")), changes))
        return machine.state

    def run(self, steps: int = 1) -> State:
        """One statement, however many are allowed, so that the tape keeps in step with the trace."""
        machine, basic = self._machine, self._machine.basic
        if basic.position.offset == IN_ROUTINE:
            return self._follow_machine_code()
        before, steps_before, self._has_printed = self._snapshot(), basic.steps, False
        error_before = basic.memory.word(addresses.ERROR_LINE), basic.memory.ram[addresses.ERROR_NUMBER]
        machine.run(1)
        if basic.steps == steps_before or (statement := basic.current).line_number is None:
            return machine.state
        changes = list(self._changes(before))
        if token("POKE") in statement.tokens[statement.start : statement.end]:
            changes += self._poked(before)
        error = basic.memory.word(addresses.ERROR_LINE), basic.memory.ram[addresses.ERROR_NUMBER]
        if has_failed := bool(machine.error or (error != error_before and error[1])):
            changes.append(f"ERROR {error[1]}")
        elif machine.state is State.INPUT:
            changes.append("waits for a line")
        has_jumped = has_failed or basic.position != statement.next
        if basic.position.offset == IN_ROUTINE:
            changes.append(f"-> &{machine.processor.cpu.p:04X}")
        elif has_jumped and machine.state is State.RUNNING and machine.upcoming:
            number = machine.upcoming.line_number
            changes.append("-> end" if number is None else f"-> {number}")
        self._report(statement, changes)
        return machine.state

    def _follow_machine_code(self) -> State:
        """One instruction, or one routine of the ROM, with the registers and the memory that it changes."""
        machine, processor = self._machine, self._machine.processor
        address, text, registers = processor.cpu.p, processor.upcoming(), processor.named_registers()
        before, self._has_printed = self._snapshot(), False
        with processor.single_steps() as written:
            machine.run(1)
        changes = [now for now in processor.named_registers() if now not in registers]
        for place, byte in () if (is_rom := text.startswith("ROM")) else written.items():
            changes.append(f"{'#' if place > 0xFFFF else ''}(&{place & 0xFFFF:04X})=&{byte:02X}")
        changes += self._changes(before)
        changes += [f"ERROR {machine.error.number}"] if machine.error else []
        if changes or processor.cpu.p != address or not is_rom:  # not while it waits
            self._say(_row("", f"&{address:04X} {text}", changes))
        return machine.state

    def _note_print(self) -> None:
        self._has_printed = True

    def _report(self, statement: Statement, changes: list[str]) -> None:
        text = spelled(statement.tokens[statement.start : statement.end]).strip()
        self._say(_row(f"{statement.line_number}:", text, changes))

    def _snapshot(self) -> _Snapshot:
        machine, basic = self._machine, self._machine.basic
        memory, printer = basic.memory, basic.devices.printer
        for area in (_FIXED_AREA, range(basic.variables.start, memory.top)):
            memory.read(area.start, len(area))  # a number reaches its bytes only when someone looks
        settings = {
            "angles": angle_unit(basic),
            "plotter": "GRAPH" if printer.graph else "TEXT",
            "size": str(printer.size),
            "pen": str(peek(basic, _PEN)),
            "mask": _mask(basic.mask),
            "wait": {
                addresses.WAIT_TIMED: str(memory.word(addresses.WAIT_TICKS)),
                addresses.WAIT_NEVER: "0",
            }.get(memory.ram[addresses.WAIT_KIND], "for ENTER"),
        }
        marks, paper, beeps = len(machine.tape.marks), machine.tape.y, len(machine.beeps)
        ram, entries = bytes(memory.ram[: addresses.SYSTEM_RAM.stop]), dict(basic.variables.entries)
        return _Snapshot(ram, entries, settings, machine.display.visible_dots, marks, paper, beeps)

    def _changes(self, before: _Snapshot, is_typed: bool = False) -> Iterator[str]:
        machine, after = self._machine, self._snapshot()
        yield from self._variables(before, after)
        yield from (f"{name} {now}" for name, now in after.settings.items() if now != before.settings[name])
        is_own_doing = not is_typed and machine.state in (State.RUNNING, State.PAUSED)
        if self._has_printed or (after.dots != before.dots and is_own_doing):
            text = machine.display.text
            yield "display graphics" if text is None else f"display {literal(text.strip().encode('latin-1'))}"
        marks = machine.tape.marks[before.marks :]
        if texts := [mark for mark in marks if isinstance(mark, Text)]:
            rows: dict[int, str] = {}
            for mark in texts:
                row = mark.x if mark.rotation % 2 else mark.y
                rows[row] = rows.get(row, "") + mark.text
            yield from (f"tape {literal(row.encode('latin-1'))}" for row in rows.values())
        if strokes := len(marks) - len(texts):
            yield f"tape {counted(strokes, 'stroke')}"
        if after.paper != before.paper and not marks:
            yield "paper moved"
        if beeps := after.beeps - before.beeps:
            yield counted(beeps, "beep")

    def _variables(self, before: _Snapshot, after: _Snapshot) -> Iterator[str]:
        variables = self._machine.basic.variables

        def differs(address: int | None, size: int) -> bool:
            cell = slice(address, (address or 0) + size)
            return before.ram[cell] != after.ram[cell]

        for place in _FIXED_PLACES:
            if differs(place.address, place.size):
                yield f"{place.name}={literal(variables.load(place))}"
        for name in sorted(before.entries.keys() - after.entries.keys()):
            yield f"{name.replace('(', '()')} removed"
        for name, entry in after.entries.items():
            address, size, count = entry.address, entry.size, element_count(entry)
            is_new = before.entries.get(name) != entry
            if address + size * count > len(after.ram):
                continue  # POKE can make a header promise anything
            if not name.endswith("("):
                if is_new or differs(address, size):
                    yield f"{name}={literal(variables.load(Place(name, address, size)))}"
            elif is_new:
                yield f"new {name}{subscripts(entry, count - 1)})"
            elif differs(address, size * count):
                for index in (at for at in range(count) if differs(address + size * at, size)):
                    value = variables.load(Place(name, address + size * index, size))
                    yield f"{name}{subscripts(entry, index)})={literal(value)}"

    def _poked(self, before: _Snapshot) -> list[str]:
        pairs = enumerate(zip(before.ram, self._machine.basic.memory.ram, strict=False))
        return [f"&{address:04X}={now}" for address, (then, now) in pairs if then != now]


def _mask(mask: using.Mask) -> str:
    signs = "".join(sign for flag, sign in _MASK_SIGNS.items() if mask.flags & flag)
    whole = ("*" if mask.flags & using.STARS else "#") * mask.whole
    fraction = ".".ljust(mask.fraction, "#")[: mask.fraction]
    exponent = "^" if mask.flags & using.SCIENTIFIC else ""
    return f'"{signs}{whole}{fraction}{exponent}{"&" * mask.string}"'


def _row(number: str, statement: str, changes: list[str]) -> str:
    if len(changes) > MOST_CHANGES:
        changes = [*changes[:MOST_CHANGES], f"and {len(changes) - MOST_CHANGES} more"]
    return f"{number:>6} {statement:{_STATEMENT_WIDTH}} | {', '.join(changes)}".rstrip()
