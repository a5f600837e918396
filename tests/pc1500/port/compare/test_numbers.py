from decimal import Decimal

import pytest

from pc1500.port.compare.numbers import NUMBER, Number, Rule, value_of


@pytest.mark.parametrize(
    ("printed", "held", "right", "wrong"),
    [
        ("0.6666666667", "", "0.6666666666666666 0.666666667", "0.67 0.66666667 0.666 -0.6666666667 0"),
        ("20000", "", "20000.0 19999.999999999996 2E+4", "20020 20001 20000.001"),
        ("1134903170", "", "1134903170.0", "1134903171"),
        ("1234567.89", "", "1234567.8900000001", "1234567.90"),
        ("0.666", "0.6666666667", "0.666 0.667 0.6667 0.6666666666666666", "0.67 0.665 0.668 0.7 1"),
        ("12.50", "12.5", "12.5 12.50 12.499999999999998", "12.49 12.51 13"),
        ("1.999", "1.999999999", "2.000 2.0", "2.001 1.998"),
        ("5", "", "5 5.0", "6 4 5.4"),
        ("5", "5.7", "5 6 5.7", "7 4"),
        ("-0.66", "-0.6666666667", "-0.67 -0.66", "0.66 -0.65 -0.68"),
        ("1.2E+5", "123456", "123456 1.2E+5", "1.3E+5 1.2E+6 12345"),
        ("6.626E-34", "", "6.626E-34", "0 6.626E-33 6.63E-34"),
        ("0", "", "0.0 -0.0", "1E-17 1"),
    ],
)
def test_the_rule_both_ways(printed, held, right, wrong):
    number = Number(Decimal(printed), Decimal(held or printed))
    agreeing = [text for text in f"{right} {wrong}".split() if Rule().agrees(number, Decimal(text))]
    assert agreeing == right.split()


def test_a_port_that_cuts_as_the_machine_does_may_not_round():
    number = Number(Decimal("0.666"), Decimal("0.6666666667"))
    assert not Rule(may_round=False).agrees(number, Decimal("0.667"))


def test_fewer_digits_can_be_asked_for():
    number = Number(Decimal("3.141592654"), Decimal("3.141592654"))
    assert [Rule(digits).agrees(number, Decimal("3.1416")) for digits in (6, 7)] == [True, False]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("X= 1.5E 10 Y=-2.5E-03", "1.5E+10 -0.0025"),
        ("1e+16 1e-05 .5", "1E+16 0.00001 0.5"),
        ("$***1,234.50", "1234.50"),
        ("0,125", "0 125"),
        ("- 3 and ---- 4", "-3 4"),
        ("No.5 is 7.", "5 7"),
    ],
)
def test_numbers_are_read_whole(text, values):
    assert [str(value_of(found)) for found in NUMBER.finditer(text)] == values.split()
