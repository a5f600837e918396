import re
from decimal import Decimal

import pytest

from basic.compiler.context import Context
from basic.compiler.lines import compile_at, python_of
from basic.compiler.python import function_for, python
from basic.state.program import Position
from basic.state.state import State
from basic.syntax.parser import parse
from basic.syntax.tokens import tokenise


def source(state, text):
    tokens = tokenise(text.encode())
    tree, end, _ = parse(tokens)
    return Context(state, state.program.start, tokens, 0, end).code(tree).source


@pytest.mark.parametrize(
    "form",
    ['{0}$="{1}"+{0}$', "{0}={0}*{2}", "{0}({2},&{2})={2}", 'IF {0}$="{1}"THEN "{1}"', "FOR {0}={2}TO {0}",
     "NEXT {0}", "GOSUB {2}", "READ {0}$({2})", "REM {1}", "DATA {1}", '{0}={2}"{1}"', 'PRINT "{1}"'],
)  # fmt: skip
def test_no_name_string_or_number_of_a_program_reaches_the_source(state, form):
    first, second = (
        source(state, form.format(*words)) for words in [("QZ", "QZ{0}?\\%s)#", 7319), ("XW", "XW", 5)]
    )
    assert first == second
    assert not re.search("QZ|7319", first)


def test_a_string_that_looks_like_python_stays_a_string(state):
    text = b"'); raise SystemExit #{}?\n"
    assert function_for(state, python("return {}", text))() == text


def test_the_source_has_none_of_pythons_own_names(state):
    with pytest.raises(NameError):
        function_for(state, python("len('')"))()


def test_machines_share_the_code_and_not_their_variables(state, enter):
    (line,) = enter("10 A=A+1")
    other = State(state.memory.user_ram, state.devices)
    other.load(state.program.image)
    ours, theirs = (compile_at(each, Position(line)).run for each in (state, other))
    assert ours.__code__ is theirs.__code__
    for run in ours, theirs, ours:
        run()
    assert [each.variables.load(each.variables.place("A")) for each in (state, other)] == [2, Decimal(1)]


def test_a_line_may_hold_more_ifs_than_python_can_indent(state, enter):
    (line,) = enter("10 " + "IF 1" * 80 + "LET A=5")
    compile_at(state, Position(line)).run()
    assert state.variables.load(state.variables.place("A")) == 5


def test_a_reader_is_shown_the_values_in_their_places(state):
    assert python_of(state, tokenise(b"A=B:SUM=2.50"), 4) == ["variables.set_number('SU', 2.50)"]
    assert python_of(state, tokenise(b"A=B"), 0) == ["numbers[A] = rounded(numbers[B])"]
