"""Round trips, and readers that raise nothing but InputError. The seeds are fixed."""

import io
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from basic.devices.cassette import MACHINE_CODE, PROGRAM, RESERVE, TapeFile
from basic.syntax.keywords import CODES, token
from basic.syntax.tokens import Line, image_of, spell, tokenise
from pc1500.files import InputError
from pc1500.formats.programs.cassette import read_cassette
from pc1500.formats.programs.framing import files_in, to_bits
from pc1500.formats.programs.image import from_ce158, to_ce158
from pc1500.formats.programs.listing import from_listing, machine_codes, to_listing
from pc1500.formats.programs.modulation import to_cassette
from pc1500.formats.programs.program import parse_program
from pc1500.formats.programs.salvage import salvage
from tests.pc1500.formats.programs.deck import halves_of
from tests.pc1500.formats.programs.test_convert import FILE, FORMS

WORDS = [*CODES, *"\"' :.#[]\\10aE\n\n", "\n20 ", "\n    ", "\n 5:", "[5D]", "[FF]", "\\pi", "“", "重", "//"]
texts = st.lists(st.sampled_from(WORDS) | st.characters(codec="utf-8"), max_size=60).map("".join)
pieces = st.sampled_from([*map(token, CODES), *(word.encode() for word in WORDS)]) | st.binary(max_size=2)
lines = st.builds(Line, st.integers(0, 65279), st.lists(pieces, max_size=20).map(b"".join))
programs = st.lists(lines, min_size=1, max_size=6).map(image_of)
images = st.lists(programs | st.just(b"\xff") | st.binary(min_size=1, max_size=20), min_size=1, max_size=3)
words = st.integers(0, 0xFFFF)
files = st.builds(
    TapeFile,
    st.sampled_from([MACHINE_CODE, RESERVE]),
    st.binary(max_size=16).map(lambda name: name.rstrip(b"\0")),
    st.binary(min_size=1, max_size=170),
    words,
    words,
    st.just(""),
    st.just(()),
)


def fail(note):
    raise AssertionError(note)


def ignore(note):
    pass


@given(images.map(b"".join))
def test_any_bytes_survive_as_text(image):
    assert from_listing(to_listing(image), "p", fail) == image


@given(programs)
def test_a_program_is_recognised_in_every_form(image):
    assert parse_program(to_listing(image).encode(), "p", fail) == image
    assert parse_program(to_ce158(TapeFile(PROGRAM, b"P", image + b"\xff")), "p", fail) == image
    assert parse_program(image + b"\xff", "p", fail) == image


@settings(max_examples=25)
@given(files)
def test_any_file_survives_on_tape_and_over_the_serial_line(file):
    assert read_cassette(io.BytesIO(to_cassette(file)), "t") == [file]
    assert from_ce158(to_ce158(file), "t") == file


@given(texts, st.sampled_from(["utf-8", "utf-16", "gb18030"]))
def test_any_text_is_read_or_refused(text, encoding):
    with suppress(InputError):
        machine_codes(text)
    try:
        image = parse_program(f"10 {text}".encode(encoding), "p", ignore)
    except InputError as error:
        assert error.file == "p"
    else:
        assert from_listing(to_listing(image), "p", fail) == image


@given(
    st.sampled_from(list(FORMS)), st.dictionaries(st.integers(0, 60), st.integers(0, 255), max_size=4), words
)
def test_any_damage_is_read_or_refused(form, changes, length):
    data = bytearray(FORMS[form])
    for at, byte in changes.items():
        data[at] = byte
    try:
        assert isinstance(parse_program(bytes(data[:length]), "p", ignore), bytes)
    except InputError as error:
        assert error.file == "p"


HALVES = bytes(halves_of(to_bits(FILE)))


@given(st.integers(17, len(HALVES) - 3), st.integers(1, 16))
def test_a_wrong_or_missing_frame_is_always_noticed(at, change):
    halves = bytearray(HALVES)
    halves[at] = (halves[at] + change) % 17
    (file,) = files_in(bytes(halves))
    assert file.fault
    assert salvage(file).startswith("' INCOMPLETE")


@given(st.binary(max_size=80) | texts.map(str.encode))
def test_the_tokeniser_takes_any_bytes(text):
    assert len(tokenise(text)) <= len(text)
    assert isinstance(spell(text), bytes)
