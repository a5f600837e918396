"""A folder for each paper: its BASIC program, its NumPy port and its published figures."""
