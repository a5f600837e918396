"""How large a survey each memory module holds, by the machine's own count of bytes."""

from pc1500.gravity.example import table_1
from pc1500.gravity.keyboard import MAX_STEPS, MOST_ROWS, number_in, operate
from pc1500.gravity.program import Program
from pc1500.machine import Machine


def capacity(program: Program, memory: str, model: str = "pc1500") -> int:
    """The most rows, bases included, with which the program reaches its end; 0 if it does so with none.

    Variables are made as the program meets them, so DIM alone does not tell. Two short runs do: they
    give the bytes that are left at the end, and the cost of a row.
    """
    three, four = (_bytes_left(program, memory, model, rows) for rows in (3, 4))
    if three is None or four is None:
        return 0 if three is None else 3
    return min(3 + three // (three - four), MOST_ROWS) if three > four else MOST_ROWS


def _bytes_left(program: Program, memory: str, model: str, rows: int) -> int | None:
    machine = Machine(memory, model=model, max_steps=MAX_STEPS)
    if operate(machine, program, table_1().take([*range(rows - 1), -1])):
        return None
    return int(number_in(machine, "STATUS 3-STATUS 2") or 0)
