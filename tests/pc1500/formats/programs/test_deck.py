"""The recorder in memory finds what the one for a folder finds."""

import pytest

from basic.devices.cassette import DATA, PROGRAM, TapeFile
from basic.errors import Halt
from pc1500.formats.programs.deck import MOST_FILES, MemoryRecorder


def test_a_program_takes_the_place_of_its_namesake():
    recorder = MemoryRecorder()
    for name, data in ((b"A", b"1"), (b"B", b"2"), (b"A", b"3")):
        recorder.record(TapeFile(PROGRAM, name, data))
    assert [recorder.play(PROGRAM, name).data for name in (b"", b"", b"A", b"A")] == [b"3", b"2", b"3", b"3"]
    with pytest.raises(Halt, match=r'no data file "A" .* holds BASIC program "B"; BASIC program "A"'):
        recorder.play(DATA, b"A")


def test_data_files_follow_each_other_until_they_are_played():
    recorder = MemoryRecorder()
    for data in (b"1", b"2"):
        recorder.record(TapeFile(DATA, b"D", data))
    assert [recorder.play(DATA, b"D").data for _ in range(3)] == [b"1", b"2", b"1"]
    recorder.record(TapeFile(DATA, b"D", b"3"))
    assert [file.data for file in recorder.files] == [b"3"]


def test_a_full_cassette_keeps_what_it_has():
    recorder = MemoryRecorder()
    with pytest.raises(Halt, match="at most"):
        for _ in range(MOST_FILES + 1):
            recorder.record(TapeFile(DATA, b"D", b"1"))
    assert len(recorder.files) == MOST_FILES
