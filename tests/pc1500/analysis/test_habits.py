import pytest

from pc1500 import Machine
from pc1500.analysis import habit_table
from pc1500.analysis.advice import advice
from pc1500.analysis.check import check
from pc1500.analysis.outline import Outline
from tests.pc1500.analysis.habit_cases import SILENT, STOPPING, keys, numbered


def ran(text):
    machine = Machine()
    machine.enter(numbered(text))
    for line in keys(text):
        machine.type(line)
    return machine


def found(machine):
    return check(Outline(machine.image))


@pytest.mark.parametrize(("text", "words"), [case[:2] for case in STOPPING])
def test_the_error_and_check_give_the_same_advice(text, words):
    machine = ran(text)
    hint = advice(machine.error, machine.image)[-1].strip()
    assert words in hint
    assert hint in [finding.hint for finding in found(machine)]


@pytest.mark.parametrize(("text", "words"), [case[:2] for case in SILENT])
def test_a_habit_that_raises_no_error_is_a_doubt(text, words):
    machine = ran(text)
    (finding,) = found(machine)
    assert (machine.error, finding.error) == (None, None)
    assert words in finding.hint


@pytest.mark.parametrize(("words", "mended", "shown"), dict.fromkeys(case[1:] for case in STOPPING + SILENT))
def test_the_advised_form_works(words, mended, shown):
    machine = ran(mended.format(words))
    assert (machine.error, machine.display.text.strip()) == (None, shown)


def test_each_habit_of_the_table_has_a_case():
    hints = {finding.hint for text, *_ in STOPPING + SILENT for finding in found(ran(text))}
    for paragraph in (habit_table.TROUBLES + habit_table.SILENT).strip().split("\n\n"):
        opening = paragraph.splitlines()[2].partition("{")[0]
        assert any(hint.startswith(opening) for hint in hints), paragraph


@pytest.mark.parametrize(
    "text",
    [
        "A=1:E=2:AMODE=3|PRINT AMODE;A;E",
        "B=1:BX=2|PRINT BX OR B",
        "DIM MAX(3),FNA(2)|MAX(1)=1:FNA(1)=2|PRINT MAX(1);FNA(1)",
        "T=4|PRINT SQR T;RND 10;RND (1+T);RND 1E3",
        "WHEELSET=1|IF WHEELSET PRINT WHEELSET",
        "TRUE=1:CASE1=2:DOG=3:SUBX=4:HOMEX=5|PRINT TRUE",
        'PRINT "A MOD 3 ELSE == **":REM WHILE A MOD 3',
        "A=1:B=A=0|IF (A<2)<B PRINT NOT A",
    ],
)
def test_what_only_looks_like_a_habit_passes(text):
    assert found(ran(text)) == []


@pytest.mark.parametrize("text", ["MAX(1)=3|PRINT MAX(1)", "ELSEV=Q|PRINT ELSEV", "PRINT XMODE"])
def test_a_plain_mistake_is_not_called_a_habit(text):
    findings = found(ran(text))
    assert findings and not any("there is no" in finding.message for finding in findings)
