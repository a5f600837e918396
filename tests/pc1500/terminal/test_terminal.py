import random
import re

import pytest

from pc1500 import Machine, State
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace
from pc1500.terminal.keys import split_keys
from pc1500.terminal.live_keys import LiveKeys
from pc1500.terminal.paper import Paper
from pc1500.terminal.screen import braille, half_blocks
from pc1500.terminal.session import Session

UP, LEFT, F2, BREAK, QUIT = "\x1b[A", "\x1b[D", "\x1bOQ", "\x03", "\x04"


class Desk(Session):
    """A session at full speed, with no terminal."""

    def __init__(self, *program):
        machine = Machine()
        machine.enter(program)
        super().__init__(machine)

    def send(self, text):
        self.advance(split_keys(text))
        for _ in range(5):
            self.advance([])
        return self.view()

    def view(self, width=80, height=24):
        return re.sub(r"\x1b\[\d*m", "", "\n".join(self.picture(width, height)[0]))


def test_the_calculator_and_its_history():
    desk = Desk()
    assert "\n0.5 " in desk.send("sin 30\r")
    assert "\n1 " in desk.send(f"{UP}{LEFT}\x7f9\r")
    assert "division by zero" in desk.send("1/0\r")


def test_a_program_is_typed_listed_edited_and_run():
    desk = Desk()
    assert "only in PRO mode" in desk.send('10 lprint "Hi"\r')
    assert '20 LPRINT "Hi";A$ ' in desk.send('\t10 input a$\r20 lprint "Hi";a$\rlist\r')
    desk.send('/edit 20\r;"!"\r\trun\ryes\rrun\rBob\r')
    assert desk.machine.tape.rows() == ["HiYES!", "HiBob!"]


def test_a_long_line_is_stored_whole_or_refused():
    desk = Desk()
    assert "at most 79" in desk.send("1+" * 50 + "1\r")
    desk.send("\t10 lprint " + "1+" * 50 + "1\r\trun\r")
    assert desk.machine.tape.text().strip() == "51"


def test_break_and_cont():
    desk = Desk("10 A=A+1:IF B=0 GOTO 10", "20 LPRINT B")
    assert "BUSY" in desk.send("run\r")
    assert "BREAK IN 10" in desk.send("ahead" + BREAK)
    desk.send("b=7\rcont\r")
    assert desk.machine.tape.text().strip() == "7"


def test_an_error_in_an_answer_asks_again():
    desk = Desk('10 INPUT "N=";N:LPRINT N')
    assert desk.send("run\r1/0\r").endswith("\nN=")
    desk.send("4\r")
    assert desk.machine.tape.text().strip() == "4"


def test_def_keys():
    desk = Desk('10 "A":AREAD X:LPRINT X*2')
    desk.send(f"21\x1ba4{F2}a")
    assert desk.machine.tape.text().split() == ["42", "8"]
    assert desk.send("\x1bw").endswith("> PRINT ")
    assert "\n9 " in desk.send("9\r")


def test_nothing_is_lost_without_a_second_asking(tmp_path):
    desk, path = Desk(), tmp_path / "my program.bas"
    path.write_text("10 END\n")
    assert "not saved" in desk.send(f"\t10 beep 1\r{QUIT}") and not desk.commands.is_over
    desk.send(f"/save {path}\r")
    assert path.read_text() == "10 END\n"
    desk.send(f"{UP}\r")
    assert path.read_text() == "10 BEEP 1\n"
    desk.send(f"new\r/load {path}\r")
    assert desk.machine.image
    desk.send(QUIT)
    assert desk.commands.is_over


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("/load /no/such", "cannot be read"),
        ("/load /", "not an ordinary file"),
        ("/save", "name a file"),
        ("/edit 5", "no line 5"),
        ("/nonsense", "no command"),
        ("/help dms", "D.MMSS"),
        ("help", "/save FILE"),
        ("/check", "there is no line 99"),
        ("é", "no character"),
        ("call &C001", "STOPPED: machine code"),
    ],
)
def test_commands_answer_in_words(line, words):
    assert words in Desk("10 GOTO 99").send(line + "\r")


@pytest.mark.parametrize(("name", "start"), [("p", b"10 BEEP"), ("p.img", b"\0\x0a"), ("p.WAV", b"RIFF")])
def test_a_program_is_saved_in_the_form_that_its_name_asks_for(tmp_path, name, start):
    Desk("10 BEEP 1").send(f"/save {tmp_path / name}\r")
    assert (tmp_path / name).read_bytes().startswith(start)
    assert "10 BEEP 1" in Desk().send(f"/load {tmp_path / name}\r/list\r")


