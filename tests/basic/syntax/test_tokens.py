from basic.syntax.keywords import token
from basic.syntax.tokens import Line, image_of, lines_of, spell, tokenise


def test_keywords_are_found_anywhere_and_blanks_are_dropped():
    assert tokenise(b"T O TAL=1") == token("TO") + b"TAL=1"


def test_strings_and_remarks_are_kept_as_typed():
    assert tokenise(b'"TO B":REM TO B') == b'"TO B":' + token("REM") + b" TO B"


def test_an_abbreviation_is_listed_in_full():
    assert spell(tokenise(b"P.1:GOS.20")) == b"PRINT 1:GOSUB 20"


def test_an_image_holds_number_length_tokens_and_end_of_line():
    lines = [Line(10, b"A=1"), Line(256, token("END"))]
    assert image_of(lines).hex() == "000a04413d310d" + "010003f18e0d"
    assert lines_of(image_of(lines)) == lines
