"""`pc1500.run`."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import count

import numpy as np
import pytest

from pc1500 import BasicError, Halt, InputError, run

ASK = '10 INPUT "N=";N\n20 PRINT N:LPRINT N'


def test_it_does_what_the_command_does_and_prints_nothing(tmp_path, cli, capsys):
    path = tmp_path / "a.bas"
    path.write_text('10:input "n=";n,a$\r\n20:print n*2:lprint a$;"[5D]";√n\r\n', "utf-8")
    (tmp_path / "keys").write_text("1.6e1\nAnna\n")
    _, tape, _ = cli("run", path, "--keys", tmp_path / "keys")
    for program, keys in [
        (path, tmp_path / "keys"),
        (path.read_text("utf-8"), [16, "Anna"]),
        (path.read_bytes(), "16\nAnna"),
    ]:
        machine = run(program, keys)
        assert (machine.tape.text(), machine.printed) == (tape, ["32"])
    assert tape == "Annaπ 4\n"
    assert capsys.readouterr() == ("", "")


def test_a_listing_may_be_indented_and_run_in_a_thread():
    listing = """
        10 FOR I=1 TO 3
        20   S=S+I
        100 NEXT I
    """
    with ThreadPoolExecutor() as pool:
        assert pool.submit(run, listing).result()["S"] == 6


@pytest.mark.parametrize(
    ("key", "value"),
    [
        (1.5e-7, 1.5e-7),
        (-2.5e30, -2.5e30),
        (12345678999, 12345679000),
        (Decimal("1E-99"), 1e-99),
        (Fraction(-2, 3), -0.6666666667),
        (np.float32(0.1), 0.1),
        (np.int64(7), 7),
        ("sqr 4", 2),
    ],
)
def test_the_machine_gets_the_value_of_a_key(key, value):
    assert run(ASK, [key])["N"] == run(ASK, key)["N"] == value


def test_a_long_whole_number_reaches_a_string_whole():
    assert run("10 INPUT A$", np.array([12345678901234]))["A$"] == "12345678901234"


def test_commands_may_follow_a_stop_or_the_end():
    machine = run('10 "A" INPUT N:STOP:LPRINT N+K', [1, "k=10", "cont", "<DEF>A", 2, "CONT"])
    assert machine.tape.text().split() == ["11", "12"]


def test_options():
    machine = run("10 END\n20 A$=INKEY$:M=MEM", start="run 20", inkey="Q", memory="2K")
    assert machine["A$"] == "Q"
    assert 1800 < machine["M"] < 1850


def test_an_error_is_explained_and_keeps_the_machine():
    with pytest.raises(BasicError) as caught:
        run("10 LPRINT 5:A=1\n20 IF A=1 THEN B=2")
    error = caught.value
    assert (error.number, error.line, str(error.machine.error)) == (19, 20, "ERROR 19 IN 20")
    assert all(part in str(error) for part in ("ERROR 19 IN 20", "20:IF A=1", "^", "LET"))
    assert error.machine.tape.text().split() == ["5"]


@pytest.mark.parametrize(
    ("program", "keys", "kind", "words"),
    [
        (ASK, [], InputError, "no line is left for 'N='"),
        (ASK, [1, 2], InputError, "keys:2: '2' is never asked for: the program has ended"),
        (ASK, ["1", "yes"], InputError, "'yes' is never asked for"),
        ("10 STOP:INPUT A", [1], InputError, "has stopped in line 10"),
        ("10 GOTO 10", [], Halt, "IN 10: the limit of 100 "),
    ],
)
def test_a_run_that_is_not_completed_raises(program, keys, kind, words):
    with pytest.raises(kind, match=words) as caught:
        run(program, keys, max_steps=100)
    assert caught.value.machine.image


@pytest.mark.parametrize(
    ("program", "keys", "kind", "words"),
    [
        (ASK, [1, float("nan")], ValueError, "keys:2: the machine has no number nan"),
        (ASK, [None], TypeError, "keys:1"),
        (ASK, {"N": 1}, TypeError, "as a list"),
        (ASK, count(), InputError, "limit"),
        ([ASK], [], TypeError, "not list"),
        (__file__, [], InputError, "give Path"),
        ("".join(f"{line} REM {'X' * 60}\n" for line in range(1, 200)), [], InputError, 'memory="16K"'),
    ],
    ids=range(7),
)
def test_bad_arguments(program, keys, kind, words):
    with pytest.raises(kind, match=words):
        run(program, keys)


def test_what_was_assumed_about_a_listing_is_a_warning():
    with pytest.warns(UserWarning, match="skipped as a description"):
        run("A=5\n10 LPRINT A")
