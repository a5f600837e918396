"""`pc1500 site`: what it writes, what it leaves alone, and what it refuses."""

import re
import subprocess
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest

from pc1500 import to_listing
from pc1500.gravity import read_copy, restore
from pc1500.web.site import archive, build, pyodide


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def site(cli, out, package, monkeypatch):
    """Builds a site without our packages, which take most of the time."""
    monkeypatch.setattr(archive, "_packages", list)
    return lambda *more: cli("site", out, "--pyodide", package, *more)


def test_the_page_names_only_its_own_files_and_the_licences_come_along(site, out):
    status, said, notes = site()
    assert status == 0 and "http.server" in said and "without Node.js" in notes
    files = contents(out)
    page = files["index.html"].decode()
    assert set(re.findall(r'(?:href|src)="([^"#]+)"', page)) < set(files)
    assert "default-src 'none'" in page and "unsafe" not in page
    assert [name for name, data in files.items() if name.endswith(".js") and b'"static/' in data] == []
    (licences,) = out.glob("*/licences.txt")
    assert all(words in licences.read_text("utf-8") for words in ("Erez Shinan", "Mozilla Public License"))


def test_a_rebuild_replaces_our_files_and_keeps_the_teachers(site, out, teacher):
    site()
    first = contents(out)
    (out / "CNAME").write_text("kept")
    assert site("--program", teacher[1])[0] == 0
    assert len(list(out.glob("page-*"))) == 1 and contents(out)["offline.js"] != first["offline.js"]
    site()
    assert contents(out) == first | {"CNAME": b"kept"}


@pytest.mark.parametrize("name", ["index.html", ".git/HEAD"])
def test_a_folder_that_is_not_our_site_is_left_alone(site, out, name):
    (out / name).parent.mkdir(parents=True)
    (out / name).write_text("mine")
    status, _, error = site()
    assert status == 2 and "not a site" in error and contents(out) == {name: b"mine"}


def test_a_full_disk_leaves_the_old_site(site, out, teacher, monkeypatch):
    site()
    before, write = contents(out), Path.write_bytes

    def fill(path, data):
        if path.name == "index.html":
            raise OSError(28, "No space left on device")
        write(path, data)

    monkeypatch.setattr(Path, "write_bytes", fill)
    status, _, error = site("--book", teacher[0])
    assert status == 2 and "No space" in error and contents(out) == before


@pytest.mark.parametrize("damaged", ["pyodide.asm.wasm", "python_stdlib.zip", "package.json"])
def test_without_the_package_it_names_the_command(cli, site, out, package, damaged):
    (package / damaged).write_bytes((package / damaged).read_bytes()[:-3])
    for status, _, error in (cli("site", out), cli("site", out, "--pyodide", out.parent), site()):
        assert status == 2 and f"npm install pyodide@{pyodide.VERSION}" in error
    assert not out.exists()


def test_bad_files_and_too_much_are_refused(site, out, teacher, monkeypatch):
    book, program = teacher
    for arguments in (("--book", program), ("--program", "absent"), ("--book", book, "--book", book)):
        status, _, error = site(*arguments)
        assert status == 2 and arguments[1] in error
    monkeypatch.setattr(build, "LARGEST", 1000)
    assert "over the limit" in site()[2] and not out.exists()


def test_a_lesson_gets_its_links_and_a_faulty_one_builds_nothing(site, out, course_files, tmp_path):
    (faulty := tmp_path / "faulty.md").write_text("# Title\n<!-- lesson\nstudy = 3\n-->\n")
    status, _, error = site("--lesson", faulty)
    assert status == 2 and "faulty.md:3" in error and not out.exists()
    status, said, _ = site("--lesson", course_files[0])
    assert status == 0 and "/#lesson=roots\n" in said and "/#study=roots\n" in said


def test_the_teacher_is_told_of_a_books_cautions(site, teacher, tmp_path):
    (book := tmp_path / "slip.csv").write_text(
        Path(teacher[0]).read_text().replace("979858.595", "979885.595")
    )
    status, _, notes = site("--book", book)
    assert status == 0 and "warning: " in notes and "slip.csv: " in notes and "misclosure" in notes


def test_the_1984_listing_never_goes_in(cli, out, package, paper, tmp_path, monkeypatch):
    site = partial(cli, "site", out, "--pyodide", package)
    listing = to_listing(restore(read_copy(paper).image).image)
    (renumbered := tmp_path / "mine.bas").write_text(re.sub(r"(?m)^(\d+)", r"\g<1>1", listing))
    (study := tmp_path / "mine.toml").write_text("listing = 'mine.bas'\nnames = { A = 'a' }")
    (lesson := tmp_path / "mine.md").write_text(f"# Mine\n\n```basic\n{listing}```\n")
    for given in ("--program", paper), ("--program", renumbered), ("--study", study), ("--lesson", lesson):
        status, _, error = site(*given)
        assert status == 2 and "1984 listing" in error
    found = archive.files_in
    stray = {"programs/restored.bas": listing.encode()}
    monkeypatch.setattr(archive, "files_in", lambda *where: found(*where) | stray)
    monkeypatch.setenv("PC1500_LISTING", str(paper))
    assert site()[0] == 0
    with zipfile.ZipFile(next(out.glob("*/python.zip"))) as python:
        text = b"".join([*map(python.read, python.namelist()), *contents(out).values()])
    assert [line for line in listing.splitlines() if len(line) > 40 and line.encode() in text] == []


def test_building_needs_no_flask():
    script = "import sys, pc1500.web.site.build; sys.exit('flask' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
