import subprocess
import sys

import pytest

from basic.syntax.tokens import Line, image_of, lines_of
from pc1500.files import InputError
from pc1500.formats.programs.listing import machine_codes, to_listing
from pc1500.formats.programs.program import parse_program

CLEAN = '10 REM Area\n20 INPUT "Radius?";R\n100 PRINT "Area:";π*R^2,√R\n'
IMAGE = image_of(
    [
        Line(10, b"\xf1\xab Area"),
        Line(20, b'\xf0\x91"Radius?";R'),
        Line(100, b'\xf0\x97"Area:";]*R^2,[R'),
    ]
)
ASCII = CLEAN.replace("π", "[PI]").replace("√", "[SQR]")


def read(text):
    notes = []
    image = parse_program(text if isinstance(text, bytes) else text.encode(), "p.bas", notes.append)
    return image, [str(note) for note in notes]


ORDINARY = {
    "clean": CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": ASCII.replace("\n", "\r"),
    "closing 1A": CLEAN + "\x1a",
    "1A on the last line": CLEAN.rstrip() + "\x1a\x1a",
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "latin-1": ("' © José\n" + ASCII).encode("latin-1"),
    "gbk": ("# 圆的面积\n" + CLEAN.replace(";", "；").replace(",", "，")).encode("gbk"),
    "word processor": '１０\u3000REM Area\n20\xa0INPUT “Radius？”；R\n100 PRINT "Area:”;π×R＾2，√R\n',
    "lower case": '10 rem Area\n20 Input "Radius?";r\n100 print "Area:";\\pi*r^2,\\sqr r\n',
    "abbreviations": '10 REM Area\n20 I."Radius?";R\n100 P."Area:";[5d]*R^2,[5B]R\n',
    "right-aligned": CLEAN.replace("10 R", "   10 R").replace("20 ", "   20 ").replace("100 ", "  100 "),
    "colons": CLEAN.replace("10 R", " 10:R").replace("20 ", " 20: ").replace("100 ", "100:"),
    "no blank": CLEAN.replace("0 ", "0"),
    "tabs": CLEAN.replace("0 ", "0\t"),
    "structured": CLEAN.replace("20 ", "    20 "),
    "comments": "// title\n\n" + CLEAN.replace("\n", "\n  ' 5 things\n#\n"),
    "trailing blanks": CLEAN.replace("\n", "   \n"),
    "LLIST": ' 10:REM Area\n 20:INPUT "Radius?\n    ";R\n100:PRINT "Area:";\n    π*R^2,√R\n',
}


