"""`pc1500` as a process: on a pseudo-terminal, and off one."""

import os
import select
import signal
import subprocess
import sys
import time

import pytest

from pc1500.terminal import lines

termios = pytest.importorskip("termios")
COMMAND = [sys.executable, "-m", "pc1500"]


class Terminal:
    def __init__(self, *arguments, term="xterm"):
        self.keyboard, self.device = os.openpty()
        self.usual, self.seen = termios.tcgetattr(self.device), b""
        ends = dict.fromkeys(("stdin", "stdout", "stderr"), self.device)
        environment = os.environ | {"TERM": term, "PYTHONUTF8": "1"}
        self.process = subprocess.Popen([*COMMAND, *map(str, arguments)], env=environment, **ends)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)
        os.close(self.device)

    def exchange(self, keys, awaited):
        os.write(self.keyboard, keys)
        deadline = time.monotonic() + 60
        while awaited not in self.seen:
            assert time.monotonic() < deadline, self.seen
            if select.select([self.keyboard], [], [], 1)[0]:
                self.seen += os.read(self.keyboard, 65536)
        self.seen = self.seen.partition(awaited)[2]

    def status(self):
        status = self.process.wait(60)
        assert termios.tcgetattr(self.device) == self.usual
        return status


def test_the_screen_is_given_back_with_the_tape():
    with Terminal() as terminal:
        terminal.exchange(b"", b"F1 help")
        terminal.exchange(b"lprint 6*7\r", b"42")
        terminal.exchange(b"\x04", b"\x1b[?1049l")
        terminal.exchange(b"", b"42")
        assert terminal.status() == 0


def test_the_terminal_is_restored_when_the_process_is_told_to_end():
    with Terminal() as terminal:
        terminal.exchange(b"", b"F1 help")
        terminal.process.terminate()
        terminal.exchange(b"", b"\x1b[?1049l")
        assert terminal.status() == 128 + signal.SIGTERM


def test_a_dumb_terminal_goes_line_by_line():
    with Terminal(term="dumb") as terminal:
        terminal.exchange(b"6*7\n", b"42")
        os.write(terminal.keyboard, b"\x04")
        assert terminal.status() == 0


def test_run_has_live_inkey(tmp_path):
    (path := tmp_path / "p.bas").write_text('10 PAUSE "GO"\n20 A$=INKEY$:IF A$="" GOTO 20\n30 LPRINT A$;A$')
    with Terminal("run", path) as terminal:
        terminal.exchange(b"", b"GO")
        terminal.exchange(b"k", b"KK")
        assert terminal.status() == 0


@pytest.fixture
def piped(cli, tmp_path, monkeypatch):
    def run(data, *arguments):
        (tmp_path / "keys").write_bytes(data)
        with open(tmp_path / "keys") as file:
            monkeypatch.setattr(sys, "stdin", file)
            return cli(*arguments)

    return run


def test_lines_from_a_pipe(piped):
    typed = '2+3\r\n/mode\r\n10 print 1:lprint "a":print 2\r\n/mode\r\nrun\r\n'
    assert piped(typed.encode("utf-16")) == (0, "5\n1\na\n2\n", "")
    status, out, error = piped(b"1/0\n7\n")
    assert (status, out) == (1, "7\n") and error.startswith("standard input:1: ERROR 38")
    assert piped(b"<MODE>\n10 INPUT A\n<MODE>\nRUN\n")[0] == 2
    assert piped(b"")[1].startswith("usage:")


@pytest.mark.parametrize("line", [b"10 GOTO 10", b"10 PRINT 1:GOTO 10"])
def test_an_endless_program_from_a_pipe_stops(piped, line):
    status, _, error = piped(b"/mode\n%b\n/mode\nRUN" % line, "--max-steps", 50)
    assert status == 1 and "limit" in error


def test_a_silent_pipe_is_not_waited_for(cli, monkeypatch):
    monkeypatch.setattr(lines, "PATIENCE", 0)
    reading, writing = os.pipe()
    with open(reading) as pipe, open(writing, "w"):
        monkeypatch.setattr(sys, "stdin", pipe)
        status, _, error = cli()
    assert status == 2 and "no line came" in error
