"""What ten times the tape costs: to print, to read as rows, and to draw."""

from time import process_time

from pc1500 import Machine
from pc1500.render.png import to_png
from pc1500.render.svg import to_svg
from pc1500.tape import Tape


def costs(rows):
    machine = Machine()
    machine.enter([f'10 FOR I=1TO {rows}:LPRINT "STATION";I;I/8:NEXT I'])
    start = process_time()
    machine.type("RUN")
    seconds = {"print": process_time() - start}
    for view in Tape.rows, to_svg, to_png:
        start = process_time()
        view(machine.tape)
        seconds[view.__name__] = process_time() - start
    return seconds


if __name__ == "__main__":
    costs(5)  # builds the parser and the font
    short, long = costs(300), costs(3000)
    for name in short:
        print(f"{name:7} {short[name]:6.3f} s {long[name]:6.3f} s {long[name] / short[name]:5.1f}x")
