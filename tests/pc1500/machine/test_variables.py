"""`machine["A"]`, checked against what BASIC itself then finds in the variable."""

from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500 import Machine


@pytest.fixture
def machine():
    machine = Machine()
    machine.type("DIM V(2),M(1,2),S$(1)*4")
    return machine


@pytest.mark.parametrize(
    ("value", "held"),
    [
        (1.5e-7, "1.5E-7"),
        (-0.0, "0"),
        (True, "1"),
        (np.True_, "1"),
        (12345678905, "12345678910"),
        (-1.0000000005, "-1.000000001"),
        (9.9999999994e99, "9.999999999E99"),
        (1e-99, "1E-99"),
        (Fraction(2, 3), "0.6666666667"),
        (Decimal("0.12345678904999"), "0.123456789"),
        (np.float32(0.1), "0.1"),
        (np.int8(-128), "-128"),
        (np.array(2.5), "2.5"),
    ],
)
@pytest.mark.parametrize("name", ["A", "ab", "V(2)", "m(1, 0)"])
def test_a_number_is_rounded_to_ten_digits(machine, name, value, held):
    with localcontext(prec=3):
        machine[name] = value
        assert machine[name] == float(held)
    assert machine.evaluate(name.upper()) == Decimal(held)


@given(st.floats(1e-99, 9e99))
def test_a_number_read_back_can_be_set_again_unchanged(value):
    machine = Machine()
    machine["A"] = value
    machine["B"] = machine["A"]
    assert machine.evaluate("A=B") == 1
    assert machine["A"] == pytest.approx(value, rel=5.1e-10, abs=0)


def test_a_program_and_python_share_variables(machine):
    machine.enter(['10 SUM=X(0,1)+X(2,0):T$=W$(1)+"]":N=LEN T$'])
    machine["X()"] = np.arange(6).reshape(3, 2) / 4
    machine["W$()"] = ["a", "√2 ¥"]
    machine.type("GOTO 10")
    assert (machine["SUM"], machine["su"], machine["T$"], machine["N"]) == (1.25, 1.25, "√2 ¥π", 5)
    assert (machine["ZZ"], machine["ZZ$"]) == (0, "")


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("V()", [1, 2.5, -3]),
        ("M(*)", [[1, 2, 3], [4, 5, 6]]),
        ("C()", [[1], [2]]),
        ("L()", list(range(256))),
        ("S$()", ["abcd", ""]),
        ("N$()", [["x" * 80, "y"], ["", "z"]]),
    ],
)
@pytest.mark.parametrize("form", [list, np.array, np.asfortranarray])
def test_whole_arrays(machine, name, values, form):
    machine[name] = form(values)
    assert machine[name].tolist() == values


def test_changing_the_copy_of_an_array_is_refused(machine):
    with pytest.raises(ValueError, match="read-only"):
        machine["V()"][0] = 1


@pytest.mark.parametrize(
    ("name", "value", "kind", "words"),
    [
        ("A", float("nan"), ValueError, "no number nan"),
        ("A", -np.inf, ValueError, "no number -inf"),
        ("A", 1e100, ValueError, "too large"),
        ("A", 9.9999999996e99, ValueError, "too large"),
        ("A", 10**2000, ValueError, "too large"),
        ("A", 1e-100, ValueError, "too small"),
        ("A", Decimal("1E-2000"), ValueError, "too small"),
        ("A", "1", TypeError, "number is needed"),
        ("A", 1j, TypeError, "number is needed"),
        ("A", np.timedelta64(3, "s"), TypeError, "number is needed"),
        ("A", [1], TypeError, r"called A\(\)"),
        ("A$", 1, TypeError, "text is needed"),
        ("A$", "x" * 17, ValueError, "holds 16 characters, not 17"),
        ("A$", "é", ValueError, "no character 'é'"),
        ("A$", "a[1]", ValueError, r"no character '\['"),
        ("A$", b"a\0b", ValueError, "code 0"),
        ("S$()", ["a", "abcde"], ValueError, r"S\$\(1\) holds 4"),
        ("N$()", ["x" * 81], ValueError, "holds 80"),
        ("N$()", "abc", TypeError, "needs a list"),
        ("V()", [1, 2], ValueError, r"DIM V\(2\) has the shape \(3,\)"),
        ("M()", np.ones((3, 2)), ValueError, "has the shape"),
        ("V()", [1, 2, np.nan], ValueError, r"V\(2\): "),
        ("V()", np.ma.masked_equal([1, 2, 3], 2), TypeError, r"V\(1\): "),
        ("N()", [[1, 2], [3]], ValueError, "one length"),
        ("N()", [], ValueError, "1 to 256"),
        ("N()", np.ones(257), ValueError, "1 to 256"),
        ("N()", np.ones((2, 2, 2)), ValueError, "one or two dimensions"),
        ("N()", np.ones((50, 50)), ValueError, "are free"),
        ("V(3)", 1, IndexError, r"DIM V\(2\)"),
        ("V(-1)", 1, IndexError, r"DIM V\(2\)"),
        ("M(1)", 1, IndexError, r"DIM M\(1,2\)"),
        ("N(1)", 1, KeyError, "not been dimensioned"),
        ("total", 1, KeyError, "finds TO in it"),
        ("PI", 1, KeyError, "finds PI in it"),
        ("A+1", 1, KeyError, "not a name"),
        (0, 1, TypeError, "named by text"),
    ],
    ids=lambda item: item[:12] if isinstance(item, str) else "",
)
def test_what_cannot_be_held_is_refused_and_changes_nothing(machine, name, value, kind, words):
    before = machine.basic.memory.read(0, 0x10000)
    with pytest.raises(kind, match=words):
        machine[name] = value
    assert machine.basic.memory.read(0, 0x10000) == before


def test_an_array_read_without_its_brackets_is_pointed_out(machine):
    machine["XY()"] = [1, 2]
    with pytest.raises(KeyError, match=r"called XY\(\)"):
        machine["XY"]


def test_typed_text_may_hold_the_signs_of_the_keyboard(machine):
    assert machine.evaluate("π") == machine.evaluate("PI")
    machine.enter(['10 LPRINT "π√¥";√9'])
    machine.type("RUN")
    assert machine.tape.text() == "π√¥ 3\n"
    assert machine.evaluate('"a\xa5"') == b"a\xa5"  # a line of codes alone stays as it is
    with pytest.raises(ValueError, match="no character '€'"):
        machine.type('A$="€"')
