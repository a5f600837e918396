"""A listing for the PC-1211 is told from one for the PC-1500."""

import pytest

from pc1500 import parse_program, run
from pc1500.analysis.check import check
from pc1500.analysis.other_sharps import looks_like_pc1211
from pc1500.analysis.outline import Outline

PRODUCT = "10 A=3:B=4\n20 C=AB:LPRINT C"


def image(text):
    return parse_program(text.encode(), "test")


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (PRODUCT, "AB as A*B"),
        ("10 INPUT R,H:PRINT 2R+RRH", "RRH as R*R*H"),
        ("10 INPUT X:PRINT 2X+3SIN X", "2X as 2*X"),
        ("10 FOR I=1TO 4:INPUT A(II+9):NEXT I:PRINT JK", "II as I*I"),
        ("10 FOR I=1TO 4:INPUT A(I):NEXT I:PRINT AD-BC", "AD as A*D"),
        ("10 INPUT O,N,P:PRINT NP-ON", "NP as N*P"),
    ],
)
def test_products_without_a_sign(text, reading):
    notice = looks_like_pc1211(image(text))
    assert notice.is_caution and f"reads {reading};" in notice.text


@pytest.mark.parametrize(
    "text",
    [
        "10 A=3:B=4:AB=5:PRINT AB",
        "10 A=3:B=4:SUM=1:PRINT AB",
        "10 A=3:B=4:PRINT AB;CHR$ 65",
        "10 A=3:PRINT AB",
        '10 A=3:B=4:PRINT "AB";A*B:REM AB',
        "10 INPUT X:PRINT 2X",
        "10 INPUT A,B:IF APRINT B",
        "10 B=7:A=B MOD 3",
    ],
)
def test_programs_for_this_machine(text):
    assert looks_like_pc1211(image(text)) is None


def test_run_says_so_and_gives_the_machines_own_answer():
    with pytest.warns(UserWarning, match="line 20: .*PC-1211"):
        assert run(PRODUCT)["C"] == 0


def test_check_says_so_once():
    findings = check(Outline(image(PRODUCT + "\n30 LPRINT BB+Z")))
    assert [(each.number, each.kind) for each in findings] == [(20, "pc1211"), (30, "unset")]
    assert findings[0].hint == "write each * out, in lines 20, 30"
