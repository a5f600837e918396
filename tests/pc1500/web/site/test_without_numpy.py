"""The Python that a site carries, with nothing installed: no NumPy, no Flask, and its own copy of Lark."""

import json
import pickle
import subprocess
import sys
from copy import deepcopy
from pathlib import Path
from types import SimpleNamespace

import pytest

from pc1500.web.routes import JSON, Routes
from pc1500.web.site.archive import python_files
from tests.pc1500.web.client import Tab, upload

WORKER = """
import pickle, sys
from pc1500.web.site.worker import answer
while sys.stdin.buffer.peek():
    pickle.dump(tuple(answer(*pickle.load(sys.stdin.buffer))), sys.stdout.buffer)
    sys.stdout.flush()
"""


class Worker:
    """Has the `post` of Flask's test client."""

    def __init__(self, process):
        self.process = process

    def post(self, path, **given):
        body = given["data"] if "data" in given else json.dumps(given["json"]).encode()
        pickle.dump((path.removeprefix("/api/"), body, "file"), self.process.stdin)
        self.process.stdin.flush()
        status, kind, data = pickle.load(self.process.stdout)
        return SimpleNamespace(status_code=status, data=data, json=kind == JSON and json.loads(data))


@pytest.fixture(scope="module")
def site(tmp_path_factory, teacher):
    folder = tmp_path_factory.mktemp("python")
    for name, content in python_files(teacher[:1], teacher[1:]).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    command, pipe = [sys.executable, "-S", "-E", "-B", "-c", WORKER], subprocess.PIPE
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe) as process:
        yield Worker(process)


@pytest.fixture(scope="module")
def offered(site):
    return site.post("/api/catalogue", json={}).json


def both(site, client, source, action, **fields):
    """What the lesson shows on the site, which must be what it shows under `pc1500 serve`."""
    reports = [Tab(side, source).do(action, **fields) for side in (site, client)]
    ours, served = ({key: report.get(key) for key in ("comparison", "routines")} for report in reports)
    assert ours == served
    return ours


def test_the_catalogue_is_the_servers_with_the_teachers_files(offered, catalogue):
    offered = deepcopy(offered)
    assert [name for name, _ in offered.pop("prepared")] == ["the paper's Table 1", "hill.csv"]
    assert offered["programs"].pop("class/week 1.bas") == "' Homework\n10 LPRINT 6*7\n"
    assert offered == catalogue


@pytest.mark.parametrize(
    "route", [route for route in Routes({})._table if "/" not in route or "course" in route]
)
def test_a_route_answers_as_the_server_does(site, client, route):
    fields = {"source": "10 PRINT SIN 30:GOTO 99", "line": 10, "copy": "10 END", "exercise": "average"}
    ours, served = (side.post(f"/api/{route}", json=fields) for side in (site, client))
    assert ours.status_code == served.status_code
    assert route == "catalogue" or ours.json == served.json


def test_the_course_takes_each_of_its_answers(site):
    for lesson in site.post("/api/course", json={}).json["lessons"]:
        for exercise in lesson["exercises"]:
            fields = {"exercise": exercise["name"], "source": exercise["answer"]}
            assert site.post("/api/course/check", json=fields).json["is_right"], exercise["name"]


def test_the_machine_the_plotter_and_the_debugger(site):
    tab = Tab(site, '10 FOR I=1 TO 2\n20 LPRINT I/3:BEEP 1\n30 NEXT I\n40 CSAVE "A"')
    tab.breakpoints = [30]
    tab.do("run")
    assert (tab.upcoming[0], tab.values["I"]) == (30, "1")
    tab.do("back")
    assert tab.upcoming[0] == 20 and tab.do("working", expression="2/3")["working"]
    tab.breakpoints = []
    assert tab.do("continue")["cassette"] and tab.paths
    assert tab.type("LPRINT 1/0")["error"]
    assert b"<svg" in site.post(f"{tab.path}/picture", json={"format": "svg"}).data


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [("", "", "The tapes agree"), ("76.08", "76.18", '"Earth tide"'), (".02095", ".03095", "station 1")],
)
def test_the_verdict_on_a_teachers_book(site, client, offered, right, wrong, words):
    source, book = offered["edition"].replace(right, wrong), offered["prepared"][1][1]
    comparison = both(site, client, source, "run", book=book)["comparison"]
    assert comparison["agree"] == (right == wrong) and words in " ".join(comparison["words"])


def test_a_routine_beside_its_port(site, client, offered):
    shown = both(site, client, offered["edition"], "routine", book=offered["book"], routine="The Moon")
    assert shown["routines"][0]["python"].startswith("def moon_position(")


def test_the_original_with_and_without_an_erratum(site, client, offered, paper):
    original = upload(site, "program", paper.read_bytes()).json["original"]
    for errata, agree in ((original["needed"], True), (original["needed"][:-1], False)):
        source = site.post("/api/restore", json={"copy": original["copy"], "errata": errata}).json["source"]
        assert both(site, client, source, "run", book=offered["book"])["comparison"]["agree"] == agree


@pytest.mark.parametrize(
    "edit",
    [
        lambda book: book["rows"][2].__setitem__(3, "99"),
        lambda book: book["rows"].pop(2),
        lambda book: book["settings"].__setitem__(0, "1981-11-04"),
        lambda book: book.update(more=["utc_offset = 0"]),
    ],
)
def test_an_edited_book_is_never_judged(site, offered, edit):
    edit(book := deepcopy(offered["book"]))
    response = Tab(site, offered["edition"]).post("run", book=book)
    assert response.status_code == 400 and "`pc1500 serve`" in response.json["refusal"]


def test_a_wav_is_written_and_what_needs_numpy_says_that_serve_has_it(site, client, teacher):
    recording = upload(client, "cassette", b"10 END").json
    wav = site.post("/api/wav", json=recording).data
    assert wav == client.post("/api/wav", json=recording).data
    refused = [
        upload(site, "program", wav),
        upload(site, "fieldbook", Path(teacher[0]).read_bytes()),
        site.post(f"{Tab(site).path}/picture", json={"format": "png"}),
    ]
    assert all("`pc1500 serve`" in response.json["refusal"] for response in refused)


def test_the_port_is_compared_without_numpy(site):
    tab = Tab(site, source := "10 INPUT N:LPRINT INT (1/N*N)")
    for answer, outcome in ("4", "agree"), ("3", "differ"):
        tab.do("run")
        tab.type(answer)
        assert site.post(f"{tab.path}/compare", json={"source": source}).json["outcome"] == outcome
