"""The guard for outputs: first the rule, then that every command obeys it before it works."""

import os
import sys
from pathlib import Path

import pytest

from pc1500.files import InputError, bundled, write_file
from pc1500.files.outputs import guard_outputs

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs links and /dev")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.bas").write_text("10 LPRINT 1\n")
    os.mkdir("sub")
    os.link("in.bas", "hard")
    for link, target in {
        "soft": "in.bas",
        "ahead": "new",
        "here": ".",
        "loop": "loop",
        "lost": "no/x",
    }.items():
        os.symlink(target, link)
    before = sorted(os.listdir())
    yield
    assert sorted(os.listdir()) == before
    assert Path("in.bas").read_text() == "10 LPRINT 1\n"


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        *(([name], "this command reads") for name in ("in.bas", "sub/../in.bas", "hard", "soft")),
        *((["new", name], "another output") for name in ("new", "./new", "ahead", "here/new")),
        *(([name], "no such folder") for name in ("no/x.svg", "lost")),
        *(([name], "names a folder") for name in ("sub", "new/", ".", "here")),
        *(([name], "cannot be written") for name in ("loop", "in.bas/x", "x" * 300, "/proc/x.svg")),
        (["/dev/fd/987"], "not open for writing"),
        ([""], "cannot be the name"),
    ],
)
def test_refusals(outputs, message):
    with pytest.raises(InputError, match=message):
        guard_outputs([None, "in.bas"], [None, *outputs])


def test_devices_and_streams_may_be_shared():
    guard_outputs(["-", os.devnull], [os.devnull, os.devnull, "-", "/dev/stdout", "new", "sub/new"])


def test_an_input_counts_under_the_name_that_it_is_found_by():
    for name, file in {"in": "in.bas", "four_pens": bundled.locate("four_pens")}.items():
        with pytest.raises(InputError, match="this command reads"):
            guard_outputs([name], [file])


@pytest.mark.parametrize(
    ("stream", "mode", "inputs", "outputs", "message"),
    [
        ("stdin", "r", [], ["hard"], "hard: is a file that this command reads"),
        ("stdout", "a", ["soft"], [], "standard output: is a file that this command reads"),
        ("stdout", "a", [], ["hard"], "where standard output goes"),
        ("stderr", "a", [], ["hard"], "where standard error goes"),
    ],
)
def test_a_redirected_stream_counts(monkeypatch, stream, mode, inputs, outputs, message):
    with open("in.bas", mode) as file, monkeypatch.context() as patch:
        patch.setattr(sys, stream, file)
        with pytest.raises(InputError, match=message):
            guard_outputs(inputs, outputs)


def test_an_open_stream_is_added_to():
    with open("sub/log", "ab", buffering=0) as log:
        log.write(b"old ")
        os.symlink(f"/dev/fd/{log.fileno()}", "sub/link")
        guard_outputs([], ["sub/link"])
        write_file("sub/link", "new")
    assert Path("sub/log").read_text() == "old new"


def test_the_longest_name_is_written():
    guard_outputs([], [name := "sub/" + "x" * 255])
    write_file(name, "whole")
    assert Path(name).read_text() == "whole"


@pytest.mark.parametrize(
    "line",
    [
        "run in.bas --svg no/x.svg --png ok.png",
        "run in.bas --wav soft",
        "--load in.bas --svg new --png ahead",
        "gravity --csv new --svg new",
        "convert in.bas hard --to image",
        "restore in.bas -o soft",
        "verify --html sub",
    ],
)
def test_a_command_refuses_before_it_works(cli, line):
    status, out, error = cli(*line.split())
    assert (status, out) == (2, "")
    assert any(cause in error for cause in ("cannot be written", "command reads", "different files"))
