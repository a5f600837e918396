from pathlib import Path

from pc1500.gravity.table_2 import against_table_2

TAPE = Path(__file__).with_name("table1.tape.txt").read_text()


def test_the_recorded_tape_has_all_of_table_2():
    assert [value.reproduced for value in against_table_2(TAPE.splitlines())] == [True] * 20


def test_wrong_short_and_absent_values_are_missed():
    rows = TAPE.replace("-6.24", "-6.25").replace("-5.70", "-5.7").splitlines()[:-1]
    missed = [
        (each.point, each.quantity, each.printed) for each in against_table_2(rows) if not each.reproduced
    ]
    assert missed[:2] == [(2, "bouguer", "-6.25"), (3, "bouguer", "-5.7")]
    assert missed[2:] == [(4, "free_air", None), (4, "bouguer", None)]