@pytest.mark.parametrize("text", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_reads_as_the_clean_one(text):
    assert read(text) == (IMAGE, [])


def test_a_listing_is_written_as_list_shows_it():
    assert to_listing(IMAGE) == CLEAN


@pytest.mark.parametrize(
    ("wrapped", "whole"),
    [
        (" 10:A=12345:GOSUB\n    100:GOTO 10\n 20:END", "10 A=12345:GOSUB 100:GOTO 10\n20 END"),
        (" 10:A=1234:GOSUB 1\n    15:GOTO 10\n 20:END", "10 A=1234:GOSUB 115:GOTO 10\n20 END"),
        (
            ' 10:PRINT "ABCDE\n      FG":END\n 20:A=1234567890+1',
            '10 PRINT "ABCDE    FG":END\n20 A=1234567890+1',
        ),
        (' 10:PRINT "ABCDEFG\n\n    H"', '10 PRINT "ABCDEFG              H"'),
        (' 10:USING "#######\n    ##.#"', '10 USING "#########.#"'),
        (' 1000:PRINT "ABCDE\n       F"', '1000 PRINT "ABCDE F"'),
        (" 10:REM 1234567890\n    20 AND MORE\n 30:END", "10 REM 123456789020 AND MORE\n30 END"),
        ("10:IF A=1THEN GOTO\n15:PRINT\n20:END", "10 IF A=1THEN GOTO 15:PRINT\n20 END"),
        (
            "50 FOR I=1TO 10000\n0STEP 2:A=I+1:NEXT\nI\n60 END",
            "50 FOR I=1TO 100000STEP 2:A=I+1:NEXT I\n60 END",
        ),
        ("10 A=1234567890123\n20 B=1234567890123\n+1", "10 A=1234567890123\n20 B=1234567890123+1"),
        ("10 A=1+\n   2\n20 END", "10 A=1+2\n20 END"),
        (
            '100:LPRINT "A CUT,\n THEN MORE":A=1234\n+B\n 1000:END',
            '100 LPRINT "A CUT, THEN MORE":A=1234+B\n1000 END',
        ),
        (
            '10 PRINT "ABCDEFGH\n    I"\n20 PRINT "ABCDEFGH\n    J"\n1000 PRINT "ABCDEF\n     K"',
            '10 PRINT "ABCDEFGHI"\n20 PRINT "ABCDEFGHJ"\n1000 PRINT "ABCDEF K"',
        ),
    ],
)
def test_wrapped_lines_are_joined(wrapped, whole):
    assert read(wrapped)[0] == read(whole)[0]


def test_a_line_may_fill_all_254_bytes():
    assert lines_of(read("10 " + "BEEP 1:" * 63 + "END")[0]) == [Line(10, b"\xf1\x821:" * 63 + b"\xf1\x8e")]


def test_a_string_left_open_keeps_its_case_and_blanks():
    assert lines_of(read('10 print "rem to \n20 end')[0])[0].tokens == b'\xf0\x97"rem to '


def test_a_line_with_a_mistake_is_stored_for_the_machine_to_find():
    assert read("10 A=1+\n20 =5\n") == (image_of([Line(10, b"A=1+"), Line(20, b"=5")]), [])


@pytest.mark.parametrize(
    ("text", "same_as", "note"),
    [
        ("20 END\n10 STOP", "10 STOP\n20 END", "p.bas:2: line 10 follows line 20"),
        ("10 END\n10 end", "10 END", "p.bas:2: line 10 is repeated"),
        ("10 REM 重力 é", "10 REM ?? e", "p.bas:1: the PC-1500 has no character '重'"),
        ('10 PRINT "Café"', '10 PRINT "Cafe"', "p.bas:1: the PC-1500 has no character 'é'"),
        ('10 PRINT "IT’S"', '10 PRINT "ITS"', "p.bas:1: the machine drops '"),
        ("10 A=1 'one", "10 A=1ONE", "p.bas:1: the machine drops ' and reads what follows as BASIC"),
        ("Globe\n1983\n----- BASIC program --\n10 END", "10 END", "p.bas:1: skipped as a description"),
        ("10 B=A+\n1", "10 B=A+1", "p.bas:2: read as the rest of line 10"),
    ],
)
def test_what_is_changed_is_told(text, same_as, note):
    image, notes = read(text)
    assert image == read(same_as)[0]
    assert len(notes) == 1 and notes[0].startswith(note)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("10 END\n10 STOP", 2, "stands at row 1 too"),
        ('10 PRINT "A"\nPRINT "B"', 2, "is not a numbered line"),
        ("10 END\n65280 END", 2, "run from 1 to 65279"),
        ("0 END", 1, "run from 1 to 65279"),
        ("10 PRINT 1000000\n20", 2, "is empty"),
        ("1 0 END", 1, "goes on with a digit"),
        ("1,2,3\n4,5,6", 1, "is not a numbered line"),
        ('10 PRINT "重力"', 1, "no character '重' (U+91CD)"),
        ("10 É=1", 1, "no character 'É'"),
        ('10 PRINT "\x1b[2J"', 1, "no character '\\x1b'"),
        ('10 PRINT "a “b” c"', 1, "cannot hold quotation marks"),
        ("10 " + "A" * 255, 1, "takes 255 bytes"),
        ("10:A=12345:GOSUB 1\n17:PRINT A+1234567\n+B\n20:END", 2, "may be line 17 or the rest of line 10"),
        ("10 END\n" + " " * 5000, 2, "limit of 2,000 characters"),
        ("".join(f"{n} REM{'x' * 200}\n" for n in range(1, 400)), 319, "limit of 65,535 bytes"),
        ("", None, "no numbered lines"),
        ("\n" * 30_000, None, "limit of 20,000 rows"),
        ("10 END\n" * 200_000, None, "limit of 300,000 bytes"),
        ("{\\rtf1 10 END}", None, "save it as plain text"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_refusal_names_file_line_and_cause(text, line, cause):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert (refusal.value.file, refusal.value.line) == ("p.bas", line)
    assert cause in refusal.value.cause


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        (b"TO=1", "[54][4F]=1"),
        (b"a =1", "[61][20]=1"),
        (b"\xf1\xabx  ", "REMx[20][20]"),
        (b"\xf0\x97\"'\x0d\xe9 ", 'PRINT "[27][0D][E9][20]'),
        (b"A=\xf1\x6f#1", "[41]=PEEK [23]1"),
        (b"\xe8\x90A", "[E8][90]A"),
        (b"5", "[35]"),
        (b'A$="\\pi[12]"', 'A$="¥pi√12π"'),
    ],
)
def test_escapes_stand_where_plain_text_would_be_stored_otherwise(tokens, text):
    image = image_of([Line(10, tokens)])
    assert to_listing(image) == f"10 {text}\n"
    assert read(f"10 {text}") == (image, [])


def test_merged_programs_disorder_and_machine_code_survive_as_text():
    lines = [Line(20, b"A=1"), Line(10, b"A=2"), Line(10, b""), Line(0, b"A=3")]
    image = image_of(lines) + b"\xff" + IMAGE + b"\xff" + bytes(range(200, 0, -1))
    assert read(to_listing(image)) == (image, [])


def test_a_typed_line_keeps_its_case():
    assert machine_codes("print “a”；π[7F]\\sqr¥") == b'print "a";]\x7f[\\'
    with pytest.raises(InputError, match="no character '重'"):
        machine_codes("重")


def test_text_and_images_are_read_without_numpy():
    script = (
        "import sys, pc1500.recorder, pc1500.cli.convert;"
        "from pc1500.formats.program import parse_program as p;"
        "p(p(b'10 END', 'a'), 'b'); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
