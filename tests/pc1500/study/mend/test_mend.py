"""The scans beside this file are Tesseract's readings of the programs beside them."""

import io
import itertools
import shutil
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from pc1500.cli import main
from pc1500.formats.programs.program import parse_program, read_program
from pc1500.ocr.errata import corrected, open_scan
from pc1500.ocr.proof import Edit
from pc1500.ocr.scan import ScannedLine
from pc1500.study.file import Run, Study, read_study
from pc1500.study.mend import mend, to_text
from pc1500.study.mend.moves import Move, cheapest_together

HERE = Path(__file__).parent
TIMES = '10 FOR I=1TO 4\n20 LPRINT USING "####.###";I*I*1.386\n30 NEXT I\n'
PRODUCTS = ("1.386", "5.544", "12.474", "22.176")


@pytest.fixture
def mended(tmp_path):
    def mended(listing, values, keys=(), **options):
        (tmp_path / "scan.txt").write_text(listing, encoding="utf-8")
        return mend(Study("study", str(tmp_path / "scan.txt"), (Run(tuple(keys), tuple(values)),)), **options)

    return mended


def changes(result):
    return [(each.line, each.scanned, each.restored) for each in result.errata]


@pytest.mark.parametrize("name", ["line", "loan"])
def test_a_scan_is_mended_to_the_true_program_and_its_errata_give_the_same(name):
    study = read_study(HERE / f"{name}.toml")
    result, true = mend(study), read_program(HERE / f"{name}.bas")
    assert result.is_reproduced
    assert parse_program(result.listing.encode(), name) == true
    assert corrected(open_scan(study.listing), result.errata)[0].as_numbered().image() == true


def test_what_is_printed_can_be_pasted_into_the_study(tmp_path, capsys):
    for name in "line.toml", "line.scan.txt":
        shutil.copy(HERE / name, tmp_path)
    study, out = tmp_path / "line.toml", tmp_path / "out.bas"
    assert main(["mend", str(study), "-o", str(out)]) == 0
    printed = capsys.readouterr().out
    assert all(each["evidence"].startswith("without it") for each in tomllib.loads(printed)["erratum"])
    study.write_text(study.read_text() + printed, encoding="utf-8")
    assert main(["verify", str(study)]) == main(["mend", str(study)]) == 0
    assert "No erratum proposed" in capsys.readouterr().out
    assert main(["mend", str(study), "-o", str(tmp_path / "line.scan.txt")]) == 2


@pytest.mark.parametrize("wrong", ["0.258", "0.2521", "9.999"])
def test_a_sound_listing_with_a_wrong_value_is_left_alone(wrong):
    study = read_study(HERE / "line.toml")
    run = study.runs[0]._replace(values=(*study.runs[0].values[:-1], wrong))
    ticks = itertools.count()
    result = mend(study._replace(runs=(run,)), HERE / "line.bas", seconds=170, clock=ticks.__next__)
    assert not result.is_reproduced and not result.errata
    assert parse_program(result.listing.encode(), "") == read_program(HERE / "line.bas")


def test_one_value_never_changes_a_digit_but_several_do(mended):
    result = mended("10 LPRINT 1.380*77777\n", ["107798.922"])
    assert not result.errata and not result.is_reproduced
    assert "1.386 for 1.380 in line 10 would give" in result.open_questions[0]
    assert changes(mended(TIMES.replace("1.386", "1.380"), PRODUCTS)) == [(20, "1.380", "1.386")]


@pytest.mark.parametrize(
    ("values", "is_changed"),
    [(["107798.922"], False), (["107798.922", "76999.23"], True), (["107798.922", "76999.23", "2.7"], False)],
)
def test_in_a_scan_a_digit_needs_two_values_and_three_while_others_differ(mended, values, is_changed):
    listing = "10:A=1.380:B=1.386\n15:FOR I=OTO 1:NEXT |\n20:LPRINT A*77777:LPRINT A*55555:LPRINT PI\n"
    result = mended(listing, values, seconds=150, clock=itertools.count().__next__)
    assert ("A=1.386" in result.listing) == is_changed
    assert is_changed or "1.386 for 1.380 in line 10 would give" in result.open_questions[0]


def test_last_digits_that_are_off_by_one_change_no_sound_line(mended):
    listing = "10:FOR I=1TO 3\n20:LPRINT 1111*I-1\n30:NEXT |\n40:G0TO 50\n50:END\n"
    result = mended(listing, ["1111", "2222", "3333"], seconds=500, clock=itertools.count().__next__)
    assert [each.line for each in result.errata] == [30, 40] and not result.is_reproduced


def test_without_values_nothing_is_confirmed(mended):
    assert not mended(TIMES, []).is_reproduced


def test_a_key_too_many_is_not_mended_away(mended):
    result = mended("10 FOR I=1TO 3:INPUT A:LPRINT A*2:NEXT I\n", ["2", "4", "6"], "12345")
    assert not result.errata and "never asked for" in result.stops[0]


