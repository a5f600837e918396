import random
import re
from pathlib import Path

import pytest

from basic.syntax.keywords import CODES
from basic.syntax.tokens import tokenise
from pc1500 import BasicError, Machine
from pc1500.analysis.explain import bracketed
from pc1500.analysis.glossary import GLOSSARY
from pc1500.analysis.reading import Clause

PROGRAM = '10 DIM Z(2):SUM=SIN 30^2:GOSUB "OUT"\n20 IF SUM GOTO 99\n30 GOTO SUM\n40 "OUT":LPRINT SUM:RETURN\n'


def reading(text):
    return bracketed(Clause(0, 10, tokenise(text.encode()), 0))


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("A=SIN 30^2", "A = (SIN 30) ^ 2"),
        ("A=SIN(B)^2", "A = (SIN (B)) ^ 2"),
        ("A=2^3^2", "A = 2 ^ (3 ^ 2)"),
        ("A=-B^2", "A = -(B ^ 2)"),
        ("A=(B+C)*((D))-Z(1,I+1)/2", "A = ((B + C) * ((D))) - (Z(1,I + 1) / 2)"),
        ("IFA=1ORB=2ANDC LETD=1", "IF ((A = 1) OR (B = 2)) AND C LET D = 1"),
        ("IFATHENB=2", "IF A THEN GOTO B = 2"),
        ("F.I=1TON", "FOR I = 1 TO N"),
    ],
)
def test_brackets(typed, read):
    assert reading(typed) == read


def test_the_brackets_never_change_the_value():
    seeded, machine = random.Random(6), Machine()

    def expression(depth):
        if not depth:
            return seeded.choice(["2", "3", ".5", "PI"])
        form = seeded.choice([*(f"{{}}{o}{{}}" for o in [*"+-*/^<", "OR"]), "-{}", "({})", "COS {}"])
        return form.format(expression(depth - 1), expression(seeded.randrange(depth)))

    def value(text):
        try:
            return machine.evaluate(text)
        except BasicError as error:
            return str(error)

    for text in (expression(4) for _ in range(150)):
        assert value(reading("A=" + text).removeprefix("A =")) == value(text), text


@pytest.fixture
def program(tmp_path):
    (path := tmp_path / "p.bas").write_text(PROGRAM)
    return path


def test_the_bytes_are_the_image(cli, program, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    machine = Machine()
    machine.enter(PROGRAM.splitlines())
    out = cli("explain", program)[1]
    assert bytes.fromhex("".join(re.findall(r"(?m)^  bytes (.*)", out))) == machine.image


def test_cross_references(cli, program):
    out = re.sub(" +", " ", cli("explain", program)[1])
    assert " SU written as SUM; set in 10; read in 20, 30, 40\n" in out
    assert " Z() dimensioned in 10; never set; never read\n" in out
    assert out.endswith('40 "OUT" GOSUB from 10\n 99 (missing) GOTO from 20\n SUM (computed) GOTO from 30\n')
    assert "ERROR 11: there is no line 99" in out


def test_one_line_by_number_or_label(cli, program):
    status, out, _ = cli("explain", program, 40)
    assert (status, out) == cli("explain", program, "out")[:2]
    assert "GOSUB from 10" in out and GLOSSARY["RETURN"].meaning[:20] in out and "SIN" not in out
    status, _, error = cli("explain", program, 41)
    assert status == 2 and "the nearest is 40" in error
    assert cli("explain", program, "²")[0] == 2


def test_the_table_and_its_page_have_every_keyword():
    assert GLOSSARY.keys() == CODES.keys()
    page = (Path(__file__).parents[3] / "docs" / "keywords.md").read_text("utf-8")
    assert re.findall(r"(?m)^\| `.*", page) == [
        f"| `{k.name}` | {k.abbreviation} | {k.code:04X} | `{k.form}` | {k.meaning} |"
        for k in GLOSSARY.values()
    ]
