"""An error is what stops a program. A calculation at the prompt gets the hints that a program gets."""

import pytest

from basic.syntax.tokens import tokenise
from pc1500 import InputError, parse_program, run
from pc1500.analysis.check import check
from pc1500.analysis.outline import Outline
from pc1500.analysis.storage import refuse_oversized
from pc1500.analysis.suspicion import typed_habits


def errors(text):
    findings = check(Outline(parse_program(text.encode(), "test")))
    assert findings
    return [each.error for each in findings if each.error is not None]


@pytest.mark.parametrize(
    "text",
    [
        "10 ON 1GOTO 20,\n20 END",
        "10 ON 1GOSUB 20,:END\n20 RETURN",
        "10 ON ERROR GOTO 20:GOTO 99\n20 END",
        "10 END\n20 WRITTEN IN 1983",
        "10 DATA TWO WORDS+\n20 END",
    ],
)
def test_a_program_that_runs_has_only_doubts(text):
    run(text)
    assert errors(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "10 ON ERROR GOTO 20:A=(\n20 END",
        "10 ON ERROR GOTO 0:GOTO 99",
        '10 END\n20 "A"GOTO 99',
        "10 INPUT A:GOTO A\n20 GOTO 99",
        "10 GOSUB 21:END\n20 A=(",
        "10 ON ERROR GOTO 20:A=1/0:END\n20 A=(",
        "10 READ A:END\n20 DATA (",
    ],
)
def test_one_that_may_stop_keeps_its_errors(text):
    assert errors(text)


def test_a_program_that_no_memory_holds_is_refused():
    refuse_oversized(bytes(22_330), "test")
    with pytest.raises(InputError, match="ERROR 13"):
        refuse_oversized(bytes(22_331), "test")


@pytest.mark.parametrize("line", ["B MOD 3", "A=B MOD 3", "PRINT B MOD 3", "SU MOD 3", "1+B DIV C"])
def test_a_habit_at_the_prompt(line):
    (notice,) = typed_habits(tokenise(line.encode()), ["SU"])
    assert "INT (" in notice.cure.advice and notice.line is None


@pytest.mark.parametrize("line", ["SU+1", "SUM=3", "SUM", "XY", "RUN", '"B MOD 3"', "2+", "@", "A$=INKEY$"])
def test_other_typed_lines(line):
    assert typed_habits(tokenise(line.encode()), ["SU"]) == []
