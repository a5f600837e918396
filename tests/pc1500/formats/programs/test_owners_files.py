"""ROM modules, RESERVE keys, and recordings in other formats and at other rates."""

import sys
import wave

import pytest

from basic.devices.cassette import MACHINE_CODE, TapeFile
from pc1500 import FolderRecorder, InputError, Machine, parse_program, read_program, run
from pc1500.cli import main
from pc1500.formats.programs.image import to_ce158
from pc1500.operator.operator import Operator

PROGRAM = parse_program(b'10 CALL &20C5,A:LPRINT "FROM A MODULE";A', "test")
ADD_ONE = bytes([0x44, 0xFB, 0x9A])  # INC X, SEC, RTN
KEYS = (bytes(78) + b"\x01RUN@").ljust(189, b"\0")
MODULE = (b"\x55\x20\x00\xc8\x20\0\0\0" + KEYS + ADD_ONE + PROGRAM).ljust(0x2000, b"\xff")


@pytest.mark.parametrize(
    "dump",
    [MODULE, b"\xff" * 0x2000 + MODULE, to_ce158(TapeFile(MACHINE_CODE, b"ROM", MODULE, 0x2000, 0xFFFF))],
    ids=["bare", "whole socket", "CE-158"],
)
def test_a_module_runs_with_its_machine_code_and_its_keys(dump):
    assert parse_program(dump, "dump") == PROGRAM
    assert run(dump, start="<F1>").tape.text().strip() == "FROM A MODULE 1"


def test_a_module_that_cannot_lie_at_its_addresses_says_so():
    with pytest.warns(UserWarning, match='only the BASIC is loaded; memory="16K"'):
        run(MODULE, start="1", memory="2K")


def test_half_a_module_is_refused():
    with pytest.raises(InputError, match="breaks off after line 10"):
        parse_program(MODULE[: 0xC8 + len(PROGRAM)] + b"\0\x14\x09AB", "dump")


def typed(machine, *lines):
    assert Operator(machine).follow(lines) is None
    return machine


def test_reserve_keys_go_round_through_every_form(tmp_path, capsys):
    lines = ["<RESERVE>", "<F1>6*7@", "<SELECT>", '" SUM"', '<F6>GOTO "A B"']
    first = typed(Machine(recorder=FolderRecorder(tmp_path)), *lines, 'CSAVE "K"', 'CLOAD? "K"')
    second = Machine("2K", recorder=FolderRecorder(tmp_path))
    second.enter(["10 END"])
    image = second.image
    typed(second, "<RESERVE>", "CLOAD", "<MODE>", "<F1>")
    assert (second.printed, second.image, second.reserve.area) == (["42"], image, first.reserve.area)

    assert main(["convert", str(tmp_path / "K.wav"), str(tmp_path / "k.rsv")]) == 0
    assert (tmp_path / "k.rsv").stat().st_size == 27 + 188
    (tmp_path / "bare").write_bytes(first.reserve.area)
    for name in ("K.wav", "k.rsv", "bare"):
        assert run("10 END", "<F1>", reserve=tmp_path / name).printed == ["42"]
    assert main(["convert", str(tmp_path / "k.rsv"), str(tmp_path / "k.txt")]) == 0
    assert typed(Machine(), *(tmp_path / "k.txt").read_text().splitlines()).reserve.area == first.reserve.area
    assert main(["run", str(tmp_path / "k.rsv")]) == 2
    assert "--reserve loads them" in capsys.readouterr().err


@pytest.fixture
def recording(tmp_path):
    (tmp_path / "p.img").write_bytes(PROGRAM * 3)

    def at(rate):
        assert main(["convert", str(tmp_path / "p.img"), str(tmp_path / "p.wav"), "--rate", rate]) == 0
        return tmp_path / "p.wav"

    return at


@pytest.mark.parametrize(("rate", "hertz"), [("44100", 44_100), ("44.1", 44_100), ("48kHz", 48_000)])
def test_a_wav_can_have_a_sound_card_s_rate(recording, rate, hertz):
    with wave.open(str(path := recording(rate))) as file:
        assert (file.getframerate(), file.getsampwidth()) == (hertz, 2)
    assert read_program(path) == PROGRAM * 3


@pytest.mark.parametrize(
    ("form", "coding"),
    [(form, None) for form in ("RF64", "CAF", "FLAC", "AIFF", "W64", "OGG", "MP3")] + [("WAV", "ULAW")],
)
def test_other_formats_are_read_by_soundfile(recording, tmp_path, form, coding):
    soundfile = pytest.importorskip("soundfile")
    with soundfile.SoundFile(tmp_path / "sound", "w", 44_100, 1, coding, format=form) as sound:
        for block in soundfile.blocks(recording("44100"), 10_000):  # all at once overflows Windows's stack
            sound.write(block)
    assert read_program(tmp_path / "sound") == PROGRAM * 3


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (b"\0\0\0\x20ftypM4A ", "format M4A, which cannot be read here"),
        (b"ID3\x04", r"format MP3; install pc1500\[audio\]"),
        (b"\xff\xfb\x90\x64", "format MP3"),
        (b"caff\0\1", "format CAF"),
        (b"RF64\xff\xff\xff\xffWAVE", "format RF64"),
    ],
)
def test_a_format_that_cannot_be_read_is_named(start, cause, monkeypatch):
    monkeypatch.setitem(sys.modules, "soundfile", None)
    with pytest.raises(InputError, match=cause):
        parse_program(start + bytes(400_000), "sound")
