"""`check` on text that has been through OCR."""

from pathlib import Path

import pytest

from pc1500.cli import main
from pc1500.ocr.checking import check_file, notice_of, rows_of

ROOT = Path(__file__).parents[3]
USES = "".join(f"{number} X({number // 10})=Y(2)+{number}:Y(1)=X(2)\n" for number in range(20, 150, 10))


@pytest.fixture
def checked(tmp_path):
    def checked(text, **options):
        (tmp_path / "scan.txt").write_text(text, encoding="utf-8")
        return check_file(tmp_path / "scan.txt", **options)[1]

    return checked


def test_every_unreadable_row_is_told_in_one_pass(tmp_path, capsys):
    path = tmp_path / "scan.txt"
    path.write_text("10:A=©\n2O:B=A+1\n30:LPRINT B\n300:0N AGOTO 10\n310:END\n", encoding="utf-8")
    assert main(["check", str(path)]) == 1
    out = capsys.readouterr().out
    assert "3 unreadable rows" in out and "perhaps 10:A=0" in out and "perhaps 300:ON AGOTO 10" in out
    assert "row 2 has the number 2O, which is probably 20" in out


def test_an_o_for_a_nought_is_found_in_each_line(checked):
    found = checked("10 INPUT B\n20 IF B=OLET B=1\n30 FOR I=OTO 3:LPRINT I*B:NEXT I\n")
    assert [notice_of(each).line for each in found] == [20, 30]
    assert "0" in rows_of(found[0])[-1] and "FOR I=0TO" in rows_of(found[1])[-1]


@pytest.mark.parametrize(
    "dim",
    [
        "D1M X(20),Y(20)",
        "DIM X(20,Y(20)",
        "DIM X(20),¥(20)",
        "DIM X(20),V(20)",
        "DlM X(2O),Y(20)",
        "DIN X(20),Y(20)",
    ],
)
def test_one_damaged_dim_flags_one_line(checked, dim):
    assert len({notice_of(each).line for each in checked(f"10 {dim}\n15 X(0)=1:Y(0)=2\n{USES}")}) == 1


def test_a_scan_has_its_damaged_lines_flagged_and_no_others():
    found = check_file(ROOT / "tests/pc1500/study/mend/line.scan.txt")[1]
    assert [notice_of(each).line for each in found] == [50, 60, 70, 110, 120, 300]


def test_one_slip_casts_no_doubt_on_sound_lines(checked):
    listing = "10 DIM A(3):A(2)=1\n20 FOR I=1TO 3:A(1)=A(1)+A(I)*2:NEXT I\n30 G0TO 20\n"
    assert [notice_of(each).line for each in checked(listing)] == [30]


def test_lines_in_another_bank_are_told_once(checked):
    (only,) = checked("".join(f"{n} GOSUB {5000 + n}:A{n % 7}(1)=Q\n" for n in range(1, 40)))
    assert only.message.startswith("39 lines and 7 arrays seem to lie in another bank")


def test_an_empty_choice_of_on_is_a_doubt(checked):
    assert [each.verdict for each in checked("10 K=3:ON KGOTO 20,,30\n20 END\n30 END\n")] == ["doubt"]


def test_the_pc1500a_has_more_room(checked):
    listing = "10 DIM A(255,1)\n"
    assert checked(listing, memory="2K")[0].error == 10
    assert not checked(listing, memory="2K", model="pc1500a")


def test_a_slashed_zero_is_found_in_numbers_and_jumps(checked):
    found = checked("18:INPUT N\n28:GOSUB 188\n38:END\n188:PRINT N\n118:RETURN\n")
    rows = [row for each in found for row in rows_of(each)]
    assert "    perhaps 20:GOSUB 100" in rows and any("188, which is probably 100" in row for row in rows)


def test_past_its_limit_of_work_check_says_so_and_still_reports_each_broken_line(checked, monkeypatch):
    for limit in "_MOST_WORK", "_LEAST_WORK":
        monkeypatch.setattr(f"pc1500.ocr.checking.{limit}", 2000)
    notes = []
    found = checked("".join(f"{n}O:FOR I=1T0 {n}:NEXT |\n" for n in range(1, 10)), note=notes.append)
    assert "unfinished" in [note.kind for note in notes]
    assert [notice_of(each).line for each in found].count(90) >= 2  # its number, and its statements
