"""Every case recorded from the emulated firmware."""

import json
from pathlib import Path

import pytest

from pc1500.operator.replay import replay
from tests.conformance.compare import differing_fields

FILES = sorted((Path(__file__).parents[1] / "conformance").glob("*.jsonl"))
CASES = [json.loads(line) for file in FILES for line in file.read_text().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case):
    assert differing_fields(case["expect"], replay(case)) == {}
