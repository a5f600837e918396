"""Stepping, breakpoints, real speed and what is on show, without a browser."""

import random

import pytest

from pc1500.machine import Machine
from pc1500.operator.debugger import Debugger
from pc1500.operator.pace import Pace
from pc1500.render.svg import to_svg
from tests.pc1500.web.client import Tab, upload

NESTED = """10 FOR I=1 TO 2:GOSUB 100:NEXT I
20 END
100 A$="X:Y":SU=SU+I
110 RETURN"""


def test_a_step_is_one_statement(client):
    tab, seen = Tab(client, NESTED), []
    for _ in range(6):
        tab.do("step")
        seen.append(tab.upcoming)
    assert [text for _, text in seen] == [
        "FOR I=1TO 2",
        "GOSUB 100",
        'A$="X:Y"',
        "SU=SU+I",
        "RETURN ",
        "NEXT I",
    ]
    assert tab.values == {"A$": '"X:Y"', "I": "1", "SU": "1"}


def test_step_over_passes_a_subroutine_but_not_a_breakpoint_in_it(client):
    tab = Tab(client, NESTED)
    for _ in range(3):
        tab.do("over")
    assert tab.upcoming == (10, "NEXT I")
    tab.breakpoints = [110]
    tab.do("over"), tab.do("over")
    assert tab.upcoming[0] == 110 and tab.report["stack"]["calls"] == [10]
    assert tab.report["stack"]["loops"] == [
        {"name": "I", "value": "2", "limit": "2", "step": "1", "line": 10}
    ]


def test_a_variable_can_be_changed_at_a_breakpoint(client):
    tab = Tab(client, NESTED)
    tab.breakpoints = [10, 100]
    assert tab.do("run")["at_breakpoint"] and tab.upcoming[0] == 10
    tab.do("continue"), tab.type("SU=40"), tab.type("CONT")
    assert (tab.upcoming[0], tab.values["SU"], tab.values["I"]) == (100, "41", "2")
    assert tab.do("continue")["state"] == "ready" and tab.values["SU"] == "43"


def test_a_breakpoint_straight_after_print_or_stop_is_met(client):
    tab = Tab(client, '10 PRINT "A"\n20 STOP\n30 A=1')
    tab.breakpoints = [20, 30]
    assert tab.do("run")["state"] == "paused"
    assert [tab.do("continue")["at_breakpoint"] for _ in range(4)] == [True, False, True, False]


def test_stepping_goes_on_after_input(client):
    tab = Tab(client, '10 INPUT "N=";N,M\n20 A=N*M')
    tab.do("step")
    assert tab.do("step")["entry"] == {"column": 0, "prompt": list(b"N=")} and tab.upcoming[0] == 10
    tab.type("6")
    assert tab.type("7")["state"] == "held" and tab.values["A"] == "0"
    assert tab.do("step")["state"] == "ready" and tab.values["A"] == "42"


def test_after_break_at_input_the_question_comes_next(client):
    tab = Tab(client, "10 INPUT N\n20 A=N")
    tab.do("run")
    assert tab.do("break")["state"] == "ready" and tab.upcoming == (10, "INPUT N")
    assert tab.do("continue")["state"] == "input"


def test_run_works_at_a_question_and_in_pro_mode(client):
    tab = Tab(client, "10 A=A+1:INPUT B$")
    tab.do("run"), tab.do("run"), tab.type("<MODE>"), tab.do("run")
    assert (tab.report["state"], tab.values) == ("input", {"A": "3", "B$": '""'})


def test_the_editor_follows_pro_mode(client):
    tab = Tab(client, "10 END")
    tab.type("<MODE>")
    assert tab.type("5 P.π")["source"] == "5 PRINT π\n10 END\n"
    assert "source" not in tab.do("look")


