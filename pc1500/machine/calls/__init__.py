"""CALL: the processor at work on BASIC's own memory, with stand-ins for the routines of the ROM.

`wiring.py` connects the processor to memory, and `caller.py` runs it. `table.py` keeps the list of stand-ins,
which `keys.py`, `screen.py`, `numbers.py`, `moves.py`, `printer.py` and `services.py` fill.
"""

from pc1500.machine.calls import keys, moves, numbers, printer, screen, services  # noqa: F401 - they fill the table
from pc1500.machine.calls.caller import ROM, Caller
from pc1500.machine.calls.table import STAND_INS, VECTORS

__all__ = ["ROM", "STAND_INS", "VECTORS", "Caller"]
