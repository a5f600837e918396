import subprocess
import sys

LISTING = '10 INPUT "R=";R:PRINT "AREA";PI *R^2\n20 LPRINT 1/R:END\n30 "A"PRINT "KEY"\n'


def alone(port, keys, *arguments):
    command = [sys.executable, "-X", "importtime", port, *arguments]
    result = subprocess.run(command, input=keys, capture_output=True, text=True)
    rows = result.stderr.splitlines()
    modules = {row.rpartition("|")[2].strip() for row in rows if row.startswith("import time:")}
    return result.returncode, result.stdout, rows[-1], modules


def test_a_port_runs_alone_without_the_interpreter(cli, tmp_path):
    listing, port, picture = tmp_path / "area.bas", tmp_path / "area.py", tmp_path / "tape.svg"
    listing.write_text(LISTING)
    assert cli("port", listing, "-o", port) == (
        0,
        f"Wrote {port}: 2 functions, none with a dispatch loop.\n",
        "",
    )
    assert cli("port", listing)[1] == port.read_text()
    status, out, _, modules = alone(port, "2\nDEF A\n", "--tape", picture)
    assert status == 0 and out.startswith("R=2\nAREA 12.56637061\n               0.5\n") and "\nKEY\n" in out
    assert picture.read_text().startswith("<svg") and "pc1500.port.runtime" in modules
    assert not {name.partition(".")[0] for name in modules} & {"basic", "lark", "numpy", "decimal"}
    status, _, message, _ = alone(port, "0\n")
    assert status == 1 and message.startswith("ERROR 38 IN 20: ")
    assert alone(port, "")[::2] == (1, "the program waits for more input")


def test_a_study_gives_its_errata_starts_and_notes(cli, tmp_path):
    (tmp_path / "a.bas").write_text("10 PRINT 1\n20 PRINT 3\n30 POKE 5,6\n")
    (study := tmp_path / "a.toml").write_text(
        'listing = "a.bas"\n[[run]]\nstart = "RUN 20"\nvalues = ["2"]\n'
        '[[part]]\nlines = "20-30"\ntitle = "Second half"\n'
        '[[erratum]]\nline = 20\nscanned = "3"\nrestored = "2"\nevidence = "the table"\n'
    )
    status, out, err = cli("port", study)
    assert status == 0 and "show(2)  # 20" in out and "run(main, {20: second_half})" in out
    assert "line 30: POKE is not ported" in err


def test_the_1984_listing_needs_no_dispatch_loop_and_agrees_on_table_1(cli, paper, tmp_path):
    port = tmp_path / "gravity.py"
    status, out, err = cli("port", "ma1984/study.toml", "--listing", paper, "-o", port)
    assert (
        (status, err) == (0, "") and "none with a dispatch loop" in out and "skip_to" not in port.read_text()
    )
    assert cli("compare", "ma1984/study.toml", port, "--listing", paper)[0] == 0


def test_bad_input_is_refused(cli, tmp_path):
    (listing := tmp_path / "a.bas").write_text(LISTING)
    for arguments in ["-o", listing], ["--start", "25"], ["--listing", listing]:
        status, out, err = cli("port", listing, *arguments)
        assert (status, out) == (2, "") and err.startswith("pc1500: ")
    assert listing.read_text() == LISTING
