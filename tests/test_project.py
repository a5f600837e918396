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


def nodes(folder):
    return [node for file in (ROOT / folder).rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))]


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_the_language_and_the_ports_are_independent_witnesses(folder):
    tree = nodes(folder)
    modules = [alias.name for node in tree if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in tree if isinstance(node, ast.ImportFrom) and not node.level]
    assert {module.partition(".")[0] for module in modules} - sys.stdlib_module_names <= MAY_IMPORT[folder]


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
