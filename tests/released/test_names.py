"""A program written against the names and flags of a4b36af keeps working."""

import importlib
import json
from pathlib import Path

import pytest

from tests.released import surface

NAMES, FLAGS = (json.loads(Path(__file__).with_name(f"{n}.json").read_bytes()) for n in ("names", "flags"))


@pytest.mark.parametrize("place", NAMES)
def test_a_released_name_imports_from_its_old_module(place):
    module, name = place.split(":")
    found, released = getattr(importlib.import_module(module), name), NAMES[place]
    if "members" in released:
        assert set(released["members"]) <= {*surface.members(found), *dir(found)}
    if "parameters" in released:
        assert broken(released["parameters"], surface.parameters(found)) == []


def broken(old, new):
    """The parameters that have gone or moved, or that a caller must now give."""
    places = {name.strip("*="): None if name[0] == "*" else at for at, name in enumerate(new)}
    lost = [name for name in old if name.strip("*=") not in places]
    moved = [name for at, name in enumerate(old) if name[0] != "*" and places.get(name.strip("="), at) != at]
    required = {name.strip("*") for name in new if name[-1] != "="} - {name.strip("*") for name in old}
    return lost + moved + sorted(required)


def test_a_changed_signature_is_noticed():
    assert broken(["a", "b=", "*c="], ["a=", "b=", "c=", "*d="]) == []
    assert broken(["a", "b=", "c=", "d="], ["a", "c=", "*b=", "*e"]) == ["d=", "b=", "c=", "e"]


@pytest.mark.parametrize("command", FLAGS, ids=lambda command: f"pc1500 {command}".strip())
def test_the_released_flags_are_accepted(command):
    today = surface.flags(*command.split())
    assert FLAGS[command].keys() <= today.keys()
    for flag, (values, *choices) in FLAGS[command].items():
        values_today, *choices_today = today[flag]
        assert values_today in (values, "?"), flag
        assert not choices_today or set(choices) <= set(choices_today), flag


def test_each_outcome_of_a_study_still_says_whether_it_is_reproduced(tmp_path):
    (tmp_path / "p.bas").write_text("10 PRINT 2/3")
    runs = '[[run]]\nvalues = ["0.6667"]\n[[run]]\nvalues = ["0.7667"]\n'
    (tmp_path / "s.toml").write_text(f'listing = "p.bas"\n{runs}')
    study = importlib.import_module("pc1500.verify.study")
    outcomes = study.examine(study.read_study(tmp_path / "s.toml")).outcomes
    assert [outcome.is_reproduced for outcome in outcomes] == [True, False]
