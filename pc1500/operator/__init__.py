"""The one loop that works a machine: lines go in, and events come out.

`operator.py` is the loop, with the rules for capitals, limits and hints; `events.py` is what it reports.
`pace.py` keeps it to real time for a person, and `keys.py` gives it lines that were written beforehand.
The debugger, the trace and `replay` are built on it.
"""
