"""Files as owners keep them: from DOS, several programs in one, bare machine code, and a shared cassette."""

from pathlib import Path

import pytest

from basic.devices.cassette import DATA, MACHINE_CODE, TapeFile
from basic.errors import Halt
from pc1500 import FolderRecorder, InputError, Machine, parse_program, read_program, run
from pc1500.files.text import decode
from pc1500.formats.programs.cassette import read_cassette
from pc1500.formats.programs.code import load_code
from pc1500.formats.programs.image import to_ce158

ADD_TWO = bytes.fromhex("4444fb9a")


def stored(text):
    return parse_program(text if isinstance(text, bytes) else text.encode(), "test", lambda notice: None)


@pytest.mark.parametrize(
    "text", ["10 A=√(9+16)", "10 A=2*π*R\r\n20 B=√A", '10 PRINT "π="', '10 PRINT "Durée";√2']
)
def test_code_page_437(text):
    assert stored(text.encode("cp437")) == stored(text)


@pytest.mark.parametrize("text", ["coût, São Paulo, irmã", "dû", "KOŠICE", "„Höhe“"])
def test_windows_text_is_not_taken_for_it(text):
    assert decode(text.encode("cp1252"), "test") == text


@pytest.mark.parametrize("between", ["#SEGMENT\n", "# segment 2\n", "99999\n", ""])
def test_two_programs_stay_apart(between):
    first, second = '10 GOSUB "B":LPRINT "MAIN"\n20 END\n', '5 "B"LPRINT "SUB":RETURN\n'
    assert stored(first + between + second) == stored(f"{first}[FF]\n{second}")


def test_two_programs_with_the_same_numbers():
    first, second = "10 A=1\n20 END\n", "10 B=2\n20 STOP\n"
    assert stored(first + second) == stored(f"{first}[FF]\n{second}")
    assert stored(first + first) == stored(first)


@pytest.mark.parametrize("late", ["5 A=0", '5 "A"A=0', '5 "A"A=0\n30 END', '15 "A"END'])
def test_a_line_out_of_order_is_no_second_program(late):
    assert b"\r\xff" not in stored(f"10 A=1\n20 B=2\n{late}\n")


def test_one_repeated_number_is_still_refused():
    with pytest.raises(InputError, match="keep one"):
        stored("10 A=1\n20 B=2\n10 C=3\n40 END\n")


@pytest.mark.parametrize(
    ("name", "line"), [("C", "CONSOLE 40,0"), ("Z", "ZONE 5"), ("PRO", "PROTOCOL"), ("R", "A$=RINKEY$")]
)
def test_a_variable_does_not_split_a_keyword(name, line):
    assert stored(f"10 {name}=2\n20 {line}").endswith(stored(f"20 {line}"))


def test_a_flac_of_unknown_length():
    pytest.importorskip("soundfile")
    assert run(read_program(Path(__file__).with_name("streamed.flac"))).tape.text().split() == ["42"]


@pytest.mark.parametrize(
    ("content", "address"),
    [(ADD_TWO, 0x5000), (to_ce158(TapeFile(MACHINE_CODE, b"", ADD_TWO, 0x5000)), None)],
)
def test_machine_code_from_a_file(tmp_path, content, address):
    (path := tmp_path / "code").write_bytes(content)
    machine = Machine()
    machine.enter(["10 N=40:CALL &5000,N"])
    load_code(machine, str(path), address)
    machine.type("RUN")
    assert machine["N"] == 42


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        (None, "where it belongs"),
        (0x5FFE, "RAM of 8K"),
        (0x38C2, "on top"),
        (0x7C01, "pc1500a"),
        (0xFFFE, "cannot"),
    ],
)
def test_machine_code_that_has_no_place(tmp_path, address, cause):
    (path := tmp_path / "code").write_bytes(ADD_TWO)
    with pytest.raises(InputError, match=cause):
        load_code(Machine(), str(path), address)


def test_two_runs_on_one_cassette_lose_nothing_and_say_so(tmp_path):
    first, second = FolderRecorder(tmp_path), FolderRecorder(tmp_path)
    files = [TapeFile(DATA, b"LOG", bytes([0, 11, 0, 0, 0x88, *[n] * 8])) for n in range(3)]
    first.record(files[0])
    second.record(files[1])
    with pytest.raises(Halt, match="another program is recording"):
        first.record(files[2])
    kept = []
    for path in tmp_path.iterdir():
        with path.open("rb") as file:
            kept += [each.data for each in read_cassette(file, path.name)]
    assert sorted(kept) == [file.data for file in files]


@pytest.mark.parametrize("start", [b"%PDF-1.4\n", b"\x89PNG\r\n\x1a\n"])
def test_a_picture_is_pointed_to_read(start):
    with pytest.raises(InputError, match="pc1500 read"):
        stored(start + bytes(400_000))
