"""Answer a conformance case in the form in which the firmware's answers were recorded."""

from typing import Any

from basic.errors import BasicError, Halt
from pc1500.machine import MAX_STEPS, Machine
from pc1500.operator.operator import Operator


def machine_of(case: dict[str, Any], rom: str = "a03") -> tuple[str, str, str]:
    """The memory, the ROM and the model that a case asks for. `rom` is for one that names none."""
    return case.get("memory", "8K"), case.get("rom", rom), case.get("model", "pc1500")


def replay(case: dict[str, Any], rom: str = "a03", max_steps: int = MAX_STEPS) -> dict[str, Any]:
    """The record of a case. One that cannot be finished has `stuck`, with the reason."""
    memory, rom, model = machine_of(case, rom)
    machine = Machine(memory, rom, model=model, max_steps=max_steps)
    machine.clock.is_running = False  # as on the board that made the recordings
    machine.keyboard.queue.extend(case.get("inkey", "").encode("latin-1"))
    shown: list[str | None] = []
    machine.display.on_print = lambda: shown.append(machine.display.text)
    operator = Operator(machine)
    try:
        machine.enter(case.get("program", []))
        image, lcd = machine.image, [_type(operator, line) for line in case["keys"]]
    except (BasicError, Halt) as reason:
        return {"id": case["id"], "stuck": str(reason)}
    return {
        "id": case["id"],
        "image": image.hex(),
        "lcd": lcd,
        "shown": shown,
        "dots": machine.display.visible_dots.hex(),
        "beeps": [[beep.pitch, beep.duration] for beep in machine.beeps],
        "words": machine.tape.words(),
        "strokes": machine.tape.strokes(),
    }


def _type(operator: Operator, line: str) -> str | None:
    if operator.machine.shows_result:
        operator.press("<CL>")
    operator.press(line)
    while operator.is_busy:  # no BREAK key is needed, since an interrupted case gives no record
        operator.advance()
    if operator.fault and not operator.machine.error:  # an error on the display is an answer like any other
        raise operator.fault
    return operator.machine.display.text
