"""The study as a stored format."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500 import InputError
from pc1500.study import examine, read_study
from pc1500.study.file import erratum_text, parse_study
from programs.erratum import Erratum

STORED = Path(__file__).with_name("version-1.toml")
ERRATUM = '[[erratum]]\nline = 10\nscanned = "A"\nrestored = "B"\n'


def test_a_stored_study_opens_whole_from_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    findings = examine(STORED)
    assert findings.is_reproduced and (findings.found, findings.study.memory) == (7, "2K")
    assert [trial.is_needed for trial in findings.trials] == [True] * 7


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('title = "A"\nlistng = "p.bas"', 2, "is listing meant"),
        ('[[run]]\n[[run]]\nkeys = [\n"value = 1",\n]\nvalue = ["1"]', 6, "is values meant"),
        ('citation = """\n[[run]]\n"""\n[[runs]]', 4, "is run meant"),
        ('[[run]]\nmemory = "8K"', 2, "at the top"),
        ('[[run]]\nvalues = ["1", 0.290]', 2, "item 2 of values must be text"),
        ("[[run]]\nkeys = [4]", 2, "item 1 of keys must be text"),
        ('[[run]]\nvalues = "1"', 2, "is a list"),
        ('[[run]]\nvalues = [" "]', 2, "is empty"),
        ('[[run]]\nkeys = ["©"]', 2, "no character"),
        ('\n[run]\nvalues = ["1"]', 2, "double brackets"),
        ("version = 2\nnovelty = 1", 1, "version 2"),
        ('memory = "32K"', 1, "2K, 4K"),
        ('model = "pc1500a"\nrom = "a03"', 2, "a04"),
        ('sha256 = "abc"', 1, "64"),
        (ERRATUM + "[[erratum]]\nline = 10", 5, "needs `scanned"),
        (ERRATUM.replace("10", '"10"'), 2, "whole number"),
        (ERRATUM.replace("10", "true"), 2, "whole number"),
        (ERRATUM.replace("B", "A"), 4, "changes nothing"),
        ('title = "A"\ntitle = "B"\n', 2, "not TOML"),
    ],
)
def test_a_refusal_names_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_study(text.encode(), "s.toml")
    assert (refusal.value.file, refusal.value.line) == ("s.toml", line)


def test_the_machine_is_the_studys(study):
    listing = "10 DIM A(250):PRINT 1"
    assert examine(study(listing, ["1"])).is_reproduced
    assert "ERROR 10" in examine(study(listing, ["1"], top='memory = "2k"')).summary
    assert examine(study(listing, ["1"], top='memory = "2K"\nmodel = "PC-1500A"')).is_reproduced


def test_the_1984_study_comes_with_the_package():
    study = read_study("ma1984/study.toml")
    assert (study.listing, len(study.errata), len(study.runs[0].values)) == (None, 23, 20)


@given(st.text(max_size=20).filter(lambda text: not {*text} & {*"\r\n"}), st.text())
def test_an_erratum_is_read_as_it_was_written(scanned, evidence):
    erratum = Erratum(10, scanned, scanned + '"', evidence)
    assert parse_study(erratum_text(erratum).encode(), "s.toml").errata == (erratum,)
