import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from pc1500.formats.programs.program import parse_program
from pc1500.ocr.errata import Scan, corrected, erratum_for, parse_scan
from pc1500.ocr.scan import ScannedLine
from programs.erratum import Erratum


@pytest.mark.parametrize(
    ("scanned", "erratum", "restored"),
    [
        ("10 A=CM OS 1", (10, "CMOS", "COS"), "10 A=COS 1"),
        ("10 IF B=OLET A=1", (10, "=O LET", "=0LET"), "10 IF B=0LET A=1"),
        ('10 PRINT "A B":AB=1', (10, "AB", "C"), '10 PRINT "A B":C=1'),
        ('10 PRINT A B"', (10, 'A B"', '"A B"'), '10 PRINT "A B"'),
        ("10 GOSUB 45:GOSUB 450", (10, "GOSUB45", "GOSUB450"), "10 GOSUB 450:GOSUB 450"),
        ("10 A=l+L", (10, "l", "1"), "10 A=1+L"),
        ("10:A=1\n300:0N A GOTO 10", (300, "0N", "ON"), "10 A=1\n300 ON A GOTO 10"),
        ("10:A=1\n28:B=1\n30:END", (28, "28:", "20:"), "10 A=1\n20 B=1\n30 END"),
        ("10:A=1\n28:B=1\n30:END", (20, "28:", "20:"), "10 A=1\n20 B=1\n30 END"),
        ("10:A=1\n2O:B=20\n30:END", (20, "2O", "20"), "10 A=1\n20 B=20\n30 END"),
        ("10 A=10", (10, "10", "70"), "10 A=70"),
        ("10 A=10:B=1", (10, "10:", "70:"), "10 A=70:B=1"),
        ("10 A=1\n30 END", (20, "", "B=2"), "10 A=1\n20 B=2\n30 END"),
        ("10 A=1\n20 X\n30 END", (20, "X", ""), "10 A=1\n30 END"),
    ],
)
def test_an_erratum(scanned, erratum, restored):
    scan, places = corrected(parse_scan(scanned.encode(), "scan"), [Erratum(*erratum)])
    assert (scan.image(), places) == (parse_program(restored.encode(), "true"), [1])


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("l0:A=1\n20:B=1\n30:END", [10, 20, 30]),
        ("10:A=1\n'20:B=1\n30:END", [10, 20, 30]),
        ("10 A=1\n'20 B=1\n30 END", [10, 30]),
    ],
)
def test_a_damaged_number_loses_no_line_and_a_comment_stays_one(text, numbers):
    assert [line.number for line in parse_scan(text.encode(), "scan").lines] == numbers


def test_an_image_keeps_what_follows_its_lines():
    def image(text):
        return parse_program(text, "text") + b"\xff" + parse_program(b"5 END", "second")

    scan, _ = corrected(parse_scan(image(b"10 PRINT 1") + b"\xff", "image"), [Erratum(10, "T1", "T2")])
    assert scan.image() == image(b"10 PRINT 2")


TEXTS = st.text('AB1 (":', min_size=1, max_size=12).map(str.strip).filter(bool)


@given(TEXTS, TEXTS)
def test_the_erratum_for_a_change_makes_just_that_change(before, after):
    assume(before != after)
    scan = Scan("scan", (ScannedLine(10, before, 1, "10"),))
    mended, places = corrected(scan, [erratum_for(10, before, after)])
    assert (mended.lines[0].text, places) == (after, [1])
