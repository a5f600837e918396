import pytest

from pc1500.analysis.machine_code import described, doubts
from pc1500.analysis.outline import Outline
from pc1500.machine import Machine


def outline(*lines):
    machine = Machine()
    machine.enter(f"{10 * number} {line}" for number, line in enumerate(lines, 1))
    return Outline(machine.image)


def rows(*lines):
    program = outline(*lines)
    return [" ".join(row.split()) for row in described(program, set(program.clauses)) if row]


def warnings(*lines):
    return [(doubt.clause.number, doubt.message) for doubt in doubts(outline(*lines))]


@pytest.mark.parametrize(
    "loader",
    [
        ["POKE &5000,68,251,154"],
        ["A=&4000+4096:POKE A,68:POKE A+1,251,154"],
        ["FOR I=0TO 2:READ B:POKE &5000+I,B:NEXT I", "DATA 68,251,154"],
        ["DATA 1,2", "RESTORE 40:FOR I=&5000TO &5002", "READ B:POKE I,B:NEXT I", "DATA 68,251", "DATA 154"],
        ["READ X,Y:P=&5000", "READ B:IF B<256POKE P,B:P=P+1:GOTO 20", "DATA 1,2,68,251,154,999,5"],
        ["P=&5000", "READ B:IF B<0GOTO 40", "POKE P,B:P=P+1:GOTO 20", "DATA 68,251,154,-1,5"],
        ["GOSUB 30:POKE Z,68,251,154", "GOTO 40", "Z=&5000:RETURN"],
    ],
)
def test_loaders(loader):
    heading, *listed = rows(*loader, "CALL &5000")
    assert heading.startswith("Machine code at &5000: 3 bytes")
    assert listed == [f"&5000 44 INC X CALL in {10 * len(loader) + 10}", "&5001 FB SEC", "&5002 9A RTN"]


def test_tables_and_arguments_are_not_read_as_code():
    assert rows("POKE &5000,&BE,&E0,0,&CC,&65,&9A:CALL &5003")[1:] == [
        "&5000 BE E0 00 (data)",
        "&5003 CC 65 VEJ CC CALL in 10; ROM &DDC8: load X from &78nn",
        "&5005 9A RTN",
    ]


def test_what_depends_on_the_run_is_not_guessed():
    assert rows("B=1:INPUT A,B:POKE A,181,B,154:CALL A") == [
        "Machine code at an address that is not known: 3 bytes, POKEd in 10",
        "+0000 B5 ?? LDI with bytes that are not known",
        "+0002 9A RTN",
    ]
    assert "??" in rows("B=1:IF RND 2=1LET B=2", "POKE &5000,181,B,154:CALL &5000")[1]


def test_data_is_not_shown_as_code():
    assert rows("POKE &7650,72,69,76,76,79") == []


def test_calls_without_a_stand_in_are_doubted():
    found = warnings(
        "CALL &E42C:A=&E000:CALL A", "POKE &5000,&BE,&E6,&6F,&BE,&D4,&61", "POKE &5006,&CD,14:CALL &5000"
    )
    assert [number for number, _ in found] == [10, 20, 30]
    assert all(
        name in message for name, (_, message) in zip(["&E000", "&D461", "vector &0E"], found, strict=True)
    )


def test_two_routines_may_take_turns_at_one_address():
    assert not warnings("POKE &5000,56,56,181,255,154:CALL &5000", "POKE &5000,56,56,56,154:CALL &5003")