def test_the_tape_is_saved(tmp_path):
    Desk().send(f'lprint "A"\r/tape {tmp_path}/t.txt\r/tape {tmp_path}/t.svg\r')
    assert (tmp_path / "t.txt").read_text() == "A\n" and "<svg" in (tmp_path / "t.svg").read_text()


def test_any_keys_at_any_size():
    desk, seeded = Desk('10 LPRINT "TAPE":GPRINT 1;2;4'), random.Random(3)
    desk.send("run\r")
    keys = [
        *'12+a"\r\r\t\x7f\x1b\x17 ',
        BREAK,
        UP,
        LEFT,
        F2,
        "\x1b[5~",
        "\x1b[6~",
        "\x1bOP",
        "\x1b[99~",
        "\x9b",
    ]
    for _ in range(150):
        desk.advance(split_keys("".join(seeded.choices(keys, k=4))))
        width, height = seeded.choice([1, 2, 20, 40, 76, 80, 158]), seeded.choice([1, 3, 8, 12, 24])
        rows = desk.view(width, height).split("\n")
        assert len(rows) == height and all(len(row) <= width and row.isprintable() for row in rows)


def test_dots():
    assert braille(bytes([0x7F, 0x01])) == ["⡏", "⠇"]
    assert half_blocks(bytes([0x7F, 0x02])) == ["█▄", "█ ", "█ ", "▀ "]


def test_the_paper_shows_text_and_drawing_in_their_pens():
    machine = Machine()
    machine.enter(['10 LPRINT "AB":LPRINT 5:LF 3:GRAPH:LINE (0,0)-(11,0),0,3'])
    machine.type("RUN")
    rows = Paper(machine.tape).rows(20)
    assert ["".join(c for c, _ in row).rstrip() for row in rows[:2]] == ["AB", " " * 17 + "5"]
    assert rows[-1][:3] == [("⠉", 3), ("⠉", 3), (" ", 0)]


def play(program, is_real_speed, presses):
    """Run by a clock that moves only while the machine waits for it. `presses` are (second, key)."""
    machine, clock, presses = Machine(), [0.0], list(presses)
    machine.enter(program)
    operator, live = (
        Operator(machine, pace=Pace(machine, is_real_speed, lambda: clock[0])),
        LiveKeys(machine),
    )
    operator.type("RUN")
    while machine.state is State.RUNNING:
        clock[0] += operator.advance() + 1e-6
        while presses and presses[0][0] <= clock[0]:
            live.keys.append(presses.pop(0)[1])
    return machine, clock[0]


def test_real_speed_follows_the_estimate_and_full_speed_does_not_wait():
    program = ['10 FOR I=1 TO 5:PAUSE "A":NEXT I']
    machine, seconds = play(program, True, [])
    assert seconds == pytest.approx(machine.seconds, rel=0.01) and seconds > 4
    assert play(program, False, [])[1] < 0.01


@pytest.mark.parametrize("is_real_speed", [False, True])
def test_inkey_sees_each_tap_once_and_a_held_key_as_held(is_real_speed):
    program = [
        '10 A$=INKEY$:IF A$="" GOTO 10',
        "20 B$=B$+A$",
        '30 IF INKEY$<>"" GOTO 30',
        "40 IF ASC A$<>11 GOTO 10",
    ]
    held = [(1 + index / 30, "c") for index in range(30)]
    machine, _ = play(program, is_real_speed, [(0.1, "a"), (0.1, "b"), *held, (3, "c"), (4, "up")])
    assert machine.evaluate("B$") == b"ABCC\x0b"


def test_the_function_keys_are_set_in_reserve_mode_and_pressed_with_alt():
    desk = Desk()
    assert "RESERVE" in desk.send("\x1b[Z\x1b1sin\r")
    desk.send("\x1b1")
    assert desk.editor.text == "<F1>SIN"
    assert "F1:SIN 30@" in desk.send(" 30@\r")
    desk.send("\t2*\x1b1")
    assert desk.machine.display.text.strip() == "1"


def test_f1_is_help_at_the_prompt_and_a_key_for_a_program_that_reads_them():
    for sent, code in (("\x1bOP", 17), (F2, 18), ("\x1bOR", 19), ("\x1b[17~", 22), ("\x1b4", 20)):
        desk = Desk("10 K=ASC INKEY$ :IF K=0GOTO 10")
        assert "Ctrl-C      BREAK" not in desk.send("RUN\r" + sent)
        assert desk.machine["K"] == code
    assert "Ctrl-C      BREAK" in Desk().send("\x1bOP")
