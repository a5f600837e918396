"""Both programs against the port: honest differences are explained, and planted faults are not."""

import datetime
from dataclasses import replace

import pytest

from basic.syntax.tokens import Line, image_of, lines_of, spell, tokenise
from pc1500 import Halt, InputError, Machine
from pc1500.gravity import Comparison, capacity, edition, keys, run_both, table_1
from pc1500.gravity.keyboard import operate
from programs.ma1984 import LISTING, projection, reduction, tape, tide
from tests.pc1500.gravity.surveys import RECORDED, on_a_step, random_survey


def with_fault(program, right, wrong):
    lines = [Line(n, tokenise(spell(tokens).replace(right, wrong))) for n, tokens in lines_of(program.image)]
    assert image_of(lines) != program.image
    return program._replace(image=image_of(lines))


def test_hundreds_of_surveys(program):
    values, boundary_cases = [], []
    for seed in range(300):  # one at a time: with 300 machines alive, the garbage collector takes the time
        comparison = run_both(program, random_survey(seed, 3 + (seed % 7 == 0)))
        assert (comparison.stop, comparison.failures, comparison.beyond_bound) == (None, [], []), seed
        values += comparison.values
        boundary_cases += comparison.boundary_cases
    assert 0 < len(boundary_cases) < 15
    # The bounds are not slack: the machine comes close to each.
    for quantity, share in {"lon": 0.8, "lat": 0.7, "gravity": 0.8, "bouguer": 0.6, "tide": 0.1}.items():
        assert max(abs(v.machine - v.port) / v.bound for v in values if v.quantity == quantity) > share


def test_the_surveys_reach_the_corners():
    surveys = [random_survey(seed) for seed in range(300)]
    anomalies = [reduction.reduce_survey(survey).bouguer[1] for survey in surveys]
    assert {survey.y[0] // 1e6 for survey in surveys} == set(range(1, 61))
    assert sum(s.date.year % 4 == 0 and s.date.month == 1 for s in surveys) > 20
    assert {s.date.month for s in surveys} == set(range(1, 13))
    assert min(s.height[1] for s in surveys) < 0 and max(s.height[1] for s in surveys) > 5000
    assert min(anomalies) < -300 and max(anomalies) > 50


def test_table_1_is_typed_as_recorded():
    assert list(keys(table_1())) == RECORDED[0]["keys"]


@pytest.mark.parametrize("rom", ["a03", "a04"])
def test_table_1_looks_and_sounds_as_on_the_firmware(program, rom):
    machine, shown = Machine(rom=rom), []
    machine.load(program.image)
    for line in keys(table_1()):
        machine.type(line)
        shown.append(machine.display.text)
    expect = RECORDED[0]["expect"]
    assert shown == expect["lcd"]
    assert [list(word) for word in machine.tape.words()] == expect["words"]
    assert len(machine.beeps) == len(expect["beeps"])


def test_a_value_mended_at_the_break_is_used_by_def_a():
    machine = Machine()
    machine.load(edition().image)
    *typed, _ = keys(replace(table_1(), height=[0, 87, 89, 156, 56, 0]))
    for line in [*typed, "H(2)=98", "<DEF>A"]:
        machine.type(line)
    assert machine.tape.rows()[-16:] == run_both(edition(), table_1()).tape[-16:]


@pytest.mark.parametrize(
    "change",
    [
        {"date": datetime.date(1900, 3, 1)},
        {"date": datetime.date(2100, 2, 28)},
        {"date": datetime.date(2000, 2, 29)},
        {"y": [20_500_000] * 6},  # on the central meridian
        {"time": [23.5, 23.9, 24.0, 25.25, 30.123456789, 49]},
        {"time": [13, 13, 13, 13, 13, 13 + 1 / 3600]},
        {"scale": 0.0971123456789, "g_start": 979844.15712345, "g_end": 979858.5951},  # the heading wraps
        {"scale": -0.09711, "height": [0, -0.01234567891, 1e-10, 0.123456789, 1 / 3, 0]},
        {"reading": table_1().reading * 1e8, "scale": 0.09711e-8},
        {"x": [0] * 6, "g_start": 978030, "g_end": 978030},
        {"x": [-3_300_000] * 6},
        {"x": [8_000_000] * 6, "g_start": 982800, "g_end": 982800},
    ],
    ids=lambda change: "-".join(change),
)
def test_odd_surveys(program, change):
    comparison = run_both(program, replace(table_1(), **change))
    assert (comparison.stop, comparison.failures, comparison.beyond_bound) == (None, [], [])


def test_a_boundary_case_has_both_unrounded_values():
    comparisons = [run_both(edition(), on_a_step(offset)) for offset in (-1e-6, 1e-6)]
    assert all(comparison.agree for comparison in comparisons)
    ((value,),) = [row.values for comparison in comparisons for row in comparison.boundary_cases]
    assert value[:2] == (1, "free_air")
    assert (value.machine < 4.915) != (value.port < 4.915)
    assert abs(value.machine - value.port) < value.bound < 1.5e-4


def test_a_flip_just_past_the_bound_is_a_failure():
    faulty = with_fault(edition(), b"GN+FA", b"GN+FA+.0003")
    comparison = run_both(faulty, on_a_step(-1e-4))
    assert [row.machine[:10] for row in comparison.failures] == ["GF=   4.92"]


def test_a_wrong_digit_is_a_failure_even_when_the_values_agree():
    comparison = run_both(with_fault(edition(), b"*.005;", b"*.015;"), on_a_step(1e-3))
    assert len(comparison.failures) == 4 and not comparison.beyond_bound


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (b".3086", b".3085"),
        (b"1.15*", b"1.16*"),
        (b"6378245", b"6378137"),
        (b"+DY+59", b"+DY+60"),
        (b"20000", b"21000"),
    ],
)
def test_a_fault_in_the_basic_shows_on_the_tape(right, wrong):
    faulty = with_fault(edition(), right, wrong)
    assert any(run_both(faulty, random_survey(seed, 6)).failures for seed in range(10))


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (b"6378245", b"6378246"),
        (b"165.17", b"165.18"),
        (b"-.0005*", b"-.0004*"),
        (b".02095", b".02096"),
        (b"9*V*T", b"8*V*T"),
    ],
)
def test_a_last_digit_in_the_basic_shows_in_the_unrounded_values(right, wrong):
    faulty = with_fault(edition(), right, wrong)
    assert any(run_both(faulty, random_survey(seed)).beyond_bound for seed in range(20))


