"""A port reads well, and the program's text stays text."""

import ast
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from pc1500 import InputError, read_program
from pc1500.analysis.outline import Outline
from pc1500.port import source_map, translate
from pc1500.port.playing import play
from pc1500.port.structure import Loop, Structure
from pc1500.study.file import Part
from tests.pc1500.port.both import compared
from tests.pc1500.port.test_agreement import CASES, PROGRAMS, image_of

ROOT = Path(__file__).parents[3]


def code_of(text, **notes):
    """The functions of a port, without docstrings or comments."""
    functions = [
        n for n in ast.parse(translate(image_of(text), **notes).source).body if isinstance(n, ast.FunctionDef)
    ]
    for function in functions:
        function.body = [node for node in function.body[1:] if not isinstance(node, ast.Global)]
    return "\n".join(map(ast.unparse, functions))


SHAPES = {
    "10 K=9 / 20 IF K<1THEN 50 / 30 K=K-2:GOTO 20 / 50 PRINT K": """
        def main():
            k = 9
            while k >= 1:
                k -= 2
            show(k)""",
    "10 A=RND 3:IF A=1PRINT 1:GOTO 40 / 20 IF A=2PRINT 2:GOTO 40 / 30 PRINT 3 / 40 CLS": """
        def main():
            a = rnd(3)
            if a == 1:
                show(1)
            elif a == 2:
                show(2)
            else:
                show(3)
            cls()""",
    "10 FOR I=1TO 9:IF RND 5=ITHEN 40 / 20 NEXT I:PRINT 0 / 40 CLS": """
        def main():
            for i in range(1, 10):
                if rnd(5) == i:
                    break
            else:
                show(0)
            cls()""",
    '10 FOR I=1TO 75:IF INKEY$ <>""LET I=75 / 20 NEXT I:CLS': """
        def main():
            for _ in range(75):
                if inkey() != '':
                    break
            cls()""",
    '10 X=RND 0:GOSUB "AREA":PRINT A:END / 50 "AREA"A=PI *X^2:RETURN': """
        def main():
            x = rnd(0)
            a = area(x)
            show(a)
        def area(x):
            return pi * x ** 2""",
    "10 A=RND 9:IF A=1THEN 40 / 20 IF A=5THEN 40 / 30 PRINT A / 40 CLS": """
        def main():
            a = rnd(9)
            if a not in (1, 5):
                show(a)
            cls()""",
}


@pytest.mark.parametrize("text", SHAPES)
def test_jumps_become_pythons_own_statements(text):
    assert code_of(text) == textwrap.dedent(SHAPES[text]).strip()


def test_only_the_routine_that_will_not_nest_has_a_dispatch_loop():
    many = ":".join(["LPRINT N"] * 13)
    rows = ["10 GOSUB 100:END", "100 IF RND 2=1THEN 130", f"110 {many}", f"120 {many}:N=N+1:IF N>3RETURN"]
    image = image_of("\n".join([*rows, f"130 {many}", f"140 {many}:GOTO 110"]))
    port = translate(image)
    assert port.dispatching == ("subroutine_100",)
    assert [(notice.kind, notice.place.line) for notice in port.notices] == [("dispatch", 100)]
    assert compared(image) is None


def test_the_edition_has_a_function_for_each_label_and_a_line_beside_each_statement():
    image = read_program(PROGRAMS / "ma1984" / "edition.bas")
    port = translate(image)
    assert {"main", "key_a", "place", "tide", "drift", "anomaly", "report"} < set(port.functions.values())
    assert not port.dispatching and not port.notices and "# FREE AIR\n" in port.source
    functions = [node for node in ast.parse(port.source).body if isinstance(node, ast.FunctionDef)]
    statements = [
        n for f in functions for part in f.body[1:] for n in ast.walk(part) if isinstance(n, ast.stmt)
    ]
    assert all(node.lineno in port.lines for node in statements if not isinstance(node, ast.Global))
    assert source_map.is_port(port.source) and not source_map.is_port("print(1)")
    assert (
        source_map.names(port.source).items()
        >= {"a_str": "A$", "h_array": "H(", "l_": "L(", "ro": "RO"}.items()
    )


