import pytest

from pc1500.gravity.program import EDITION


@pytest.fixture
def trace(cli, tmp_path):
    def run(program, keys=""):
        (tmp_path / "p.bas").write_text(program)
        (tmp_path / "keys").write_text(keys)
        error = cli("run", tmp_path / "p.bas", "--trace", "--keys", tmp_path / "keys")[2]
        return [" ".join(row.split()) for row in error.splitlines()]

    return run


def test_variables_and_jumps(trace):
    assert trace('10 DIM Z(1,2):FOR I=1 TO 2:Z(1,I)=I/4:NEXT I\n20 SUM$="A":GOSUB 40\n30 END\n40 RETURN') == [
        "10: DIM Z(1,2) | new Z(1,2)",
        "10: FOR I=1TO 2 | I=1",
        "10: Z(1,I)=I/4 | Z(1,1)=0.25",
        "10: NEXT I | I=2, -> 10",
        "10: Z(1,I)=I/4 | Z(1,2)=0.5",
        "10: NEXT I |",
        '20: SUM$="A" | SU$="A"',
        "20: GOSUB 40 | -> 40",
        "40: RETURN | -> 30",
        "30: END |",
    ]


@pytest.mark.parametrize(
    ("statement", "change"),
    [
        ('PRINT "HI"', 'display "HI"'),
        ("GPRINT 127", "display graphics"),
        ('LPRINT "A";1', 'tape "A 1"'),
        ("LF 1", "paper moved"),
        ("BEEP 2", "2 beeps"),
        ("RADIAN", "angles RADIAN"),
        ("COLOR 2", "pen 2"),
        ('USING "+###.#"', 'mask "+###.#"'),
        ("WAIT 5", "wait 5"),
        ("POKE &5000,7", "&5000=7"),
        ("A=1/0", "ERROR 38"),
    ],
)
def test_devices_and_settings(trace, statement, change):
    assert trace(f"10 {statement}")[0].endswith(f"| {change}")


def test_input_and_a_caught_error(trace):
    assert trace("10 ON ERROR GOTO 20:INPUT A:B=1/0\n20 STOP", "5\nA=6\n")[1:] == [
        "10: INPUT A | waits for a line",
        "10: INPUT A | A=5",
        "10: B=1/0 | ERROR 38, -> 20",
        "20: STOP |",
        "BREAK IN 20",
        'A=6 | A=6, display "6"',
    ]


def test_tracing_changes_nothing(cli, tmp_path):
    rows = ["20585000 4057900 9 13.01 764", "20576150 4059850 98 14.11 795", "20546970 4066000 0 16.06 912"]
    (keys := tmp_path / "keys").write_text(
        "\n".join(" ".join(["81 11 3 3 .1 979844 979858", *rows, "CONT"]).split())
    )
    plain, traced = (cli("run", EDITION, "--keys", keys, *option) for option in ([], ["--trace"]))
    assert plain[:2] == traced[:2] and "GB=" in plain[1]


def test_machine_code_is_followed(trace):
    assert trace("10 POKE &5000,174,81,0,190,238,113,68,251,154\n20 N=3:CALL &5000,N")[2:] == [
        "20: CALL &5000,N | -> &5000",
        "&5000 STA (&5100) | (&5100)=&00",
        "&5003 SJP &EE71 |",
        "&EE71 ROM: clear the display | u=&77FF",
        "&5006 INC X | x=&0004",
        "&5007 SEC | carry set",
        "&5008 RTN | N=4",
    ]
