"""Views of the tape: `svg.to_svg(tape)`, `png.to_png(tape)`, and `diff` for two tapes as text.

`lcd` draws the display. `ink.paths(marks)` gives the same pen paths to any other canvas.
Only `png` imports NumPy.
"""
