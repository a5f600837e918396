from basic.compiler.statements.listing import listing_rows
from basic.syntax.tokens import Line, tokenise


def test_rows_are_indented_further_from_line_1000():
    assert list(listing_rows(Line(999, b"ABCDEFG"), 10)) == [b"999:ABCDEF", b"    G"]
    assert list(listing_rows(Line(1000, b"ABCDEFG"), 10)) == [b" 1000:ABCD", b"      EFG"]


def test_a_keyword_is_not_split():
    assert list(listing_rows(Line(10, tokenise(b"A=1:END")), 10)) == [b" 10:A=1:", b"    END "]
