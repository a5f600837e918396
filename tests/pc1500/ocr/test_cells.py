"""The proofreader on the cells of a picture, which bring their own likelihoods."""

import pytest

from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import ScannedLine


def read(text, **rivals):
    """Line 20 of a small program. `at3={"B": 2}` gives its fourth cell a rival."""
    texts = {10: "INPUT B:FOR I=0TO 3", 20: text, 30: "NEXT I:PRINT B"}
    cells = {number: [{each: 0.0} for each in line] for number, line in texts.items()}
    for place, others in rivals.items():
        cells[20][int(place[2:])] |= others
    reader = Proofreader([ScannedLine(n, line, 0, str(n), cells[n]) for n, line in texts.items()])
    reader.read()
    return reader


@pytest.mark.parametrize(
    ("seen", "rivals", "printed"),
    [
        ("PR1NT   B  ", {"at2": {"I": 5}}, "PRINT   B  "),
        ("8=B+I", {"at0": {"B": 3}}, "B=B+I"),
        ("GOTO 38", {"at6": {"0": 2}}, "GOTO 30"),
        ("DATA 1 5", {"at6": {".": 4}}, "DATA 1.5"),
        ("PRINT  'A\";B", {"at7": {'"': 3}}, 'PRINT  "A";B'),
        ('USING "#H.#"', {"at8": {"#": 3}}, 'USING "##.#"'),
    ],
)
def test_the_grammar_and_the_program_choose_among_the_rivals(seen, rivals, printed):
    assert read(seen, **rivals).characters(20) == printed


@pytest.mark.parametrize("misprint", ["GOTO 38", "B=B*2+O", 'PRINT "N0";B', "REM 1O"])
def test_what_is_clearly_printed_stays(misprint):
    reader = read(misprint)
    assert (reader.text(20), reader.rivals(20)) == (misprint, [])


def test_a_line_that_is_no_basic_keeps_its_text_and_has_no_rivals():
    reader = read("8=B+")
    assert (reader.text(20), reader.characters(20), reader.rivals(20)) == ("8=B+", "", [])


def test_rivals_come_nearest_first_with_their_margins():
    rivals = read("DATA 35,76", at5={"8": 1.5, "B": 40}, at9={"5": 4, "8": 9}).rivals(20)
    assert [(round(each.margin, 1), each.text) for each in rivals] == [(1.5, "DATA 85,76"), (4, "DATA 35,75")]
