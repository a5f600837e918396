"""Finding and mending a listing, on a made-up paper with a few trivial lines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basic.syntax.tokens import lines_of, spell
from pc1500 import InputError
from pc1500.gravity import differing_lines, parse_copy, restore
from programs.ma1984.errata import ERRATA, LINE_CHECKSUMS

PAPER = """Some prose. 2: not a line
```
160:ST
OP
175:A=N
3:GOSUB 4
5
```
A figure.
```
1160: A = CM
      OS (1) + CMOS(2)
1370: RETURN
```
"""


def text_of(image):
    return {number: spell(tokens).decode() for number, tokens in lines_of(image)}


def test_the_data_is_complete():
    assert (len(ERRATA), len({erratum.line for erratum in ERRATA}), len(LINE_CHECKSUMS)) == (23, 19, 123)


def test_a_dash_is_standard_output(cli, tmp_path):
    (paper := tmp_path / "paper.txt").write_text(PAPER)
    result = cli("restore", paper, "-o", "-")
    assert "GOSUB 450" in result[1] and result == cli("restore", paper)


def test_wrapped_rows_are_joined_and_errata_applied_once():
    copy = parse_copy(PAPER.encode(), "paper")
    restored = restore(copy.image)
    assert copy.from_paper and not restored.exact
    assert text_of(restored.image) == {
        160: "STOP ",
        175: "A=N3:GOSUB 450",
        1160: "A=COS (1)+COS (2)",
        1370: "RETURN ",
    }
    assert [erratum.line for erratum in restored.applied] == [175, 1160]
    assert restore(restored.image) == (restored.image, ())


def test_any_subset_of_errata():
    image = parse_copy(PAPER.encode(), "paper").image
    assert restore(image, []).image == image
    assert text_of(restore(image, ERRATA[:2]).image)[1160] == "A=CMOS(1)+CMOS(2)"


def test_lines_are_known_by_their_checksums():
    differing = differing_lines(parse_copy(b"160 STOP\n161 STOP\n350 STOP\n", "typed").image)
    assert (160 in differing, differing[161], differing[350], differing[10]) == (
        False,
        "extra",
        "changed",
        "missing",
    )


def test_the_command_writes_a_differing_copy_and_says_so(cli, tmp_path):
    (tmp_path / "paper").write_text(PAPER)
    status, report, _ = cli("restore", tmp_path / "paper", "-o", tmp_path / "out")
    assert status == 1 and "changed: 175, 1160" in report and "not the known text" in report
    assert len((tmp_path / "out").read_text().splitlines()) == 4
    assert cli("restore", tmp_path / "paper", "-o", tmp_path / "paper")[0] == 2
    assert (tmp_path / "paper").read_text() == PAPER


@pytest.mark.parametrize(
    ("text", "cause"), [("10 PRINT 1", "no line of the 1984"), ("```\nx\n```", "no numbered lines")]
)
def test_other_files_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_copy(text.encode(), "other")


@given(st.lists(st.sampled_from([*PAPER.splitlines(), '105:USING" ";', "99999:", '"', "780:" + "6U" * 120])))
def test_only_our_own_error_is_raised(rows):
    try:
        image = parse_copy("\n".join(rows).encode(), "paper").image
    except InputError:
        return
    assert len(lines_of(restore(image).image)) == len(lines_of(image))
