"""One notebook, run by a real kernel in a folder where a student keeps a basic.py."""

import os
from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")

CELLS = {
    "load": "%load_ext pc1500\nsmall = 1.5e-7",
    "run": '%%basic keys=[small, "$small"], memory="2K"\n10 input n,a$\n20 print n:lprint a$',
    "values": 'last_machine["N"], last_machine["A$"]',
    "tape": "last_machine.tape",
    "display": "last_machine.display",
    "error": "%%basic\n10 LPRINT 7\n20 A=1/0",
    "after": "last_machine.tape.text().strip()",
    "usage": "%%basic --keys 12\n10 INPUT A",
    "stale": '"last_machine" in dir()',
    "note": "%%basic\nA=5\n10 END",
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lesson")
    (folder / "basic.py").write_text("raise RuntimeError")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(text) for text in CELLS.values()])
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "IPYTHONDIR": str(folder)}
    client = nbclient.NotebookClient(notebook, allow_errors=True, timeout=120, startup_timeout=120)
    client.execute(cwd=str(folder), env=environment)
    return {name: cell.outputs for name, cell in zip(CELLS, notebook.cells, strict=True)}


@pytest.mark.parametrize("cell", ["run", "tape", "display"])
def test_pictures(outputs, cell):
    (output,) = outputs[cell]
    assert output.data["image/svg+xml"].startswith("<svg")


def test_keys_come_from_python_and_the_machine_is_left_there(outputs):
    assert outputs["values"][0].data["text/plain"] == "(1.5e-07, '$small')"


def test_an_error_fails_the_cell_without_a_traceback(outputs):
    picture, error = outputs["error"]
    assert "image/svg+xml" in picture.data
    assert error.traceback[:2] == ["ERROR 38 IN 20", "  division by zero"]
    assert outputs["after"][0].data["text/plain"] == "'7'"


def test_a_first_line_that_cannot_be_read_leaves_no_earlier_machine(outputs):
    assert "Write it like this" in outputs["usage"][0].traceback[0]
    assert outputs["stale"][0].data["text/plain"] == "False"


def test_notes_are_plain(outputs):
    assert outputs["note"][0].text.startswith("note: program:1: skipped")
