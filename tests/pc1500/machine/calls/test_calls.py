"""What the recorded cases cannot show: their board has no BREAK key, and no key is ever down on it."""

import io
import wave
from pathlib import Path

import pytest

from basic.errors import Halt
from pc1500.formats.sound import to_wav
from pc1500.machine import Machine, State
from pc1500.machine.calls import STAND_INS, VECTORS
from pc1500.machine.keyboard import KEYS
from pc1500.machine.ports import KEY_MATRIX

COUNT_TO_4096 = "48 00 4A 00 44 4C 10 99 05 FB 9A"
ENDLESS = "9E 02"


def loaded(code, *lines, **options):
    machine = Machine(**options)
    machine.enter([f"10 POKE &5000,&{code.replace(' ', ',&')}", *lines])
    return machine


def test_break_stops_a_routine_and_cont_goes_on():
    machine = loaded(COUNT_TO_4096, "20 CALL &5000,N:M=N+1")
    machine.submit("RUN")
    assert machine.run(100) is State.RUNNING
    machine.press_break()
    assert (machine.display.text, machine["N"]) == (" BREAK IN 20", 0)
    machine.type("CONT")
    assert (machine["N"], machine["M"]) == (4096, 4097)


def test_the_step_limit_stops_an_endless_routine_and_poke_can_mend_it():
    machine = loaded(ENDLESS, "20 CALL &5000:A=7", max_steps=500)
    with pytest.raises(Halt, match="limit"):
        machine.type("RUN")
    machine.type("POKE &5000,&9A")
    machine.type("CONT")
    assert machine["A"] == 7


def test_a_typed_call_can_be_broken_and_continued():
    machine = loaded(COUNT_TO_4096)
    machine.type("RUN")
    machine.submit("CALL &5000,N")
    machine.run(100)
    machine.press_break()
    assert machine.type("CONT") is State.READY
    assert machine["N"] == 4096


def test_another_call_ends_the_one_that_was_broken():
    machine = loaded(COUNT_TO_4096, "20 CALL &5000,N")
    machine.submit("RUN")
    machine.run(100)
    machine.press_break()
    machine.type("CALL &E42C")
    machine.type("CONT")
    assert machine.error and machine["N"] == 0


def test_a_number_assigned_during_a_break_is_seen():
    machine = loaded("A5 79 02 9B 05 0A 48 00 FB 9A", "20 CALL &5000,N")  # waits for A's first digits
    machine.submit("RUN")
    machine.run(50)
    machine.press_break()
    machine.type("A=1.2")
    machine.type("CONT")
    assert machine["N"] == 0x12


def test_cycles_are_counted():
    def cycles(turns):
        machine = loaded(f"6A {turns:02X} 88 02 9A", "20 CALL &5000")
        machine.type("RUN")
        return machine.basic.cycles

    assert cycles(200) - cycles(100) == 100 * 11


@pytest.mark.parametrize(
    ("code", "named"),
    [
        ("BE D4 61 9A", "goes to &D461"),
        ("CD 0E 9A", "vector &0E"),
        ("A5 E0 00 9A", "reads &E000"),
        ("FF", "&FF at &5000"),
        ("BE F0 E9 9A", "binary integer"),
        ("FD 0A FD 1A 54 FD 98 FD 88 9A", "where BASIC goes on"),
    ],
)
def test_what_is_not_emulated_is_named(code, named):
    with pytest.raises(Halt, match=named):
        loaded(code, "20 ON ERROR GOTO 30:CALL &5000", "30 END").type("RUN")


@pytest.mark.parametrize("key", [ord("A"), ord("7"), KEYS["F6"], KEYS["ENTER"], KEYS["DOWN"]])
def test_every_way_of_reading_finds_the_same_key(key):
    line, pin = divmod(KEY_MATRIX.index(key), 8)
    machine = loaded(
        f"BE E4 2C 05 AE 51 00 B5 {1 << line:02X} BE E4 1A AE 51 01 FD BA AE 51 02 "
        f"B5 {0xFF ^ 1 << line:02X} BE E4 1A AE 51 03 9A",
        "20 CALL &5000",
    )
    machine.keyboard.held = key
    machine.type("RUN")
    assert list(machine.basic.memory.read(0x5100, 4)) == [key, 0x80 >> pin, 0xFF ^ 0x80 >> pin, 0]


def test_a_queued_key_stays_down_for_a_whole_scan():
    machine = loaded("B5 01 BE E4 1A B5 80 BE E4 1A 0A 48 00 FB 9A", "20 CALL &5000,N")
    machine.keyboard.queue.extend(b"3")
    machine.type("RUN")
    assert machine["N"] == 1


@pytest.mark.parametrize("address", ["E33F", "E34C"])
def test_switching_off_keeps_the_display_and_waits_for_a_key(address):
    machine = loaded("00", f'20 WAIT 0:PRINT "OFF":CALL &{address}:A=1')
    assert (machine.type("RUN"), machine.display.text, machine["A"]) == (State.INPUT, "OFF", 0)
    assert (machine.type(""), machine["A"]) == (State.READY, 1)


def test_clicks_are_heard_but_are_no_beeps():
    machine = loaded("FD E9 F0 08 BF FD EB F0 08 40 9A", "20 FOR I=1TO 3:POKE# 64000,I:NEXT I:CALL &5000")
    machine.type("RUN")
    assert (len(machine.sounds), machine.beeps) == (4, [])
    with wave.open(io.BytesIO(to_wav(machine.sounds))) as sound:
        assert any(sound.readframes(sound.getnframes())[-20:])


def test_the_manual_lists_each_stand_in_with_its_vector():
    manual = (Path(__file__).parents[4] / "docs" / "machine-code.md").read_text()
    vectors = {address: f" ({vector:02X})" for vector, address in VECTORS.items()}
    assert [at for at in STAND_INS if f"&{at:04X}{vectors.get(at, '')}" not in manual] == []
