import pytest
from hypothesis import given
from hypothesis import strategies as st

from basic.errors import BasicError, Halt
from pc1500 import Machine
from pc1500.machine.plotter import Plotter
from pc1500.tape import WIDTH, RowReader
from pc1500.tape.pen import Line


def typed(*lines):
    machine = Machine()
    for line in lines:
        machine.type(line)
        assert machine.error is None
    return machine


def test_rows_keep_columns_and_leave_out_blank_lines():
    tape = typed('LPRINT "A";TAB 4;"B"', "LF 2", "LPRINT 1.5").tape
    assert tape.rows() == ["A   B", "1.5".rjust(18)]


def test_text_is_unicode_and_cannot_steer_a_terminal():
    tape = typed('LPRINT "[]"+CHR$ 92+CHR$ 27+CHR$ 155').tape
    assert tape.rows() == ["[]\\ \x9b"]
    assert tape.text() == "√π¥ \N{REPLACEMENT CHARACTER}\n"


def test_a_row_is_finished_when_the_pen_leaves_it():
    machine = typed('LPRINT "A";')
    reader = RowReader(machine.tape)
    assert reader.finished() == []
    machine.type('LPRINT "B"')
    assert reader.finished() == ["AB"]
    machine.type('LPRINT "C";')
    assert (reader.finished(), reader.rest(), reader.rest()) == ([], ["C"], [])


MOVES = ['LPRINT "AB C";', "LPRINT 1", "LF 30", "LF -20", "GRAPH", "TEXT", "ROTATE 1", "ROTATE 3", "CSIZE 9"]


@given(st.lists(st.sampled_from(MOVES), max_size=25))
def test_settled_rows_add_up_to_the_tape(lines):
    machine, rows = Machine(), []
    reader = RowReader(machine.tape)
    for line in lines:
        machine.type(line)
        rows += reader.settled()
    assert rows + reader.rest() == machine.tape.rows()


@given(*[st.integers(-400, 400)] * 4)
def test_clipping_finds_exactly_the_steps_on_the_paper(x, y, dx, dy):
    line = Line(x, y, dx, dy)
    points = {step: line.after(step) for step in range(1, line.steps + 1)}
    assert list(line.within(WIDTH, 100)) == [
        s for s, (x, y) in points.items() if 0 <= x <= WIDTH and y <= 100
    ]
    assert not points or points[line.steps] == (x + dx, y + dy)


def test_the_paper_limit_keeps_the_tape_and_escapes_on_error():
    machine = Machine(max_paper_mm=40)
    machine.enter(["10 ON ERROR GOTO 20", '20 LPRINT "A":GOTO 20'])
    with pytest.raises(Halt, match="limit of 40 mm"):
        machine.type("RUN")
    assert machine.tape.rows() == ["A"] * 11


def test_drawing_on_one_spot_runs_out_of_ink():
    plotter = Plotter(max_paper_mm=500)
    plotter.set_mode(graph=True)
    with pytest.raises(Halt, match="1,000 m"):
        for _ in range(12_000):
            plotter.draw([(0, 0), (0, -500)])
    assert 9000 < len(plotter.tape.marks) <= 10_000  # of 100 mm each


def test_sizes_outside_one_to_42():
    plotter = Plotter()
    plotter.poke(0x79F4, 43)
    with pytest.raises(Halt, match="size 43"):
        plotter.write(b"A")
    plotter.size = 0
    with pytest.raises(BasicError, match="ERROR 71"):
        plotter.write(b"A")


@pytest.mark.parametrize(
    ("statements", "recorded"),  # seconds for five passes on the emulated firmware
    [
        ("LF 20", 10.72),
        ("LPRINT 979849.2813:LPRINT 1/7", 40.62),
        ('LPRINT "THE QUICK BROWN FOX JUMPS OVER"', 40.29),
        ("CSIZE 1:LPRINT 1234567890;-979849.281", 15.85),
        ("GRAPH :LINE (0,0)-(200,-50)-(20,-200)", 10.48),
        ("GRAPH :LINE (0,0)-(200,-50),2", 11.99),
        ("COLOR 2:COLOR 0", 20.17),
        ("TEST", 60.16),
    ],
)
def test_estimated_time(statements, recorded):
    machine = Machine()
    machine.enter(["10 FOR I=1TO 5", f"20 {statements}", "30 NEXT I"])
    machine.type("RUN")
    assert machine.seconds == pytest.approx(recorded, rel=0.1)
