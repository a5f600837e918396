import re
from xml.etree import ElementTree

from pc1500 import Machine, to_svg


def lit_dots(picture):
    """For each display in the picture, the set of (column, row)."""
    paths = [path.get("d") for path in ElementTree.fromstring(picture).iterfind(".//*[@stroke='#1d241c']")]
    return [{(int(x), int(y)) for x, y in re.findall(r"M(\d+) (\d+)", path)} for path in paths]


def test_the_picture_of_the_display_has_its_dots():
    machine = Machine()
    machine.enter(["10 GCURSOR 154:GPRINT 1;66"])
    machine.type("RUN")
    assert lit_dots(machine.display._repr_svg_()) == [{(154, 0), (155, 1), (155, 6)}]


def test_the_picture_of_the_machine_has_the_last_prints_the_display_and_the_tape():
    machine = Machine()
    machine.enter(['10 WAIT 0:FOR I=1 TO 20:PRINT I:NEXT I:COLOR 3:LPRINT "<&>"'])
    machine.type("RUN")
    picture = machine._repr_svg_()
    assert machine.printed == [str(number) for number in range(1, 21)]
    assert len(lit_dots(picture)) == 9
    assert lit_dots(picture)[-1:] == lit_dots(machine.display._repr_svg_())
    assert machine.tape._repr_svg_() == to_svg(machine.tape)
    assert all(path in picture for path in re.findall("<path.*", to_svg(machine.tape)))


def test_a_drawing_is_still_pictured_when_the_prompt_has_replaced_it():
    machine = Machine()
    machine.enter(["10 WAIT 0:GPRINT 1;2"])
    machine.type("RUN")
    drawing, prompt = lit_dots(machine._repr_svg_())
    assert (drawing, [prompt]) == ({(0, 0), (1, 1)}, lit_dots(machine.display._repr_svg_()))
