"""Views of the machine's output: `svg.to_svg(tape)`, `png.to_png(tape)` and `sound.to_wav(beeps)`.

`ink.paths(marks)` gives the same pen paths to any other canvas. Only `png` and `sound` import NumPy.
"""