def test_a_mask_that_overflows_is_widened_and_its_width_is_called_conjecture(mended):
    result = mended(TIMES.replace("####.", "##."), PRODUCTS)
    assert '"###.###"' in result.listing and "conjecture" in result.errata[0].evidence


def test_rivals_and_unreached_lines_are_named(mended):
    result = mended("10 A=2:B=1:C=3\n20 LPRINT A*B)*C\n30 END\n40 LPRINT A\n", ["6"])
    assert result.is_reproduced and "fit as well" in result.errata[0].evidence
    assert "No run reaches line 40" in to_text(result)


def test_line_numbers_and_jumps_are_mended(mended, tmp_path):
    result = mended("l0:A=3\n20:GOSUB 1O0\n3O:LPRINT A\n40:END\n108:A=A*7.5\n110:RETURN\n", ["22.5"])
    assert result.is_reproduced
    assert [row.split()[0] for row in result.listing.splitlines()] == ["10", "20", "30", "40", "100", "110"]
    image = corrected(open_scan(tmp_path / "scan.txt"), result.errata)[0].as_numbered().image()
    assert image == parse_program(result.listing.encode(), "")


def test_a_line_beyond_reading_is_kept_and_fails_the_result(mended):
    result = mended("10:LPRINT 25\n20:END\n30:ŧŧ}}ŋŋ{{ŧŧ\n", ["25"])
    assert not result.is_reproduced and "30 ŧŧ" in result.listing


def test_the_best_so_far_is_given_at_the_time_limit_and_at_an_interrupt(mended):
    def interrupt(progress):
        if "trials" in progress.doing:
            raise KeyboardInterrupt

    scan = TIMES.replace("1.386", "1.380").replace("NEXT I", "NEXT |")
    for options in {"report": interrupt}, {"seconds": 14, "clock": itertools.count().__next__}:
        result = mended(scan, PRODUCTS, **options)
        assert result.cut_short and not result.is_reproduced and "30 NEXT I" in result.listing


def test_a_terminal_gets_a_progress_bar(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := io.StringIO())
    terminal.isatty = lambda: True
    assert main(["mend", str(HERE / "line.toml")]) == 0
    assert terminal.getvalue().startswith("\r[") and terminal.getvalue().endswith("\r\x1b[K")


SCANNED = "1O FOR I=OTO 3:NEXT |\n2O FOR J=OTO 3:NEXT J\n"


@pytest.mark.parametrize(
    ("seen", "meant"),
    [
        ('INPUT "X0?";X,"YO?";Y,"N2";N:PRINT X*Y*N', 'INPUT "X0?";X,"Y0?";Y,"N?";N:PRINT X*Y*N'),
        ('GPRINT "7F49O94B714D5F 51157554"', 'GPRINT "7F49094B714D5F51157554"'),
        ('GPRINT 1:PRINT "20 DEC 1984 12 00"', 'GPRINT 1:PRINT "20 DEC 1984 12 00"'),
        ("NO=6:PRINT NO+J:PRINT NO", "NO=6:PRINT NO+J:PRINT NO"),
        ("O=6:GCURSOR O:PRINT O", "O=6:GCURSOR O:PRINT O"),
    ],
)
def test_prompts_and_pictures_are_mended_but_words_are_not(mended, seen, meant):
    assert f"30 {meant}\n" in mended(f"{SCANNED}30 {seen}\n", []).listing


def test_good_basic_that_no_value_has_tested_is_only_doubted(mended):
    result = mended(f"{SCANNED}30 A=3:B=4\n40 PRINT SQR (A*2+B*2)\n", [])
    assert "A*2+B*2" in result.listing and "^2" in to_text(result).partition("are likelier")[2]


def test_two_slips_that_hide_each_other_are_found_together(mended):
    listing = "10:INPUT I:FOR K=1TO 3\n20:LPRINT 100*(1+1)*(K+2)\n30:NEXT K\n"
    result = mended(listing, ["122.504", "131.080", "140.255"], [".07"])
    assert result.is_reproduced and "^(K+2)" in result.listing


def test_a_letter_in_a_short_string_is_mended_if_the_values_need_it(mended):
    listing = "10:INPUT A$:FOR I=1TO 2\n20:READ B$,W:IF A$=B$LET M=W\n30:NEXT |:LPRINT M:LPRINT M/3\n"
    result = mended(listing + '40:DATA "C",12.011,"0",15.999\n', ["15.999", "5.333"], ["O"])
    assert result.is_reproduced and '"O",15.999' in result.listing