def test_real_speed_keeps_to_the_machines_own_time():
    machine, now, shown = Machine(), [0.0], []
    machine.enter(['10 WAIT 64:PRINT "A"', '20 PAUSE "B"', '30 BEEP 1,255,200:PRINT "C"'])
    machine.display.on_print = lambda: shown.append(now[0])
    debugger = Debugger(machine, pace=Pace(machine, is_real=True, now=lambda: now[0]))
    debugger.start()
    while debugger.state == "running":
        debugger.advance()
        now[0] += 0.02
    assert shown == pytest.approx([0, 1, 1 + 0.86 + 0.89], abs=0.15)
    assert now[0] == pytest.approx(machine.seconds, abs=0.05)


def test_at_full_speed_pauses_can_still_take_their_time():
    machine, now, shown = Machine(), [0.0], []
    machine.enter(['10 PAUSE "A":LPRINT "SLOW":WAIT 64:PRINT "B":WAIT 0:PRINT "C":PRINT "D"'])
    machine.display.on_print = lambda: shown.append(now[0])
    debugger = Debugger(machine, pace=Pace(machine, now=lambda: now[0]))
    debugger.keeps_pauses = True
    debugger.start()
    while debugger.state == "running":
        now[0] += debugger.advance()
    assert shown == pytest.approx([0, 0.9, 1.9, 1.9], abs=0.1)


def test_back_takes_back_ink_transcript_and_recordings_in_silence(client):
    tab = Tab(client, '10 BEEP 1:LPRINT "A":PAUSE "B":LPRINT "C":PRINT#"D";A')
    before = tab.do("run")
    assert [file["title"] for file in before["cassette"]] == ['data file "D"']
    assert tab.do("back")["cassette"] == [] and tab.report["tape"]["name"] == before["tape"]["name"]
    assert tab.do("back")["tape"]["rows"] == ["A"] and tab.report["tape"]["name"] != before["tape"]["name"]
    report = tab.do("back")
    assert report["transcript_from"] + len(report["transcript"]) == 1 and not report["beeps"]
    assert tab.upcoming == (10, 'PAUSE "B"')


def test_back_over_a_typed_answer_leaves_the_lesson_its_place(client, catalogue):
    tab = Tab(client, catalogue["edition"])
    for action in ["step"] * 40 + ["back"] * 25:
        tab.do(action, book=catalogue["book"])
    assert tab.do("continue")["comparison"]["agree"]


def test_each_person_has_other_dice_and_can_choose_the_machine(client):
    assert len({Tab(client, "10 RANDOM:PRINT RND 1E9").do("run")["text"] for _ in range(3)}) == 3
    tab = Tab(client, "10 IF -1 GOTO 30\n20 A=1/0\n30 END")
    assert "try rom a04, under Machine" in tab.do("run")["error"]["text"]
    assert not Tab(client, "10 IF -1 GOTO 30\n20 A=1/0\n30 END", rom="a04").do("run")["error"]


@pytest.mark.parametrize("wrong", [{"data": "xy"}, {"name": "41" * 17}, {"start": -1}, {"doubtful": [1]}])
def test_a_bad_recording_is_refused(client, wrong):
    recording = {"kind": 1, "name": "41", "data": "ff"} | wrong
    assert Tab(client).post("look", cassette=[recording]).status_code == 400
    assert client.post("/api/wav", json={"cassette": [recording]}).status_code == 400


def test_a_new_roll_outlasts_a_step_back_and_nothing_is_overprinted(client, monkeypatch):
    monkeypatch.setattr("pc1500.web.session.MOST_PAPER_MM", 30)
    tab = Tab(client, '10 LPRINT "HELLO":GOTO 10')
    assert tab.do("run")["out_of_paper"]
    report = tab.type('LPRINT "MORE"')
    assert report["halt"] and not report["tape"]["paths"]
    for action in ("tear", "back", "back", "step", "step", "step", "back"):
        assert not tab.do(action)["halt"]
    tab.rows.clear()
    assert tab.do("continue")["out_of_paper"] and len(tab.rows) > 3