def test_the_structure_stands_apart_from_python():
    outline = Outline(
        image_of('10 FOR I=1TO 2:GOSUB 50 / 20 NEXT I:END / 50 "A"IF RND 2=1THEN 50 / 60 RETURN')
    )
    main, other = Structure(outline).routines
    assert (main.roles, main.calls, main.loops) == ({"run"}, [other], [Loop(10, 20, "I")])
    assert (other.roles, other.lines, other.loops) == ({"key", "subroutine"}, [50, 60], [Loop(50, 50, None)])


def test_a_studys_notes_become_names_and_comments():
    parts = [
        Part((range(50, 61),), "The traverse's length", "By Pythagoras."),
        Part((range(20, 21),), "Report"),
    ]
    text = "10 INPUT X / 15 GOSUB 50 / 20 PRINT SD:END / 50 SD=SQR (X*X+1) / 60 PRINT 1:RETURN"
    source = translate(image_of(text), parts=parts, names={"SD": "the length", "X": "the easting"}).source
    assert (
        "def traverses_length():" in source
        and "    By Pythagoras.\n" in source
        and "    # Report\n" in source
    )
    assert "x = 0  # the easting\n" in source and "# 15: the length\n" in source


ATTACKS = [
    '"""\nimport os\n"""',
    "'''+os+'''",
    "\\",
    'x"',
    "a\rimport os",
    "a\u2028import os\0",
    "{os}",
    "import",
    "noqa",
]


@pytest.mark.parametrize("attack", ATTACKS)
def test_text_never_becomes_code(attack):
    codes = "".join(f"[{code:02X}]" for code in attack.encode() if code not in b'"\r' and code < 0xE0)
    text = f'10 GOSUB "{codes}":END / 50 "{codes}"A$="{codes}"+B$:INPUT "{codes}";C'
    text += f" / 55 REM {codes} / 60 PRINT A$:RETURN"
    parts = [Part((range(line, 61),), attack, attack, attack) for line in (50, 60)]
    source = translate(image_of(text), attack, parts, {"A$": attack, "C": attack}).source
    nodes = list(ast.walk(ast.parse(source)))
    assert [node.module for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)] == [
        "pc1500.port.runtime"
    ]
    assert "os" not in {
        node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
    } - {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    assert all(row.isprintable() for row in source.split("\n")) and "# noqa" not in source
    assert play(source, ["1"]).ending == "ended"


def test_names_that_python_has_taken():
    assert (
        compared(
            image_of(
                '10 IN=1:ID=2:SHOW=3:L=4:IS$="A":GOSUB "SHOW":END / 50 "SHOW"PRINT IN;ID;SH;L;IS$:RETURN'
            )
        )
        is None
    )


def test_a_long_row_of_ifs_is_one_chain():
    rows = [f"{line} IF A={line}PRINT {line}:GOTO 900" for line in range(1, 301)]
    assert translate(image_of("\n".join([*rows, "900 CLS"]))).source.count(" elif ") == 299


def test_a_program_that_python_cannot_nest_is_refused():
    names = [letter + "A" for letter in "ABCDEFGHIJKLMNOPQRSTUV"]
    rows = [f"FOR {name}=1TO 2" for name in names] + [f"NEXT {name}" for name in reversed(names)]
    with pytest.raises(InputError, match="nested too deeply"):
        translate(image_of("\n".join(f"{number} {row}" for number, row in enumerate(rows, 1))))


@pytest.mark.parametrize("rules", [["--isolated"], ["--config", ROOT / "pyproject.toml"]])
def test_ports_pass_ruff(rules, tmp_path):
    if not (ruff := shutil.which("ruff", path=Path(sys.executable).parent)):
        pytest.skip("ruff is not installed")
    images = [image_of(case[0]) for case in CASES.values()] + [
        read_program(PROGRAMS / "ma1984" / "edition.bas")
    ]
    for place, image in enumerate(images):
        (tmp_path / f"port_{place}.py").write_text(translate(image).source)
    result = subprocess.run([ruff, "check", "--no-cache", *rules, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_functions_are_named_after_a_menus_words_and_a_lone_question():
    listing = (
        '10 PRINT "Find rate: R":GOTO INKEY$ / 20 "R"GOSUB 30:PRINT A:END / 30 INPUT "Loan? $";A / 40 RETURN'
    )
    assert translate(image_of(listing)).functions == {10: "main", 20: "find_rate", 30: "ask_loan"}
