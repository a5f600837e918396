import json
import zipfile

import pytest

from programs.ma1984.published import TABLE_1


@pytest.fixture(scope="session")
def teacher(tmp_path_factory):
    """A teacher's field book, which is Table 1 with another height, and a program."""
    folder = tmp_path_factory.mktemp("teacher")
    text = TABLE_1.read_text("utf-8")
    assert text.count(",156,") == 1
    (book := folder / "hill.csv").write_text(text.replace(",156,", ",256,"))
    (program := folder / "week 1.bas").write_text("' Homework\n10 LPRINT 6*7\n")
    return str(book), str(program)


@pytest.fixture
def package(tmp_path, monkeypatch):
    """As much of npm's package as a build without Node.js looks at."""
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr("pc1500.web.site.warm._parse_table", lambda version: {})
    (folder := tmp_path / "npm").mkdir()
    (folder / "package.json").write_text(json.dumps({"version": "314.0.0"}))
    (folder / "pyodide-lock.json").write_text(json.dumps({"info": {"python": "3.14.0"}}))
    (folder / "pyodide.asm.wasm").write_bytes(b"\0asm\1\0\0\0" + b"\0\x81\x01" + bytes(129))
    (folder / "pyodide.mjs").touch()
    (folder / "pyodide.asm.mjs").touch()
    zipfile.ZipFile(folder / "python_stdlib.zip", "w").close()
    return folder
