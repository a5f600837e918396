"""A study: anyone's listing, its errata, and the values that it is said to give.

`file.py` reads and writes the TOML, and `running.py` does one run and looks for its values.
"""
