"""The parts of reading a field book: its settings, its clock, a meter's own file, and the run to reduce."""
