"""The rules between the parts."""

import ast
import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

from basic.errors import CAUSES

ROOT = Path(__file__).parents[1]
PAPERS = ["ma1984", "chen1959", "chen_gridding", "fan_scale", "feng2002"]
MAY_IMPORT = {"basic": {"basic", "lark"}, "programs": {"programs", "numpy", "scipy", "matplotlib", "tqdm"}}


# Each room imports only those before it, so no two can import each other.
# Rooms that are joined by commas lie side by side.
ROOMS = {
    "basic": "errors numbers syntax devices state compiler interpreter prompt functions",
    "pc1500": "imports,version,extras notice files tape render machine firmware formats analysis ocr "
    "operator study port teach geodesy fieldbook survey gravity papers terminal,web,notebook cli __main__",
    "pc1500.formats": "pictures programs,tables,sound",
}


def nodes(folder):
    return [node for file in (ROOT / folder).rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))]


def imports(file):
    """Every dotted name that a file imports, however late."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def sources(package):
    return sorted(ROOT.joinpath(*package.split(".")).rglob("*.py"))


def dotted(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_the_language_and_the_ports_are_independent_witnesses(folder):
    packages = {name.partition(".")[0] for file in sources(folder) for name in imports(file)}
    assert packages - sys.stdlib_module_names <= MAY_IMPORT[folder]


@pytest.mark.parametrize("package", ROOMS)
def test_a_room_imports_only_those_before_it(package):
    floors = {room: floor for floor, rooms in enumerate(ROOMS[package].split()) for room in rooms.split(",")}
    floors["__init__"] = len(floors)  # the public names, gathered from all the rooms

    def room(name):
        return name.removeprefix(f"{package}.").partition(".")[0]

    assert {room(dotted(file)) for file in sources(package)} == set(floors)
    upwards = [
        f"{dotted(file)} imports {name}"
        for file in sources(package)
        for name in imports(file)
        if name.startswith(f"{package}.") and room(name) != room(dotted(file))
        if floors.get(room(name), len(floors)) >= floors[room(dotted(file))]
    ]
    assert upwards == []


@pytest.mark.parametrize("package", ["basic", "pc1500", "programs"])
def test_each_folder_says_what_it_is_for(package):
    folders = {file.parent for file in sources(package)}
    assert [f for f in folders if not ast.get_docstring(ast.parse((f / "__init__.py").read_bytes()))] == []


def test_only_the_operator_works_a_machine():
    drives = re.compile(r"machine\.(submit|run|type)\(")
    faces = [file for file in sources("pc1500") if not {"operator", "machine"} & set(file.parent.parts[-2:])]
    assert [dotted(file) for file in faces if drives.search(file.read_text("utf-8"))] == []


def test_the_language_has_no_binary_floating_point():
    tree = nodes("basic")
    assert not [
        node.value for node in tree if isinstance(node, ast.Constant) and isinstance(node.value, float)
    ]
    assert not [node for node in tree if isinstance(node, ast.Name) and node.id == "float"]


def test_running_a_listing_does_not_import_numpy(tmp_path):
    (tmp_path / "p.bas").write_text("10 LPRINT 1")
    script = "import sys, pc1500.cli; sys.exit(pc1500.cli.main(['run', 'p.bas']) or 'numpy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path, stdin=subprocess.DEVNULL).returncode == 0
    )


@pytest.mark.parametrize("package", ["pc1500", "pc1500.gravity", *(f"programs.{paper}" for paper in PAPERS)])
def test_every_public_name_exists(package):
    module = importlib.import_module(package)
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_the_manual_lists_every_error_number():
    page = (ROOT / "docs" / "language.md").read_text("utf-8")
    assert set(CAUSES) == {int(number) for number in re.findall(r"(?m)^\| (\d+) \|", page)}


def test_links_in_the_manual_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((?!http)([^)#\s]+)", page.read_text("utf-8"))
    ]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_formats_do_no_geophysics():
    ports = {
        name for file in sources("pc1500.formats") for name in imports(file) if name.startswith("programs")
    }
    assert {name.rpartition(".")[0] for name in ports} == {"programs.arrays"}
