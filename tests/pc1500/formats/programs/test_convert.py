import itertools
import os

import pytest

from basic.devices.cassette import DATA, MACHINE_CODE, PROGRAM, TapeFile
from pc1500.formats.programs.framing import to_bits
from pc1500.formats.programs.modulation import modulate, to_cassette
from pc1500.formats.programs.program import parse_program, read_files

TEXT = "".join(f'{number} PRINT "LINE {number}";π\n' for number in range(10, 200, 10))
IMAGE = parse_program(TEXT.encode(), "text")
FILE = TapeFile(PROGRAM, b"LINES", IMAGE + b"\xff")
CE158 = b"\x01@COMLINES" + bytes(13) + (len(IMAGE) - 1).to_bytes(2) + bytes(2) + IMAGE
FORMS = {"bas": TEXT.encode(), "img": IMAGE, "ce158": CE158, "wav": to_cassette(FILE)}


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(name, content):
    with open(name, "wb") as file:
        file.write(content)
    return name


def damaged(file, byte):
    bits, at = to_bits(file), 625 + 11 + 42 * 22 + 70 + 22 * byte + 1
    return modulate(bits[:at] + "10"[int(bits[at])] + bits[at + 1 :])


@pytest.mark.parametrize(("source", "target"), list(itertools.product(FORMS, FORMS)))
def test_every_form_becomes_every_other_whatever_its_name(cli, tmp_path, source, target):
    status, _, err = cli("convert", put("LINES.BAS", FORMS[source]), f"out.{target}")
    assert (status, err) == (0, "")
    assert (tmp_path / f"out.{target}").read_bytes() == FORMS[target]


@pytest.mark.parametrize("form", FORMS)
def test_run_takes_every_form(cli, form):
    image = parse_program(b'10 LPRINT "HI"', "text")
    assert cli("convert", put("hi", image), f"hi.{form}")[0] == 0
    status, out, _ = cli("run", f"hi.{form}", "--keys", put("keys", b""))
    assert (status, out) == (0, "HI\n")


@pytest.mark.parametrize("data", [IMAGE + b"\xff", IMAGE + b"\x1a" * 9, CE158 + b"\x1a" * 9])
def test_a_closing_mark_and_padding_are_no_part_of_the_program(data):
    assert parse_program(data, "p") == IMAGE


def test_text_that_happens_to_parse_as_an_image_is_text():
    text = b'10 PRINT "' + b"X" * 23 + b'"\r'
    assert len(text) == 3 + text[2]
    assert parse_program(text, "p").startswith(b"\0\x0a")


def test_a_bad_checksum_names_its_block_and_keeps_the_rest(cli, tmp_path):
    status, _, err = cli("convert", put("t.wav", damaged(FILE, 100)), "out.bas")
    assert status == 2 and "bad checksum in block 2 of 5" in err and "out.bas.partial" in err
    assert not os.path.exists("out.bas")
    rows = (tmp_path / "out.bas.partial").read_text("utf-8").splitlines()
    assert rows[0].startswith("' INCOMPLETE")
    assert [row for row in rows if row[0] != "'"] == TEXT.splitlines()[:4] + TEXT.splitlines()[10:]


def test_a_damaged_file_never_gets_fresh_checksums(cli, tmp_path):
    assert cli("convert", put("t.wav", damaged(FILE, 100)), "out.wav")[0] == 2
    assert (tmp_path / "out.wav.partial").read_bytes()[:80] == IMAGE[:80]
    status, _, err = cli("run", "t.wav")
    assert status == 2 and "block 2" in err


def test_a_tape_with_several_files(cli):
    code, data = TapeFile(MACHINE_CODE, b"ML", b"\x9a", 0x7150), TapeFile(DATA, b"D", b"\0\x04\0\0\1A")
    put("t.wav", to_cassette(code, FILE, data))
    status, out, err = cli("convert", "t.wav", "-")
    assert (status, out) == (0, TEXT)
    assert '1. machine code "ML"; 2. BASIC program "LINES"; 3. data file "D"' in err
    assert 'holds the machine code "ML" (1 bytes)' in cli("convert", "t.wav", "-", "--file", 1)[2]
    for number, file in ((1, code), (3, data)):
        assert cli("convert", "t.wav", "one.ce158", "--file", number)[0] == 0
        assert read_files("one.ce158") == [file]
    assert cli("convert", "t.wav", "copy.wav")[0] == 0
    assert read_files("copy.wav") == [code, FILE, data]


def test_name_and_form_can_be_given(cli):
    assert (
        cli("convert", put("a.bas", TEXT.encode()), "b.bas", "--to", "ce158", "--name", "Two words")[0] == 0
    )
    assert read_files("b.bas") == [FILE._replace(name=b"Two words")]


@pytest.mark.parametrize(
    ("content", "arguments", "cause"),
    [
        (IMAGE, ["out.xyz"], "add --to"),
        (IMAGE, ["in", "--to", "text"], "is a file that this command reads"),
        (IMAGE, ["out.wav", "--name", "X" * 17], "at most 16"),
        (IMAGE, ["out.bas", "--file", 2], "has no file 2"),
        (IMAGE, ["nowhere/out.bas"], "cannot be written"),
        (IMAGE[:-3], ["out.bas"], "after BASIC line 180"),
        (IMAGE * 200, ["out.bas"], "limit of 65,535"),
        (IMAGE * 150, ["out.wav"], "limit of 45 minutes"),
        (CE158[:-1], ["out.bas"], "promises"),
        (CE158 + b"more", ["out.bas"], "promises"),
        (b"\xff\x10\0\0\x21" + IMAGE, ["out.bas"], "PC-1600"),
        (b"[00][0A][09][41]", ["out.img"], "only text or a WAV"),
    ],
    ids=range(12),
)
def test_refusals_write_nothing(cli, content, arguments, cause):
    status, _, err = cli("convert", put("in", content), *arguments)
    assert status == 2 and cause in err
    assert os.listdir() == ["in"]
