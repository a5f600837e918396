"""cassette.jsonl was recorded from the emulated firmware, with its frame routines wired to a list."""

import json
import os
from pathlib import Path

import pytest

from basic.devices.cassette import PROGRAM, TapeFile
from basic.errors import Halt
from pc1500 import Machine
from pc1500.files import InputError
from pc1500.formats.programs import recorder
from pc1500.formats.programs.modulation import to_cassette
from pc1500.formats.programs.recorder import FolderRecorder
from tests.pc1500.formats.programs.deck import replay
from tests.pc1500.formats.programs.test_convert import FILE, IMAGE, damaged

CASES = [json.loads(row) for row in Path(__file__).with_name("cassette.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_display_and_tape_are_the_firmwares(case):
    assert replay(case["program"], case["keys"]) == case["expect"]


def machine_on(folder, *keys, program=("10 END",)):
    machine = Machine(recorder=FolderRecorder(folder))
    machine.enter(program)
    for key in keys:
        machine.type(key)
        assert machine.error is None, key
    return machine


def test_a_program_and_its_data_outlive_the_machine(tmp_path):
    first = machine_on(tmp_path, 'CSAVE "P"', "CLOAD?", "DIM A(3)", "A(3)=1.5", 'PRINT#"P";A(*)')
    second = machine_on(tmp_path, 'CLOAD "P"', "DIM B(3)", 'INPUT#"P";B(*)', program=())
    assert sorted(os.listdir(tmp_path)) == ["P-2.wav", "P.wav"]
    assert (second.image, second.evaluate("B(3)")) == (first.image, 1.5)


def test_a_name_is_found_on_any_recording(tmp_path):
    (tmp_path / "junk.wav").write_bytes(b"junk")
    (tmp_path / "side a.WAV").write_bytes(to_cassette(TapeFile(PROGRAM, b"OTHER", b"\xff"), FILE))
    assert machine_on(tmp_path, 'CLOAD "LINES"').image == IMAGE
    assert machine_on(tmp_path, "CLOAD", "CLOAD").image == IMAGE
    with pytest.raises(Halt, match=r'no BASIC program "X" .*"LINES" \(side a.WAV\); junk.wav'):
        machine_on(tmp_path, 'CLOAD "X"')


def test_saving_again_keeps_the_old_recording(tmp_path):
    machine_on(tmp_path, 'CSAVE "P"', 'CSAVE "P"')
    assert os.listdir(tmp_path) == ["P.wav"]
    old = (tmp_path / "P.wav").read_bytes()
    newer = machine_on(tmp_path, 'CSAVE "P"', program=["20 STOP"])
    assert (tmp_path / "P.wav.1.bak").read_bytes() == old
    assert machine_on(tmp_path, 'CLOAD "P"').image == newer.image


def test_a_recording_of_something_else_is_left_alone(tmp_path):
    (tmp_path / "P.wav").write_bytes(to_cassette(FILE))
    machine_on(tmp_path, 'CSAVE "P"', 'CLOAD? "P"')
    assert (tmp_path / "P.wav").read_bytes() == to_cassette(FILE)


@pytest.mark.parametrize("name", ["", '"D";'])
def test_data_files_follow_each_other_until_they_are_read(tmp_path, name):
    write, read = f"FOR I=1TO 11:PRINT#{name}I:NEXT I", f"FOR I=1TO 11:INPUT#{name}A:S=S*2+A:NEXT I"
    machine = machine_on(tmp_path, "RUN", program=[f"10 {write}:{read}:PRINT#{name}S:INPUT#{name}T"])
    assert machine.evaluate("S") == machine.evaluate("T") == sum(n << 11 - n for n in range(1, 12))


@pytest.mark.parametrize("name", ["../OUT", "..", "/", "A\\B", "NUL", "-R", ".X"])
def test_no_name_leaves_the_folder(tmp_path, name):
    (folder := tmp_path / "tape").mkdir()
    machine_on(folder, f'CSAVE "{name}"', f'CLOAD? "{name}"')
    assert os.listdir(tmp_path) == ["tape"]
    (written,) = os.listdir(folder)
    assert written[0] not in ".-" and written != "NUL.wav"


def test_links_are_neither_read_nor_written(tmp_path):
    (folder := tmp_path / "tape").mkdir()
    (tmp_path / "outside.wav").write_bytes(to_cassette(FILE))
    (folder / "LINES.wav").symlink_to(tmp_path / "outside.wav")
    (folder / "LINES-2.wav").symlink_to(tmp_path / "absent.wav")
    with pytest.raises(Halt, match="no recordings"):
        machine_on(folder, 'CLOAD "LINES"')
    machine_on(folder, 'CSAVE "LINES"')
    assert sorted(os.listdir(tmp_path)) == ["outside.wav", "tape"]
    assert (tmp_path / "outside.wav").read_bytes() == to_cassette(FILE)


def test_cload_names_the_bad_block_and_keeps_the_lines_before_it(tmp_path):
    (tmp_path / "t.wav").write_bytes(damaged(FILE, 100))
    machine = machine_on(tmp_path)
    machine.type("CLOAD")
    assert machine.error.number == 44 and "block 2 of 5" in machine.error.cause
    assert machine.image == IMAGE[:68]


def test_a_runaway_program_cannot_fill_the_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "RECORDINGS_LIMIT", 3)
    with pytest.raises(Halt, match="limit is 3 recordings"):
        machine_on(tmp_path, "RUN", program=["10 PRINT#A:GOTO 10"])
    assert len(os.listdir(tmp_path)) == 3


def test_without_a_folder_it_says_how_to_name_one(tmp_path):
    with pytest.raises(Halt, match="--cassette FOLDER"):
        Machine().type("CLOAD")
    with pytest.raises(InputError, match="not a folder"):
        FolderRecorder(tmp_path / "absent")


def test_run_chains_from_the_folder(cli, tmp_path):
    (tmp_path / "a.bas").write_text('10 A=7:CHAIN "B"\n')
    (tmp_path / "b.bas").write_text('10 LPRINT "A=";A\n')
    (tmp_path / "keys").write_text("")
    assert cli("convert", tmp_path / "b.bas", tmp_path / "b.wav")[0] == 0
    status, out, _ = cli("run", tmp_path / "a.bas", "--cassette", tmp_path, "--keys", tmp_path / "keys")
    assert (status, out) == (0, "A= 7\n")
