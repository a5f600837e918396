"""Real processes, with streams that are redirected, closed or full, and with signals."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from pc1500 import cli as command_line
from pc1500.files import signals

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")
needs_full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
COMMAND = [sys.executable, "-m", "pc1500"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.bas").write_text('10 LPRINT "π":PRINT 2:FOR I=1 TO 3000:NEXT I:LPRINT "LAST"', "utf-8")


def shell(line, **environment):
    command = ["sh", "-c", f'exec "$@" {line}', "sh", *COMMAND]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, env=os.environ | environment
    )
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def is_whole(picture, cli):
    cli("run", "p.bas", "--keys", os.devnull, "--svg", "whole.svg")
    return Path(picture).read_bytes() == Path("whole.svg").read_bytes()


@pytest.mark.parametrize("redirection", [">&-", pytest.param(">/dev/full", marks=needs_full)])
@pytest.mark.parametrize("line", ["--version", "check p.bas", "convert p.bas -"])
def test_a_failed_output_is_reported_once(line, redirection):
    status, _, error = shell(f"{line} {redirection}")
    assert (status, error.count("\n")) == (2, 1)
    assert error.startswith("pc1500: standard output: cannot be written: ")


@pytest.mark.parametrize("redirection", [">&-", "2>&-", pytest.param(">/dev/full 2>&1", marks=needs_full)])
def test_the_picture_is_whole_when_a_stream_fails(redirection, cli):
    status, out, _ = shell(f"run p.bas --svg p.svg {redirection}")
    assert (status, out) == (2, "π\nLAST\n" if redirection == "2>&-" else "")
    assert is_whole("p.svg", cli)


def test_the_picture_is_whole_when_the_reader_leaves(cli):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "run", "p.bas", "--svg", "p.svg"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 141
    assert is_whole("p.svg", cli)


def test_dev_stdout_follows_the_tape_in_a_log():
    Path("log").write_text("old\n")
    assert shell("run p.bas --svg /dev/stdout >> log")[0] == 0
    assert Path("log").read_text("utf-8").startswith("old\nπ\nLAST\n<svg")


def test_a_redirected_tape_is_utf8_in_any_locale():
    assert shell("run p.bas > tape", PYTHONIOENCODING="cp1252")[0] == 0
    assert Path("tape").read_text("utf-8") == "π\nLAST\n"
    assert shell("run p.bas --expect tape", PYTHONIOENCODING="cp1252")[0] == 0


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_keeps_the_tape_and_the_picture(name):
    Path("p.bas").write_text('10 LPRINT "KEPT":PRINT 1\n20 GOTO 20')
    command = [*COMMAND, "run", "p.bas", "--svg", "p.svg", "--max-steps", "999999999"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    number = getattr(signal, name)
    with subprocess.Popen(
        command, **pipes, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    ) as process:
        process.stderr.readline()
        process.send_signal(number)
        out, error = process.communicate(timeout=60)
    assert (process.returncode, out) == (128 + number, b"KEPT\n")
    assert b"Traceback" not in error
    assert "</svg>" in Path("p.svg").read_text("utf-8")


def test_a_second_signal_does_not_cut_the_saving_short(monkeypatch, cli):
    def work(argv):
        try:
            signal.raise_signal(signal.SIGTERM)
        except KeyboardInterrupt:  # as the web server swallows it
            signal.raise_signal(signal.SIGTERM)
            print("saved")
        return 0

    monkeypatch.setattr(command_line, "_dispatch", work)
    assert cli() == (143, "saved\n", "")
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_deferred_signals_are_noted_but_an_ignored_one_is_not():
    usual = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with signals.deferred() as numbers:
        for number in (signal.SIGTERM, signal.SIGHUP):
            signal.raise_signal(number)
    assert (numbers, signal.signal(signal.SIGHUP, usual)) == ([signal.SIGTERM], signal.SIG_IGN)


def test_deferring_is_harmless_in_another_thread():
    results = []

    def work():
        with signals.deferred() as numbers:
            results.append(numbers)

    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    assert results == [[]]
