"""What is not emulated is said, and machine code has its limit."""

import pytest

from basic.errors import Halt
from pc1500 import Machine


def after(*lines, **options):
    machine = Machine(**options)
    machine.enter(lines)
    machine.type("RUN")
    return machine


@pytest.mark.parametrize(
    "statement",
    [
        *(f"A=PEEK &{address}" for address in ["78A0", "7883", "78AC", "78B2", "7AFF", "7BB0", "7CAC"]),
        "POKE &789C,0",
        "POKE &7891,249",
        "POKE &7890,57",
        "POKE &785D,0",
        "POKE &5000,&A5,&78,&AC,&9A:CALL &5000",
    ],
)
def test_an_address_that_is_not_kept_is_told_once(statement):
    (notice,) = after(f"10 {statement}", f"20 {statement}").notices
    assert (notice.kind, notice.line, notice.is_caution) == ("not-emulated", 10, True)


@pytest.mark.parametrize(
    "statement",
    [
        "A=PEEK &789B+PEEK &789D+PEEK &78A7+PEEK &7891+PEEK &79F4",
        "POKE &78C0,65:POKE &7891,255:POKE &785D,&80,&50:POKE &7850,1",
        "POKE &5000,&FD,&88,&BE,&F5,&B5,&A5,&7A,2,&AE,&7B,&10,&A5,&7B,&10,&FD,&0A,&9A:CALL &5000",
    ],
)
def test_an_address_that_is_kept_is_not(statement):
    machine = after(f"10 {statement}")
    assert not machine.error and machine.notices == []


def test_one_endless_call_stops_long_before_it_has_taken_the_steps():
    machine = Machine(max_steps=16_000)
    machine.enter(["10 POKE &78C0,&DD,&9E,3:CALL &78C0"])
    for line, steps in ("RUN", 1100), ("CONT", 2200):
        with pytest.raises(Halt, match="16,000 statements is reached, in machine code"):
            machine.type(line)
        assert steps - 400 < machine.basic.steps < steps


def test_a_call_that_looks_at_the_keys_has_all_the_steps():
    with pytest.raises(Halt, match=r"is reached$"):
        after("10 POKE &78C0,&6A,200,&88,2,&BE,&E4,&2C,&9E,9:CALL &78C0", max_steps=4000)


def test_each_item_can_be_watched_before_its_mask_cuts_it():
    machine, items = Machine(), []
    machine.basic.on_item = items.append
    machine.type('LPRINT USING "##";1.75;"A"')
    assert items == [1.75, b"A"]