def test_combinations_come_in_order_of_cost_and_never_clash():
    moves = [Move(1, frozenset(), frozenset([Edit(10, at, at + 1, text)])) for at, text in enumerate("ABC")]
    rival = Move(1, frozenset(), frozenset([Edit(10, 0, 1, "D")]))
    costs = {(move,): cost for move, cost in zip([*moves, rival], [1, 2, 4, 8], strict=True)}
    found = ["".join(move.first.text for move in step) for step in cheapest_together(costs)]
    assert found == ["AB", "AC", "BC", "ABC", "BD", "CD", "BCD"]


def test_a_reading_that_no_value_needs_is_only_a_doubt_on_a_sound_line(mended):
    listing = '1O:RO=180/PI :HI=2\n20:FOR I=OTO 1:PRINT "R",RO*HI+I:NEXT |\n30:PRINT "H",HI\n'
    result = mended(listing, ["114.591559", "115.591559"])
    assert result.is_reproduced and "RO=180" in result.listing and '"H",HI' in result.listing


def test_a_slashed_zero_is_mended_in_numbers_jumps_and_constants(mended):
    listing = "18:INPUT N\n2@:S=8\n38:FOR I=1TO N\n48:GOSUB 188\n58:NEXT I\n6@:PRINT S:END\n"
    result = mended(listing + "188:S=S+I*1.85\n11@:RETURN\n", ["10.5"], ["4"])
    assert result.is_reproduced
    assert {"20 S=0", "40 GOSUB 100", "100 S=S+I*1.05", "110 RETURN"} <= set(result.listing.splitlines())


def test_a_wrong_jump_is_mended_at_the_jump(mended):
    listing = "10:INPUT A\n20:GOSUB 68\n30:PRINT B\n40:END\n50:REM SQUARE\n60:B=A*A+.25\n70:RETURN\n"
    assert changes(mended(listing, ["9.25"], ["3"])) == [(20, "68", "60")]


@pytest.mark.parametrize("seen", ["NEGREE", "DEGKEE", "DEXREE"])
def test_a_keyword_with_one_wrong_letter_is_not_made_an_assignment(mended, seen):
    assert changes(mended(f"10:{seen}\n30:LPRINT SIN 30\n", ["0.5"])) == [(10, seen, "DEGREE")]


@pytest.mark.parametrize(
    "damage",
    [
        "30:B=A*A-A*E €Hd\n40:C=WEKH(B*£MEK",
        "30:B=A*A ENO\n40:C=((B£,,)(*",
        "30:C=WEKH £MEK",
        "30:XQZWVK",
        "30:XY ZW",
        '30:PRINT B£(:C=2"',
        "30:IF A=8GOTO 50\n40:C=((B£,,)(*",
        "30:GOTO 40\n40:C=((B£,,)(*\n46:B=1",
    ],
)
def test_damage_is_not_got_past_by_inventing_or_skipping_code(mended, damage):
    listing = f"10:INPUT A\n20:LPRINT A*4.1152\n{damage}\n50:LPRINT A\n"
    result = mended(listing, ["12.3456"], ["3"], seconds=400, clock=itertools.count().__next__)
    assert not result.is_reproduced and result.stops
    assert "END" not in result.listing and not [each for each in result.errata if each.line < 30]


def test_two_lines_of_one_number_get_an_erratum_that_verify_accepts(mended):
    result = mended("10:A=1.1\n28:B=2.02\n28:C=3.003\n40:LPRINT A+B+C\n", ["6.123"])
    assert result.is_reproduced and changes(result) == [(20, "28:", "20:")]


def test_what_verify_would_not_call_reproduced_is_not(tmp_path):
    (tmp_path / "times.bas").write_text(TIMES)
    study = Study("study", str(tmp_path / "times.bas"), (Run((), PRODUCTS),))
    assert mend(study).is_reproduced
    result = mend(study._replace(sha256="0" * 64))
    assert not result.is_reproduced and "sha256" in result.open_questions[0]


def test_the_time_limit_ends_even_the_first_run(mended):
    clock = itertools.count()
    result = mended("10 GOTO 10\n", ["1"], seconds=10, clock=clock.__next__)
    assert result.cut_short and not result.is_reproduced and next(clock) < 15


def test_the_rivals_of_a_picture_are_tried(tmp_path, monkeypatch):
    """No look-alike of text turns a 2 into a 9."""
    texts = {10: "A=1.326", 20: "LPRINT A*7"}
    cells = {number: [{each: 0.0} for each in text] for number, text in texts.items()}
    cells[10][5]["9"] = 2.0
    scanned = [ScannedLine(number, text, 0, str(number), cells[number]) for number, text in texts.items()]
    page = SimpleNamespace(lines=[SimpleNamespace(scanned=each, is_doubtful=False) for each in scanned])
    monkeypatch.setattr("pc1500.ocr.errata.read_pictures", lambda path, **options: page)
    (tmp_path / "page.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    result = mend(Study("study", str(tmp_path / "page.png"), (Run((), ("9.772",)),)))
    assert result.is_reproduced and changes(result) == [(10, "1.326", "1.396")]
