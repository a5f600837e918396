"""The CE-158's keywords in listings, and names that only look like them."""

import random

import pytest

from basic.syntax.keywords import CE158, token
from basic.syntax.tokens import Line, image_of, tokenise
from pc1500 import BasicError, Machine, parse_program, run, to_listing
from pc1500.operator.operator import Operator


def stored(text):
    notes = []
    return parse_program(text.encode(), "test", notes.append), [note.cause for note in notes]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("SETCOM 1200,8,N,1", "SETCOM"),
        ('"A"setdev po:OUTSTAT0:CONSOLE 80,1:ZONE 9', "SETDEV OUTSTAT CONSOLE ZONE"),
        ("IF A=1THEN FEED 2:TRANSMIT BREAK,3", "FEED TRANSMIT BREAK"),
        ("IF A=B TERMINAL", "TERMINAL"),
        ("IFA=1DTE", "DTE"),
        ("A$=RINKEY$:IF INSTAT=3PRINT COM$;DEV$;ERN;ERL;SPACE$ 4", "RINKEY$ INSTAT COM$ DEV$ ERN ERL SPACE$"),
        ("PROTOCOL XO", "PROTOCOL"),
    ],
)
def test_keywords_are_stored_and_listed(text, words):
    image, _ = stored(f"10 {text}")
    assert {word for word, code in CE158.items() if code.to_bytes(2) in image} == set(words.split())
    listing = to_listing(image)
    assert "[" not in listing
    assert stored(listing)[0] == image


@pytest.mark.parametrize(
    "text",
    [
        "FEED=3:FEEDBACK=FEED+1:PRINT FEED",
        "FEED RATE=3:MY FEED=2:IF MY FEED>1THEN FEED RATE",
        'COM$="X":INPUT DEV$:PRINT COM$;DEV$',
        "DIM SPACE$(3),DTE(2):DTE(1)=LEN SPACE$(1)",
        "ER=2:PRINT ERN;KERN;PERL",
        "FOR ERL=1TO 2:READ INSTAT:PRINT INSTAT:NEXT ERL",
        'PRINT "A:SETCOM":REM :SETDEV',
        "IF A=ZONEGOTO 10",
        "BREAK",
    ],
)
def test_names_stay_letters(text):
    image, notes = stored(f"10 {text}")
    assert (image[3:-1], notes) == (tokenise(text.encode()), [])
    assert stored(to_listing(image))[0] == image


def test_a_word_that_could_be_a_variable_gets_a_note():
    assert stored("10 PRINT ERN")[1] == [
        "ERN is stored as a keyword of the CE-158, since no line sets such a variable"
    ]


@pytest.mark.parametrize("text", ["10 [53]ETCOM1200", "10 ER=1:PRINT [F0][52]", '10 PRINT "[E8][82]"'])
def test_what_would_read_back_otherwise_keeps_its_escapes(text):
    assert to_listing(stored(text)[0]) == text + "\n"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("text", ["SETDEV PO", "A=1+ERN", "PRINT SPACE$ 3", "IF 1FEED 2", "A$=RINKEY$"])
def test_running_one_names_the_device(text):
    with pytest.raises(BasicError, match=r"ERROR 27 IN 10\n  [A-Z$]+ needs the CE-158"):
        run(f"10 {text}")


def test_any_mixture_of_their_letters_and_tokens_reads_back():
    pieces = [*(word.encode() for word in CE158), *(code.to_bytes(2) for code in CE158.values())]
    pieces += 3 * [*map(token, ["IF", "THEN", "INPUT", "REM", "ON"]), *(c.encode() for c in '::==A1"(),$R')]
    chance = random.Random(1)
    for _ in range(100):
        image = image_of(Line(number, b"".join(chance.choices(pieces, k=4))) for number in (10, 20, 30))
        assert stored(to_listing(image))[0] == image


def test_a_person_can_type_one():
    machine = Machine()
    Operator(machine).follow(["<MODE>", "10 setcom 300:ern=1"])
    assert machine.image[3:-1] == b"\xe8\x82300:ERN=1"
