"""The third witness. A machine of ours stands in for the firmware, which takes 40 s over Table 1."""

import pytest

from pc1500 import Machine
from pc1500.gravity import edition, run_both, table_1
from pc1500.gravity.firmware_run import ask_firmware
from tests.pc1500.gravity.test_agreement import with_fault


class StandIn:
    def __init__(self, program):
        self.machine, self.program = Machine(), program
        self.tape, self.has_error = self.machine.tape, False

    def load(self, _):
        self.machine.load(self.program.image)

    def type(self, line):
        self.machine.type(line)
        self.has_error = self.machine.error is not None
        return self.machine.display.text


def test_the_same_tape():
    witness = ask_firmware(StandIn(edition()), run_both(edition(), table_1()))
    assert witness.agree and "the same 42 rows" in str(witness)


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [(b"2.67*", b"2.76*", "in 4 rows, first in row 30"), (b"LF 5", b"LF 5/0", "stops with ERROR 38 IN 240")],
)
def test_another_tape_or_a_stop(right, wrong, words):
    witness = ask_firmware(StandIn(with_fault(edition(), right, wrong)), run_both(edition(), table_1()))
    assert not witness.agree and words in str(witness)


def test_missing_images_are_refused_first(cli, tmp_path):
    assert cli("gravity", "--firmware", tmp_path)[:2] == (2, "")
