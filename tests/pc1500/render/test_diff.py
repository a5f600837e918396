import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500.render import diff
from pc1500.render.diff import Difference, differences, read_tape, report

ROWS = ["    1", "Gg= 979849.281", "GF=   4.92", "    2", "Gg= 979847.247"]


def test_equal_tapes():
    assert differences(ROWS, [row + "  " for row in ROWS]) == []
    assert report(ROWS, ROWS) == "The tapes agree: 5 rows."


def test_a_changed_digit_gets_a_caret():
    assert report(ROWS, [row.replace("4.92", "4.93") for row in ROWS]).splitlines() == [
        "row 3",
        "  expected |GF=   4.92",
        "  got      |GF=   4.93",
        "                     ^",
        "The tapes differ in 1 row (5 expected, 5 got).",
    ]


def test_without_spacing_the_caret_ignores_blanks():
    assert report(["GF=4.82"], ["GF=   4.92"], spacing=False).splitlines()[3] == "                    ^"


def test_a_lost_row_does_not_shift_the_rest():
    assert differences(ROWS, ROWS[1:]) == [Difference(1, "    1", None, None)]
    assert differences(ROWS, [*ROWS[1:], "END"]) == [
        Difference(1, "    1", None, None),
        Difference(None, None, 5, "END"),
    ]
    assert "row 1 is missing" in report(ROWS, ROWS[1:])
    assert "row 1 is extra" in report(ROWS[1:], ROWS)


@given(*[st.lists(st.sampled_from("abc"), max_size=12)] * 2)
def test_what_is_not_reported_is_alike(expected, got):
    found = differences(expected, got)
    left = [row for n, row in enumerate(expected, 1) if n not in {d.expected_row for d in found}]
    assert left == [row for n, row in enumerate(got, 1) if n not in {d.got_row for d in found}]
    assert all(d.expected != d.got for d in found)


def test_long_tapes_are_compared_row_by_row_and_reported_in_brief():
    expected = [str(n) for n in range(10_000)]
    got = [row + "!" * (int(row) % 100 == 0) for row in expected]
    assert len(differences(expected, got)) == 100
    assert report(expected, got).count("expected |") == diff.MOST_REPORTED


def test_rows_cannot_steer_the_terminal():
    assert "\x1b" not in report(["\x1b[2J"], ["A"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_tapes_as_editors_save_them(tmp_path, encoding):
    (tmp_path / "tape").write_bytes(" \r\n\r\n".join(ROWS).encode(encoding))
    assert read_tape(tmp_path / "tape") == ROWS


def test_the_command(cli, tmp_path):
    a, b = tmp_path / "a", tmp_path / "b"
    a.write_text("GF=   4.92\n")
    b.write_text("GF=4.92\n")
    assert cli("diff", a, a)[:2] == (0, "The tapes agree: 1 row.\n")
    assert cli("diff", a, b)[0] == 1
    assert cli("diff", a, b, "--ignore-spacing")[0] == 0
    status, _, error = cli("diff", a, tmp_path / "absent")
    assert status == 2 and "absent: cannot be read" in error
    b.write_bytes(b"1\n" * diff.LIMIT)
    status, _, error = cli("diff", a, b)
    assert status == 2 and "larger than the limit" in error


def test_needs_no_numpy():
    code = "import sys, pc1500.tapediff; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_picture_of_a_tape_is_sent_to_read(cli, tmp_path):
    cli("run", "programs/examples/four_pens.bas", "--png", picture := tmp_path / "t.png")
    status, _, error = cli("diff", picture, picture)
    assert status == 2 and "read --tape" in error
