"""Reading a field book: its settings, its clock, a meter's occupations, its runs, and their checks."""
