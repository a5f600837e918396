"""The one record of a run."""

from decimal import Decimal

from pc1500 import Machine
from pc1500.operator.keys import Keys
from pc1500.operator.operator import Operator
from pc1500.operator.record import Record


def recorded(*lines, keys=(), inkey=b""):
    machine = Machine()
    machine.enter(lines)
    machine.keyboard.queue.extend(inkey)
    operator = Operator(machine, presses_enter=True)
    operator.driven = record = Record(machine)
    assert not Keys(keys).play(operator)
    return record


def test_all_is_kept_in_order_of_time():
    record = recorded('10 INPUT "N=";N:PRINT "A";N', '20 K$=INKEY$ :LPRINT "B";N', keys=["2"], inkey=b"Y")
    assert [entry[:3] for entry in record.entries] == [
        ("command", "RUN", None),
        ("prompt", "N=", 10),
        ("answer", "2", 10),
        ("display", "A 2", 10),
        ("enter", "", 10),
        ("inkey", "Y", 20),
        ("tape", "B 2", 20),
    ]
    assert record.looks == b"Y"


def test_what_a_mask_or_the_display_cuts_is_kept_too():
    masked, cut = recorded(
        '10 LPRINT USING "###";5.9:USING', '20 PRINT "THE RESULT OF IT IS";12.34567'
    ).outputs
    assert (masked.text.strip(), masked.numbers) == ("5", (Decimal("5.9"),))
    assert (cut.text[-6:], cut.hidden, cut.places) == ("12.345", "67", {3})


def test_a_row_goes_on_until_the_display_is_cleared():
    record = recorded('10 WAIT 0:PRINT "A":CURSOR 9:PRINT "B";:CLS :CURSOR 20:PRINT "C"')
    assert [row.text.split() for row in record.rows] == [["A", "B"], ["C"]]


def test_a_line_is_reached_when_it_runs_or_its_data_is_read():
    record = recorded("10 READ A:STOP", "20 B=1", "30 DATA 1", "40 DATA 2")
    assert list(record.reached) == [10, 30]
