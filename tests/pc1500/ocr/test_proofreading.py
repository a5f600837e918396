"""The likeliest reading of a line, with no run to help. The slips are ones that Tesseract makes."""

import pytest

from pc1500.ocr.errata import parse_scan
from pc1500.ocr.proofreading import Proofreader

ABOVE = """\
10:DIM V(9),A(9,9):INPUT "N?";N,"X?";X,"T?";T
20:O=N/2:FOR I=OTO N:FOR J=1TO N
"""
BELOW = "\n40:NEXT J:NEXT |:LPRINT O,S\n"


def read(text):
    reader = Proofreader(parse_scan(text.encode(), "scan").lines)
    reader.read()
    return {number: reader.text(number) for number in reader.proofs}


@pytest.mark.parametrize(
    ("seen", "printed"),
    [
        ("S=S+X*2", "S=S+X^2"),
        ("S=S+XA3-T%2", "S=S+X^3-T^2"),
        ("S=104(X/20)", "S=10^(X/20)"),
        ("S=(X+T)*(1/3)", "S=(X+T)^(1/3)"),
        ("S=0+X*T", "S=O+X*T"),
        ("S=VQ)+V(D", "S=V(J)+V(I)"),
        ("S=A(LJ)", "S=A(I,J)"),
        ("S=V(1I)+tX", "S=V(I)+X"),
        ("S=INT (X*T+.5", "S=INT (X*T+.5)"),
        ('INPUT "S2"5S', 'INPUT "S?";S'),
        ('S=X:PRINT USING "##H#.##"."S=";S', 'S=X:PRINT USING "###.##";"S=";S'),
    ],
)
def test_a_slip_is_put_right(seen, printed):
    assert read(f"{ABOVE}30:{seen}{BELOW}")[30] == printed


@pytest.mark.parametrize(
    "sound",
    [
        "S=10*.4343*LN X",
        "S=X*6-3",
        "S=180/3.1415927*X",
        "S=1-1/T",
        "S=X:BEEP 1,50,100",
        "S=X:DATA 0,1.2,20,1.85,45,-1",
        'S=X:GPRINT "00000070707078786000"',
        'S=X:PRINT "H=";S;" MHz"',
    ],
)
def test_a_sound_line_of_a_scan_is_left_alone(sound):
    assert read(f"{ABOVE}30:{sound}{BELOW}")[30] == sound


def test_two_spellings_of_a_name_become_one():
    lines = read("10:EI=2E6*10:L=5\n20:FOR K=1T0 5\n30:LPRINT K*L/(24*ET)\n40:NEXT K\n")
    assert lines[10][:2] == lines[30][-3:-1]


def test_a_label_takes_the_spelling_of_its_jumps():
    assert read('10:X=1:GOSUB "F"\n20:X=2:GOSUB "F":END\n30:"E":LPRINT X:RETURN\n')[30].startswith('"F"')


def test_a_line_that_begins_with_a_misread_name_is_no_wrapped_row():
    lines = read("22:G=3:H=G/(G-1)\n24:1=(G-1)/(H-G)\n26:LPRINT I*H\n")
    assert lines[24] == "I=(G-1)/(H-G)"


def test_a_word_in_a_prompt_is_not_taken_for_a_name():
    assert '"TO M"' in read('10:INPUT "TO M";T0\n20:FOR I=OTO 3:LPRINT I*T0:NEXT |\n')[10]
