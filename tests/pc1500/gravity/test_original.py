"""Ma's own listing. All of these need the paper, which PC1500_LISTING names."""

import json
from pathlib import Path

import pytest

from pc1500 import Machine
from pc1500.gravity import capacity, original, parse_copy, read_copy, restore, run_both, table_1
from pc1500.gravity.table_2 import table_2_score
from programs.ma1984.errata import ERRATA
from tests.pc1500.gravity.surveys import RECORDED, random_survey, survey_typed_as

TAPE = Path(__file__).with_name("table1.tape.txt").read_text().splitlines()


@pytest.fixture
def listing(cli, paper, tmp_path):
    assert cli("restore", paper, "-o", tmp_path / "restored.bas")[0] == 0
    return tmp_path / "restored.bas"


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: case["id"])
def test_recorded_runs(restored, case):
    machine, shown = Machine(case["memory"]), []
    machine.load(restored.image)
    for line in case["keys"]:
        machine.type(line)
        shown.append(machine.display.text)
    assert shown == case["expect"]["lcd"]
    assert [list(word) for word in machine.tape.words()] == case["expect"]["words"]
    assert [list(beep[:2]) for beep in machine.beeps] == case["expect"]["beeps"]


def test_the_fifty_point_run_has_one_boundary_case(restored):
    comparison = run_both(restored, survey_typed_as(RECORDED[-1]["keys"]))
    ((value,),) = [row.values for row in comparison.boundary_cases]
    assert comparison.agree and value.machine <= -13.975 < value.port


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: f"{erratum.line} {erratum.scanned}")
def test_leaving_out_one_erratum_ends_as_on_the_firmware(paper, erratum):
    others = restore(read_copy(paper).image, [other for other in ERRATA if other != erratum])
    assert len(others.applied) == 22 and not others.exact
    comparison = run_both(original(others.image), table_1())
    assert str(comparison.stop or table_2_score(comparison.tape)) == erratum.without


def test_the_year_must_be_typed_as_81(restored):
    assert table_2_score(run_both(restored, table_1(), year=1981).tape) == "9 of 20"


def test_capacity(restored):
    assert [capacity(restored, memory) for memory in ("2K", "8K", "16K")] == [0, 53, 132]


@pytest.mark.parametrize(("memory", "rows", "line"), [("8K", 54, 750), ("16K", 133, 720), ("16K", 250, 25)])
def test_one_more_stops_in_the_recorded_line(restored, memory, rows, line):
    assert str(run_both(restored, random_survey(2, rows), memory).stop) == f"ERROR 10 IN {line}"


def test_restore_reports_the_errata_and_the_checksum(cli, paper):
    status, listing, report = cli("restore", paper)
    assert status == 0 and len(listing.splitlines()) == 123
    assert report.count(" -> ") == 23
    assert "3649 bytes" in report and "a4461: the known text" in report


def test_restoring_twice_changes_nothing(cli, listing):
    status, again, report = cli("restore", listing)
    assert (status, again) == (0, listing.read_text()) and "0 errata applied" in report


def test_as_scanned(cli, paper, listing, tmp_path):
    assert cli("restore", paper, "--as-scanned", "-o", tmp_path / "scan.bas")[0] == 0
    for arguments in ((tmp_path / "scan.bas",), (paper, "--as-scanned")):
        status, output, _ = cli("gravity", "--listing", *arguments)
        assert status == 1 and "ERROR 12 IN 105" in output
    assert cli("restore", tmp_path / "scan.bas")[1] == listing.read_text()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("gb18030"),
        lambda text: text.replace("```", "").encode(),
        lambda text: text.replace(":", "：").replace("(", "（").encode(),
    ],
    ids=["utf-16", "gbk", "no fences", "full-width"],
)
def test_other_copies_of_the_paper(paper, save):
    assert restore(parse_copy(save(paper.read_text("utf-8")), "copy").image).exact


def test_a_typed_copy_has_its_slips_named(cli, listing):
    rows = [row for row in listing.read_text().splitlines() if not row.startswith("195 ")]
    listing.write_text("\n".join(rows).replace("978030", "978080") + "\n2000 END\n")
    status, _, report = cli("restore", listing)
    assert status == 1 and "missing: 195; changed: 750; extra: 2000" in report
    status, output, _ = cli("gravity", "--listing", listing)
    assert status == 1 and "changed: 750" in output and "The tapes DIFFER in 4 of 42 rows" in output


def test_a_listing_is_run_as_it_stands(cli, listing):
    listing.write_text(listing.read_text().replace("0.3086", "0.3080"))
    status, output, _ = cli("gravity", "--listing", listing)
    assert status == 1 and "12 of 20 values from the machine, 20 of 20 from the port" in output


@pytest.mark.parametrize("form", ["paper", "listing", "image"])
def test_the_main_job(cli, paper, listing, restored, tmp_path, monkeypatch, form):
    (tmp_path / "image").write_bytes(restored.image)
    monkeypatch.setenv("PC1500_LISTING", str({"paper": paper, "listing": listing}.get(form, tmp_path / form)))
    status, output, _ = cli("gravity", "--json")
    result = json.loads(output)
    assert (status, result["program"], result["agree"]) == (0, "original", True)
    assert result["tape"] == result["port_tape"] == TAPE
