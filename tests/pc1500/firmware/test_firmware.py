"""Sharp's firmware on our processor. Most of these skip unless PC1500_ROMS names a folder of images."""

import json
import os
from pathlib import Path

import pytest

from tests.conformance.compare import differing_fields

CASES = Path(__file__).parents[2] / "conformance"
FILES = ["a04", "arithmetic", "dots", "input", "machine-code", "memory", "pc1500a", "plotter", "printer"]


@pytest.fixture
def replay(cli, tmp_path):
    def answers(cases, *options, folder=None):
        if not (folder := folder or os.environ.get("PC1500_ROMS")):
            pytest.skip("PC1500_ROMS does not name a folder of ROM images")
        (tmp_path / "cases.jsonl").write_text("\n".join(map(json.dumps, cases)))
        status, records, message = cli("replay", tmp_path / "cases.jsonl", "--firmware", folder, *options)
        return status, [json.loads(line) for line in records.splitlines()], message

    return answers


@pytest.mark.parametrize("name", FILES)
def test_it_boots_and_gives_the_recorded_answers(replay, name):
    cases = [json.loads(line) for line in (CASES / f"{name}.jsonl").read_text().splitlines()[:3]]
    _, records, _ = replay(cases)
    assert [differing_fields(c["expect"], r) for c, r in zip(cases, records, strict=True)] == [{}] * len(
        cases
    )


def test_an_endless_case_is_given_up_and_the_next_starts_afresh(replay):
    cases = [{"id": 1, "program": ["10 A=5:GOTO 10"], "keys": ["RUN"]}, {"id": 2, "keys": ["A"]}]
    _, (endless, following), _ = replay(cases, "--max-seconds", 1)
    assert "still running" in endless["stuck"] and following["lcd"] == ["0".rjust(26)]


def test_images_that_are_missing_or_altered_are_refused(replay, tmp_path):
    (tmp_path / "rom.bin").write_bytes(bytes(0x4000))
    status, records, message = replay([{"id": 1, "keys": []}], folder=tmp_path)
    assert (status, records) == (2, []) and "no image of ROM A03" in message
    assert "folder of ROM images" in replay([], folder=tmp_path / "none")[2]
