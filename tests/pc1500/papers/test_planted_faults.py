"""A fault in a port must change the rows that rest on it, and must be called ours."""

import ast
import inspect
import json
import sys
from importlib import import_module

import pytest

from pc1500.papers import chen1959, chen_gridding, fan_scale, feng2002, ma1984, references
from pc1500.papers.checker import Checker
from pc1500.papers.chen_gridding import projection, search
from pc1500.papers.ma1984 import accuracy, formulas, recorded
from pc1500.papers.rows import our_faults
from programs.ma1984 import tide


def ma_text(check):
    survey = ma1984.table_1()
    recorded.witness_port(check, survey)
    formulas.check_text(check, survey)
    accuracy.check_accuracy(check, survey)


PARTS = {
    "ma": [ma_text],
    "1959": [chen1959._ourselves, chen1959._introduction, chen1959._constant_k, chen1959._worked_example],
    "tables": [chen1959._ourselves, chen1959._tables, chen1959._table_c],
    "projection": [projection.check_projection],
    "search": [search.check_searches],
    "interpolators": [chen_gridding._ourselves, chen_gridding._interpolators, chen_gridding._lagrange],
    "feng": [feng2002._ourselves, feng2002._formula, feng2002._figure_1],
    "ground": [feng2002.check_on_ground],
    "fan": [fan_scale._runs, fan_scale._loops],
}
# The part, the function, its sound and faulty text, and the rows whose verdict must then change.
FAULTS = [
    ("ma", "ma1984.tide:attraction", "-ELASTIC_FACTOR", "-1.18", [35, 36, 37, 38]),
    (
        "ma",
        "ma1984.projection:footpoint_latitude",
        "/ MEGAMETRE",
        "/ 999_900",
        [29, 30, 31, 32, 33, 34, 39, 83, 84, 85],
    ),
    (
        "1959",
        "chen1959.formulas:normal_gravity",
        "(1 + terms)",
        "(1 + 1.05 * terms)",
        [*range(3, 10), 15, 16, 19, 21, 33],
    ),
    ("1959", "chen1959.formulas:northing", "(offset,", "(2 * offset,", [9, 10, 11, 17, 19, 21]),
    ("1959", "chen1959.constant_k:constant_k", "K_AT_45", "0.8222", [13, 33]),
    ("tables", "chen1959.formulas:meridian_correction", "return ", "return 10 * ", [28, 31]),
    (
        "tables",
        "chen1959.formulas:interpolated_gravity",
        "* beyond",
        "* beyond * 1.1",
        [22, 23, 24, 25, 26, 28, 31],
    ),
    ("projection", "chen_gridding.series:_shape", "POLAR_RADIUS", "6_400_000", [23, 24, 27, *range(28, 35)]),
    ("projection", "chen_gridding.series:auxiliary_latitude", "range(passes)", "range(passes - 2)", [35]),
    (
        "search",
        "chen_gridding.search:Neighbours.automatic",
        "number[strip][best]",
        "number[strip][best[::-1]]",
        [36, 37],
    ),
    ("projection", "chen_gridding.series:to_next_zone", "8 * radius**4", "8 * radius**5", [31]),
    ("search", "chen_gridding.search:Neighbours.automatic", "north >= x", "north >= -x", [39]),
    ("search", "chen_gridding.preset:PresetSearch._nearest", "+= len(squares)", "+= 1", [54, 56]),
    ("interpolators", "chen_gridding.interpolators:quadratic", "x * y,", "x**3,", [42]),
    ("interpolators", "chen_gridding.interpolators:lagrange", "* values)", "* values * 2)", [44]),
    ("feng", "feng2002.template:Template.ring_corrections", "2 * np.pi", "2.1 * np.pi", [2, 3, 4]),
    ("feng", "chen_gridding.projection:central_meridian", "WIDTH / 2", "WIDTH / 3", [5]),
    ("ground", "feng2002.selection:Selection.heights", "[nearest[found]]", "[nearest[found]] + 30", [18]),
    ("fan", "fan_scale.printed:printed_run", "g[0] + station", "g[1] + station", [*range(1, 7)]),
    ("fan", "fan_scale.printed:printed_loop", "k1, k2 = k", "k2, k1 = k", [*range(7, 12)]),
    ("fan", "fan_scale.table:ScaleTable.to_mgal", "-np.diff", "np.diff", []),
]


def plant(monkeypatch, place, sound, faulty):
    """Swap the function's code, so that every module which has imported it gets the fault."""
    module, path = place.split(":")
    function = import_module(f"programs.{module}")
    for name in path.split("."):
        function = getattr(function, name)
    source = inspect.getsource(function)
    assert sound in source
    made = dict(function.__globals__)
    exec("if True:\n" * source.startswith(" ") + source.replace(sound, faulty, 1), made)
    monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)


def examine(part):
    check = Checker("p")
    for step in PARTS[part]:
        step(check)
    return check


@pytest.fixture(scope="module")
def sound():
    return {}


@pytest.mark.parametrize(("part", "place", "text", "fault", "changed"), FAULTS, ids=[f[1] for f in FAULTS])
def test_a_planted_fault_changes_its_rows_and_is_called_ours(
    monkeypatch, sound, part, place, text, fault, changed
):
    before = sound[part] = sound.get(part) or examine(part)
    plant(monkeypatch, place, text, fault)
    after = examine(part)
    assert before.faults == []
    assert [n for n in sorted(after.found) if after.found[n].verdict != before.found[n].verdict] == changed
    assert our_faults(after.rows) and {row.verdict for row in after.rows} == {"uncheckable"}


def test_the_command_owns_up_and_fails(monkeypatch, cli, tmp_path):
    monkeypatch.setattr(tide, "ELASTIC_FACTOR", 1.16)
    status, out, error = cli("verify", "ma", "--json", "--listing", "", "--html", tmp_path / "report.html")
    assert status == 1
    assert "the fault is ours" in error and "the port's tide" in error
    assert {row["verdict"] for row in json.loads(out)} == {"uncheckable"}
    assert "the fault is ours" in (tmp_path / "report.html").read_text("utf-8")


def test_a_port_that_breaks_down_is_ours_too(monkeypatch, cli):
    plant(monkeypatch, "chen1959.formulas:latitude_at", "x, KILOMETRE", "x, 10 * KILOMETRE")
    status, _, error = cli("verify", "1959")
    assert status == 1 and "the fault is ours" in error


def test_the_witnesses_import_nothing_of_ours():
    imports = list(ast.walk(ast.parse(inspect.getsource(references))))
    packages = {node.module.split(".")[0] for node in imports if isinstance(node, ast.ImportFrom)}
    packages |= {name.name for node in imports if isinstance(node, ast.Import) for name in node.names}
    assert packages - sys.stdlib_module_names == {"numpy", "pyproj", "skyfield"}
