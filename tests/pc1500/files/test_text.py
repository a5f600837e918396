import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500.files import InputError
from pc1500.files.text import decode

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
CHINESE = ["顺序编号\tY坐标 (m)\t高程\n0\t1\t2\n", "10 REM 重力\n", "10 A=2*π*R\n20 B=√A\n", "x,y,Y坐标\n"]
WESTERN = [
    "Größe,Höhe\n",
    "estação,ESTAÇÃO\n",
    "10 PRINT “Hi”:A$=“”\n",
    "lat (°),g (µGal)\n",
    "créé à Orléans\n",
    "36°38'51\"\n",
]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(text, encoding) for text in CHINESE for encoding in [*UNICODE, "gbk"]]
    + [(text, encoding) for text in WESTERN for encoding in [*UNICODE, "cp1252"]],
)
def test_the_encoding_is_told_from_the_content(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("padding", ["", "\x1a", "\x1a\x1a\0\0", "\x1a\r\n"])
def test_line_ends_and_padding(end, padding):
    assert decode(f"a{end}b{end}{padding}".encode(), "f") == "a\nb\n"


def test_a_single_closing_byte_after_utf16():
    assert decode("a\n".encode("utf-16") + b"\x1a", "f") == "a\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a\nb\0c and more text", "f:2: holds the control code 00"),
        (b"PK\x03\x04\x14\0\x06\0" + b"\xe1x" * 40, "save it as CSV"),
        ("高程\n读格数\n".encode() + b"\xff", "f:3: damaged UTF-8"),
        ("a\nb".encode("utf-16")[:-1], "f:2: damaged UTF-16"),
    ],
)
def test_binary_and_damaged_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        decode(data, "f")


@given(st.sampled_from([b"", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\xff\xfe\0\0"]), st.binary())
def test_any_bytes_give_clean_text_or_our_error(mark, data):
    try:
        text = decode(mark + data, "f")
    except InputError as error:
        assert error.file == "f"
    else:
        assert "\r" not in text and "\0" not in text


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        ("Пункт;Широта;Долгота\nОпорный;55,7;37,6\n", "cp1251", "CP1251"),
        ("station,lat\nБаза,55\nГора №2,56\n", "cp1251", "CP1251"),
        ("station,lat\nКИЕВ,55\nОРЁЛ-2,56\nУФА,54\n", "cp1251", "CP1251"),
        ("測点,緯度,経度\n富士山,35.4,138.7\n", "shift_jis", "Shift-JIS"),
        ("station,lat\nつくば,36\n", "shift_jis", "Shift-JIS"),
        ("station,lat\n東京,36\n", "shift_jis", "Shift-JIS"),
        ("順序編號,經度,緯度\n", "gbk", "GBK"),
        ("station,lat\n基点,36\n", "gbk", "GBK"),
        ("station,lat\nà côté,36\n", "cp1252", "CP1252"),
    ],
)
def test_a_legacy_encoding_is_guessed_and_the_guess_is_said(text, encoding, name):
    notes = []
    assert decode(text.encode(encoding), "f", note=notes.append) == text
    assert f"read as {name}" in notes[0] and "--encoding" in notes[0]


def test_an_encoding_that_is_given():
    assert (
        decode("서울".encode("cp949"), "f", "cp949")
        == decode("서울".encode("utf-16"), "f", "cp949")
        == "서울"
    )
    for encoding, cause in (
        ("ascii", "f:2: is not ascii"),
        ("klingon", "no encoding"),
        ("hex", "no encoding"),
    ):
        with pytest.raises(InputError, match=cause):
            decode(b"a\n\xff", "f", encoding)
