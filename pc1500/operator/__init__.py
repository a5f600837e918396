"""The one loop that works a machine: lines go in, and events come out.

`operator.py` is the loop, with the rules for capitals, limits and hints; `events.py` is what it reports.
`pace.py` keeps it to real time for a person, and `keys.py` gives it lines that were written beforehand.
`loading.py` sets a machine up, and `wording.py` tells what its display cannot. `waiting.py` notices a program
that waits in vain for a key, and `later_rom.py` one that would get further under ROM A04.
The record of a run, the debugger, the trace and `replay` are built on it.
"""
