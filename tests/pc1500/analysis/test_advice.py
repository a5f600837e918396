from pc1500.analysis.advice import explain_error
from tests.pc1500.analysis.test_check import loaded


def told(text, typed="RUN"):
    machine = loaded(text)
    machine.type(typed)
    return explain_error(machine.error, machine.image)


def test_the_hint_follows_the_caret():
    assert "LET" in told("A=1|IF A=1 THEN B=2").splitlines()[-1]
    assert "hides the keyword TO" in told("TOTAL=0").splitlines()[-1]