@pytest.mark.parametrize(
    ("module", "name", "wrong"),
    [
        (tide, "ELASTIC_FACTOR", 1.16),
        (tide, "BEIJING", 7),
        (projection, "FALSE_EASTING", 500_010),
        (tape, "CENTURY", 0),
    ],
)
def test_a_fault_in_the_port_shows_on_the_tape(monkeypatch, module, name, wrong):
    monkeypatch.setattr(module, name, wrong)
    assert any(run_both(edition(), random_survey(seed, 6)).failures for seed in range(10))


def test_the_other_coefficients_are_told_apart():
    assert run_both(edition()._replace(coefficients=LISTING), table_1()).beyond_bound


def test_a_lost_row_is_a_failure():
    assert not run_both(with_fault(edition(), b"USING :LPRINT TAB 3;I", b"USING "), table_1()).agree


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        (b"STOP ", b"GOTO 160", "limit"),
        (b"STOP ", b"INPUT A", "CONT was to be"),
        (b"WAIT 0", b"WAIT ", "display shows"),
    ],
)
def test_a_program_that_misbehaves_is_stopped(right, wrong, message):
    machine, faulty = Machine(max_steps=2000), with_fault(edition(), right, wrong)
    stop = operate(machine, faulty, table_1())
    assert isinstance(stop, Halt) and message in str(stop)
    assert not Comparison(machine, faulty, table_1(), stop).agree


@pytest.mark.parametrize("date", [datetime.date(1900, 2, 28), datetime.date(2100, 3, 1)])
def test_dates_outside_the_calendar_are_refused(date):
    with pytest.raises(InputError, match="calendar runs from 1900-03-01 to 2100-02-28"):
        run_both(edition(), replace(table_1(), date=date))


def test_capacity_is_exact(program):
    most = capacity(program, "8K")
    assert most >= 50
    assert run_both(program, random_survey(1, most)).agree
    assert run_both(program, random_survey(1, most + 1)).stop.number == 10


def test_every_line_of_the_edition_can_be_typed():
    assert max(len(b"%d" % number + spell(tokens)) for number, tokens in lines_of(edition().image)) < 80
