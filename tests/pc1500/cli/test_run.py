import io
import json
import signal
import subprocess
import sys

import pytest


@pytest.fixture
def run(cli, tmp_path):
    def run(program, *options, keys=None):
        (tmp_path / "program.bas").write_text(program)
        (tmp_path / "keys.txt").write_text(keys or "")
        return cli("run", tmp_path / "program.bas", "--keys", tmp_path / "keys.txt", *options)

    return run


def test_the_tape_goes_to_stdout_and_the_display_to_stderr(run):
    assert run('10 LPRINT "TAPE":PRINT "GLASS"') == (0, "TAPE\n", "GLASS\n")


@pytest.mark.parametrize("keys", ["2\nCONT\n", "\n2\nCONT\n", "RUN\r\n\r\n2\r\nCONT"])
def test_keys_answer_input_and_a_break_with_or_without_enter_for_print(run, keys):
    assert run('10 PRINT "HI":INPUT A:STOP :LPRINT "A=";A', keys=keys)[:2] == (0, "A= 2\n")


def test_lower_case_is_kept_only_in_strings(run):
    assert run("10 INPUT A,B$:STOP :LPRINT B$;A", keys="1e3\nyes\ncont\n")[:2] == (0, "yes 1000\n")


def test_keys_come_from_standard_input(cli, tmp_path, monkeypatch):
    (tmp_path / "p.bas").write_text("10 INPUT A$:LPRINT A$")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("π\n".encode())))
    assert cli("run", tmp_path / "p.bas")[:2] == (0, "π\n")


def test_an_error_gives_the_message_the_cause_and_a_caret(run):
    status, tape, messages = run('10 LPRINT "KEPT"\n20 A=1:B=2+*3')
    message, cause, line, caret, hint, _ = messages.splitlines()
    assert (status, tape, message) == (1, "KEPT\n", "ERROR 1 IN 20")
    assert cause.strip() and "* cannot stand here" in hint
    assert line[caret.index("^")] == "*"


def test_a_bad_answer_names_its_line_of_keys(run):
    status, _, messages = run("10 INPUT A,B", keys="1\n2+\n")
    assert status == 1
    assert "keys.txt:2" in messages


def test_running_out_of_keys_names_the_prompt_and_keeps_the_tape(run):
    status, tape, messages = run('10 LPRINT "KEPT":INPUT "N=";N')
    assert (status, tape) == (2, "KEPT\n")
    assert "'N='" in messages
    assert "line 10" in messages


@pytest.mark.parametrize(
    ("program", "option"),
    [
        ("20 GOTO 20", "--max-steps"),
        ("20 PRINT 1:GOTO 20", "--max-steps"),
        ("20 LF 1:GOTO 20", "--max-paper"),
    ],
)
def test_limits_keep_the_tape_and_its_picture(run, tmp_path, program, option):
    status, tape, messages = run(f'10 LPRINT "KEPT"\n{program}', option, 100, "--svg", tmp_path / "t.svg")
    assert (status, tape) == (1, "KEPT\n")
    assert "STOPPED IN 20" in messages
    assert (tmp_path / "t.svg").stat().st_size


def test_expect_decides_the_exit_status(run, tmp_path):
    (tmp_path / "tape.txt").write_text("A\n")
    assert run('10 LPRINT "A"', "--expect", tmp_path / "tape.txt")[0] == 0
    assert run('10 LPRINT "B"', "--expect", tmp_path / "tape.txt")[0] == 1


def test_start_inkey_and_wav(run, tmp_path):
    program = '10 END\n20 "A"LPRINT INKEY$ +INKEY$ :BEEP 1'
    assert run(program, "--start", "<DEF>A", "--inkey", "OK", "--wav", tmp_path / "b.wav")[:2] == (0, "OK\n")
    assert (tmp_path / "b.wav").read_bytes().startswith(b"RIFF")


def test_a_picture_never_replaces_the_program(run, tmp_path):
    assert run("10 END", "--svg", tmp_path / "program.bas")[0] == 2
    assert (tmp_path / "program.bas").read_text() == "10 END"


def test_a_program_too_long_names_a_module(run):
    program = "".join(f"{number} REM {'X' * 60}\n" for number in range(1, 40))
    status, _, messages = run(program, "--memory", "2K")
    assert status == 2
    assert "--memory 4K" in messages


def test_control_codes_do_not_reach_the_terminal(run):
    _, tape, messages = run('10 LPRINT CHR$ 27+"X":GOTO "[1B]X"')
    assert "ERROR 11" in messages
    assert "\x1b" not in tape + messages


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to a process")
def test_ctrl_c_is_break(tmp_path):
    (tmp_path / "p.bas").write_text('10 LPRINT "KEPT":WAIT 0:PRINT "GO"\n20 GOTO 20')
    command = [sys.executable, "-m", "pc1500", "run", tmp_path / "p.bas", "--max-steps", "999999999"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        assert process.stderr.readline() == "GO\n"
        process.send_signal(signal.SIGINT)
        tape, messages = process.communicate(timeout=60)
    assert (process.returncode, tape) == (130, "KEPT\n")
    assert messages.startswith("BREAK IN ")


def test_replay_prints_a_record_and_names_a_bad_line(cli, tmp_path):
    (tmp_path / "cases.jsonl").write_text('{"id": 7, "keys": ["1+1"]}\n{"id": 8, "keys": "RUN"}\n')
    status, records, messages = cli("replay", tmp_path / "cases.jsonl")
    assert json.loads(records)["shown"] == ["2".rjust(26)]
    assert status == 2
    assert "cases.jsonl:2" in messages


def test_the_transcript_shows_what_was_typed(run):
    assert run('10 INPUT "N=";N:PRINT "OK"', "--transcript", keys="2\n")[2] == "> RUN\nN=2\nOK\n"
