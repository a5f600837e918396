"""Faults too small for the tape fail all the same, and are traced to their routine."""

import json

import pytest

from pc1500.gravity import edition, report, run_both, table_1
from pc1500.gravity.divergence import _run_again
from pc1500.gravity.port import Port
from programs.ma1984 import tide
from tests.pc1500.gravity.surveys import random_survey
from tests.pc1500.gravity.test_agreement import with_fault


@pytest.mark.parametrize(
    ("right", "wrong", "routine"),
    [
        (b"6378245", b"6378255", "Longitude and latitude"),
        (b"+DY+59", b"+DY+60", "Time since 1900"),
        (b"334.32956", b"334.42956", "Mean elements"),
        (b".0222*", b".0322*", "The Moon"),
        (b".0168*", b".0268*", "The Sun"),
        (b".192396", b".292396", "Zenith angles"),
        (b"76.08", b"76.18", "Earth tide"),
        (b"-K*W", b"-K*W*1.1", "Drift"),
        (b"7E-6", b"8E-6", "Normal gravity"),
        (b".02095", b".03095", "Bouguer anomaly"),
    ],
)
def test_the_first_routine_that_parts_is_named(right, wrong, routine):
    comparison = run_both(with_fault(edition(), right, wrong), table_1())
    assert not comparison.agree and comparison.parting.routine == routine


def test_a_sound_program_parts_nowhere(program):
    ports = [Port(random_survey(seed), program.coefficients) for seed in range(4)]
    assert [_run_again(program, port, len(port.stations) - 2) for port in ports] == [None] * 4


def test_the_suns_constant_in_the_original(restored):
    comparison = run_both(with_fault(restored, b"76.085", b"86.085"), table_1())
    assert (comparison.agree, comparison.failures, comparison.parting.routine) == (False, [], "Earth tide")


def test_a_loop_that_skips_a_point_is_named_by_its_result(restored):
    comparison = run_both(with_fault(restored, b"FOR J=1", b"FOR J=2"), table_1())
    assert comparison.parting[::3] == ("Drift", "GU(1)")


def test_values_that_cannot_be_found_do_not_pass():
    comparison = run_both(with_fault(edition(), b"TD(", b"TE("), table_1())
    assert (comparison.agree, comparison.failures, comparison.beyond_bound) == (False, [], [])
    assert "the machine lacks the tide in TD()" in " ".join(report.verdict(comparison))


def test_the_command_fails_on_equal_tapes(cli, monkeypatch):
    monkeypatch.setattr(tide, "ELASTIC_FACTOR", 1.151)
    status, output, _ = cli("gravity", "--json")
    result = json.loads(output)
    assert (status, result["agree"], result["first_parting"]["routine"]) == (1, False, "Earth tide")
    assert result["tape"] == result["port_tape"] and "tapes agree" not in output
