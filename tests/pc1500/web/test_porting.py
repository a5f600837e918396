"""The Python tab's routes, and a teacher's lessons and studies."""

import ast
import json

import pytest

from pc1500.files import InputError
from pc1500.web.material import read_material
from tests.pc1500.web.client import Tab

ROOT = '10 INPUT "X?";X\n20 GOSUB 100:PRINT R:END\n100 R=SQR X:RETURN\n'


def compare(tab, source):
    return tab.client.post(f"{tab.path}/compare", json={"source": source})


def compared(client, source, *keys):
    tab = Tab(client, source)
    for key in keys:
        tab.type(key)
    return compare(tab, source).json


def test_each_python_line_names_its_basic_line(client):
    port = client.post("/api/port", json={"source": ROOT}).json
    rows = port["python"].split("\n")
    assert any("sqr" in rows[int(row) - 1] for row, line in port["lines"].items() if line == 100)


@pytest.mark.parametrize("source", ["", "no program"])
def test_what_is_no_program_has_no_port(client, source):
    assert client.post("/api/port", json={"source": source}).status_code == 400


def test_the_two_are_compared_on_the_last_runs_keys(client):
    answer = compared(client, ROOT, "RUN", "9", "", "2+2", "RUN", "2")
    assert (answer["outcome"], answer["keys"]) == ("agree", "RUN · 2")
    assert any("1.414213562" in machine and "1.414213562" in port for machine, port, _ in answer["rows"])
    assert compared(client, ROOT + "200 PRINT 7", "RUN 200")["outcome"] == "agree"


def test_a_difference_is_traced_to_its_line(client):
    answer = compared(client, "10 A=1/3\n20 B=INT (A*3)\n30 PRINT B", "RUN")
    assert (answer["outcome"], answer["line"]) == ("differ", 20)
    assert "≠" in [mark for *_, mark in answer["rows"]]


def test_no_run_no_result_and_no_end_are_no_agreement(client, monkeypatch):
    assert "Run the program first" in compared(client, ROOT)["refusal"]
    assert compared(client, ROOT, "RUN")["outcome"] == "unjudged"
    monkeypatch.setattr("pc1500.web.porting.MOST_STEPS", 100)
    assert compared(client, "10 PRINT 1:FOR I=1 TO 999:NEXT I", "RUN", "")["outcome"] != "agree"


@pytest.mark.parametrize(("setting", "shown"), [("RADIAN", "8.414709848E-01"), ("CLEAR", "1.745240644E-02")])
def test_a_setting_before_run_is_typed_again(client, setting, shown):
    answer = compared(client, "10 PRINT SIN 1", setting, "RUN")
    assert answer["outcome"] == "agree" and answer["rows"][0][0].strip() == shown


@pytest.mark.parametrize("source", ["10 PRINT#A:PRINT 2", '10 CHAIN "A"'])
def test_the_cassette_gets_no_verdict_and_no_option_is_named(client, source):
    answer = compared(client, source, "RUN")
    assert answer["outcome"] == "unjudged" and "uses the cassette" in answer["account"][0]
    assert "--" not in str(answer)


def test_a_key_for_inkey_is_pressed_again(client):
    tab = Tab(client, source := '10 K$=INKEY$:IF K$="" GOTO 10\n20 PRINT ASC K$')
    tab.once("run")
    tab.once("look", held=ord("Q"))
    while tab.report["state"] == "running":
        tab.once("look", held=ord("Q"))
    answer = compare(tab, source).json
    assert (answer["outcome"], answer["keys"]) == ("agree", "RUN; and for INKEY$, Q")
    assert answer["rows"][-1][1].strip() == "81"


@pytest.mark.parametrize(
    "text", ["'+str(6*7)+'", "{6*7}", "\\\\", "\\x22+str(6*7)#", "\\x0cprint(6*7)", "'''"]
)
def test_a_students_text_stays_text(client, text):
    def shape(words):
        source = '10 REM @\n20 "@" DIM A$(0)*80:READ A$(0):PRINT A$(0):PRINT 1;"@"\n30 DATA "@"'
        source = source.replace("@", words)
        tree = ast.parse(client.post("/api/port", json={"source": source}).json["python"])
        answer = compared(client, source, "RUN")
        assert answer["outcome"] == "agree" and "42" not in str(answer["rows"])
        return [type(node) for node in ast.walk(tree)]

    assert shape(text) == shape("plain words")


def test_no_request_can_bring_python(client, tmp_path):
    code = f"open({str(tmp_path / 'made')!r},'w')"
    tab = Tab(client, source := "10 DIM A$(0)*80:INPUT A$(0):PRINT 1")
    tab.type("RUN")
    tab.type(code[:79])
    answer = client.post(f"{tab.path}/compare", json={"source": source, "python": code, "study": code}).json
    assert answer["outcome"] == "agree" and not list(tmp_path.iterdir())


def notes_for(client, source, **fields):
    return client.post("/api/notes", json={"source": source, **fields}).json


def test_a_studys_notes_follow_its_program(course_files, tmp_path):
    from pc1500.web.app import create_app

    lesson, study = course_files
    (other := tmp_path / "other.toml").write_text(
        f"listing = '{study.with_suffix('.bas')}'\n[names]\nX = 'else'"
    )
    material = read_material([str(lesson)], [str(other), str(study)])
    assert material.links == ["#lesson=roots", "#study=other", "#study=roots"]
    assert str(study.parent) not in json.dumps(json.loads(material.to_carry()))
    client = create_app(None, material).test_client()
    source = client.post("/api/catalogue", json={}).json["programs"]["class/roots.toml"]
    notes = notes_for(client, source.replace("PRINT", "LPRINT"), study="roots")
    assert notes["names"]["RO"] == "the root" and notes["parts"][0]["lines"] == [[100, 110]]
    assert notes_for(client, source, study="other")["names"] == {"X": "else"}
    assert notes_for(client, "10 X=1\n110 RETURN") == {"parts": [], "names": {}}
    assert (
        "def square_root"
        in client.post("/api/port", json={"source": source, "study": "roots"}).json["python"]
    )


def test_the_gravity_program_has_its_notes(client, catalogue):
    notes = notes_for(client, catalogue["edition"])
    assert "Bouguer anomaly" in [part["title"] for part in notes["parts"]] and notes["names"]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.toml", "title = 'A'\n[names]\nX = 'x'", "needs the study's program"),
        ("a.toml", "listing = 'absent.bas'\n[names]\nX = 'x'", "absent.bas"),
        ("a.toml", "listing = 'ma1984/edition.bas'\nmemory = '2K'\n[names]\nX = 'x'", "a.toml:2"),
        ("roots.toml", "", "same name"),
    ],
)
def test_a_study_that_cannot_be_shown_is_refused(course_files, tmp_path, catalogue, name, text, words):
    (tmp_path / "long.bas").write_text(catalogue["edition"])
    (tmp_path / name).write_text(text.replace("ma1984/edition", "long"))
    with pytest.raises(InputError, match=words):
        read_material([], [str(course_files[1]), str(tmp_path / name)])
