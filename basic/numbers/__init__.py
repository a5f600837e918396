"""Twelve decimal digits: arithmetic, functions, and numbers as text. Nothing here knows of a program."""