def test_memory_adds_up_and_names_what_did_not_fit(client):
    tab = Tab(client, "10 XY=1:DIM A(9),B$(1,2)*5\n20 DIM C(255)", memory="2K")
    memory = tab.do("run")["memory"]
    assert memory["variables"] == [["B$()", 37], ["A()", 87], ["XY", 15]]
    assert memory["reserved"] + memory["program"] + memory["free"] + 37 + 87 + 15 == memory["size"] == 2048
    assert memory["refused"] == {"name": "C()", "bytes": 2055}
    assert int(tab.type("STATUS 3-STATUS 2")["text"]) == memory["free"]
    strings = next(row for row in tab.do("look", opened=["B$("])["variables"] if row["name"] == "B$(")
    assert strings["elements"][-1] == ["B$(1,2)", '""']


def test_a_program_too_long_for_the_module_is_refused(client):
    source = "\n".join(f"{number} REM {'X' * 60}" for number in range(1, 40))
    assert "ERROR 13" in Tab(client, memory="2K").post("run", source=source).json["refusal"]


def test_ink_is_sent_once_and_a_torn_piece_is_a_tape_of_its_own(client):
    tab = Tab(client, '10 FOR C=0 TO 3:COLOR C:LPRINT "PEN":NEXT C')
    tab.do("run")
    assert [colour for colour, _ in tab.paths] == [0, 1, 2, 3] and not tab.do("tear")["tape"]["paths"]
    tab.type('LPRINT "π"')
    (alone := Machine()).type("COLOR 3"), alone.type('LPRINT "]"')
    saved = {
        kind: client.post(f"{tab.path}/picture", json={"format": kind}) for kind in ("svg", "png", "txt")
    }
    assert (saved["svg"].text, saved["txt"].text) == (to_svg(alone.tape), "π\n")
    assert saved["png"].data.startswith(b"\x89PNG")


def test_the_roll_has_an_end(client):
    assert "10,000 mm" in Tab(client, "10 LF 100:GOTO 10").do("run")["halt"]


def test_every_form_of_a_program_opens(client, cli, tmp_path):
    (listing := tmp_path / "a.bas").write_text("' mine\n10 print 1\n")
    assert (
        upload(client, "program", listing.read_text().encode("utf-16")).json["source"] == listing.read_text()
    )
    for name in ("a.img", "a.wav"):
        assert cli("convert", listing, tmp_path / name)[0] == 0
        assert upload(client, "program", (tmp_path / name).read_bytes()).json["source"] == "10 PRINT 1\n"
    assert (
        upload(client, "program", b"10 END\n20 A=1\n20 A=2", "b.bas").json["refusal"].startswith("b.bas:3: ")
    )


def test_every_bundled_program_loads(client, catalogue):
    assert "ma1984/edition.bas" in catalogue["programs"]
    for source in catalogue["programs"].values():
        assert Tab(client, source).report["memory"]["program"] > 1


def test_no_order_of_buttons_breaks_the_server(client, catalogue):
    chance, tab = random.Random(1984), Tab(client)
    sources = [NESTED, "", '10 "A":INPUT A:PRINT A:STOP:CALL 0', "10 TRON:A=1/0", catalogue["edition"]]
    lines = [
        "",
        "1",
        "RUN",
        "CONT",
        "NEW",
        "<MODE>",
        "<CL>",
        "<DEF>A",
        "10 END",
        "LOCK",
        "POKE &7899,1,1",
        "(",
    ]
    for _ in range(300):
        action = chance.choice(
            ["type"] * 5
            + ["back", "back", "working", "run", "continue", "step", "over", "routine", "hold", "break"]
        )
        source = chance.choice(sources) if chance.random() < 0.1 else None
        fields = {
            "line": chance.choice(lines),
            "book": catalogue["book"],
            "opened": ["Y("],
            "real_speed": True,
        }
        may_refuse = action in ("back", "working")
        assert tab.post(action, source=source, **fields).status_code in (200, 400 * may_refuse)


def test_the_page_has_the_transcript_and_the_hints(client):
    tab = Tab(client, '10 PAUSE "HELLO":IF A=0 THEN B=2')
    assert "LET" in tab.do("run")["error"]["text"]
    assert [kind for kind, _ in tab.transcript] == ["typed", "shown", "error"]
    tab.type("10 print 1")
    assert "PRO mode" in tab.transcript[-1][1]
