"""The options that set a machine up, and the notes that come before a run."""

import subprocess
import sys

import pytest

from pc1500.cli import main


@pytest.fixture
def command(tmp_path, capsys):
    def run(listing, *options):
        (tmp_path / "p.bas").write_text(listing)
        (tmp_path / "keys").write_text("")
        try:
            status = main(["run", str(tmp_path / "p.bas"), "--keys", str(tmp_path / "keys"), *options])
        except SystemExit as refusal:
            status = refusal.code
        out, err = capsys.readouterr()
        return status, out.strip(), err

    return run


@pytest.mark.parametrize("address", ["&3C00", "0x3c00", "15360"])
def test_new_moves_the_program(command, address):
    assert command("10 LPRINT PEEK &7865", "--new", address) == (0, "60", "")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--new", "&2000"], "ERROR 25: with this memory, a program can begin from &38C5 to &5FFF"),
        (["--new", "&5FFE"], "it would fit at a lower address"),
        (["--new", "3C00"], "not an address"),
        (["--rom", "a03", "--model", "PC-1500A"], "always has --rom a04"),
        (["--rate", "48000"], "--cassette"),
        (["-w"], "needs --expect"),
    ],
)
def test_what_cannot_be_is_refused(command, options, cause):
    status, _, err = command("10 END", *options)
    assert (status, cause in err) == (2, True)


def test_the_pc1500a_has_more_memory_and_the_later_rom(command):
    assert command("10 IF -1LPRINT STATUS 3", "--model", "pc1500a", "--memory", "2K") == (0, "22528", "")


def test_a_tape_can_be_expected_whatever_its_spacing(command, tmp_path):
    (tmp_path / "tape").write_text("A=1\n")
    expect = ["--expect", str(tmp_path / "tape")]
    assert [command('10 LPRINT "A=";1', *expect, *more)[0] for more in ([], ["-w"])] == [1, 0]


@pytest.mark.parametrize(
    ("statement", "doubt"),
    [
        ("A=B MOD 3", "there is no MOD"),
        ("A=B DIV 2", "there is no DIV"),
        ("A=B XOR 1", "there is no XOR"),
        ("A=TRUE", "TRUE is read as a variable"),
        ("A=RND(1)", "RND 1 is always 1"),
        ("WHILE B=7", "there is no WHILE"),
        ("IF 1<B<5LET A=1", "this compares the 0 or 1"),
    ],
)
def test_a_habit_that_raises_no_error_gets_a_note(command, statement, doubt):
    status, _, err = command(f"10 B=7\n20 {statement}\n30 LPRINT A")
    assert (status, f"p.bas: line 20: {doubt}" in err) == (0, True)


def test_other_programs_are_not_checked(tmp_path):
    (tmp_path / "p.bas").write_text("10 MODE=1:SUM=MODE+RND 10:IF SUM<>0LPRINT SUM;X1")
    script = "import sys, pc1500.cli; pc1500.cli.main(['run', 'p.bas']); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, input=b"", capture_output=True)
    assert b"analysis.suspicion" in done.stdout
    assert b"analysis.habits" not in done.stdout
