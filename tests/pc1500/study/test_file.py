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
        ('title = "A"\nlisting =\N{NO-BREAK SPACE}"p.bas"', 2, "no-break space"),
        pytest.param('title = "A"\n' + "a." * 30_000 + "a = 1", 2, "dotted parts", id="dotted"),
        pytest.param("x = {" + '"a" . ' * 30_000 + "a = 1}", 1, "dotted parts", id="quoted and dotted"),
        ('[[run]]\nvalues = [{value = "1", units = "m"}]', 2, "is unit meant"),
        ('[[run]]\nvalues = ["1", {name = "g"}]', 2, "item 2 of values needs `value"),
        ('[[part]]\ntitle = "A"\nlines = "30-10"', 3, "rising"),
        ('[[part]]\nlines = "10"', 1, "needs `title"),
        ('[names]\nA = "a"\n"2B" = "b"', 3, "no variable"),
        ("[names]\nA = 1", 2, "must be text"),
        ('[names]\nlisting = "p.bas"', 2, "at the top"),
        ('port = "port.py"', 1, "no key 'port'"),
        ('title = "A"\ntitle = "B"\n', 2, "not TOML"),
    ],
)
def test_a_refusal_names_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_study(text.encode(), "s.toml")
    assert (refusal.value.file, refusal.value.line) == ("s.toml", line)


def test_parts_may_nest_and_names_are_in_capitals():
    parts = '[[part]]\nlines = "10-90"\ntitle = "All"\n[[part]]\nlines = "20 - 30, 50"\ntitle = "Some"\n'
    study = parse_study(f'{parts}[names]\nsd = "length"\n"X()" = "north"'.encode(), "s.toml")
    assert [study.part_at(line).span for line in (40, 50)] == ["10-90", "20-30, 50"]
    assert study.part_at(91) is None and study.names == {"SD": "length", "X()": "north"}


def test_python_that_a_study_names_is_never_run(cli, tmp_path):
    (tmp_path / "x.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    (tmp_path / "s.toml").write_text('listing = "x.py"\n[[run]]\nfigure = "x.py"\nvalues = ["1"]')
    assert cli("verify", tmp_path / "s.toml", "--html", tmp_path / "r.html")[0] == 2
    assert not (tmp_path / "ran").exists()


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
