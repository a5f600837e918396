"""Seeded programs, sound and broken."""

import re

from basic.syntax.keywords import CODES
from basic.syntax.tokens import Line, image_of, tokenise

SOUND = re.split(
    r"[|\n]",
    """A=B+1|A$="X"+B$|LET SUM=2^-A,C=SIN A^2|DIM Z(3),Y$(2,2)*4|Z(1)=LEN A$|PRINT A;B$|PRINT A,B|PAUSE "X";
LPRINT TAB 3;A;USING "###.#";B|LPRINT A,B|USING "##"|IF A=0 LET B=2|IF A=0 THEN 20|GOTO 20|GOSUB "L"|END
ON A+1 GOTO 20,"L"|FOR I=1 TO 3 STEP 2|NEXT I|READ A,B$|DATA 1,"X"|RESTORE 20|INPUT "N";A|BEEP 1,2,3
A$=MID$ ("ABC",1,2)|A=VAL STR$ (1 AND 3)|WAIT 0|CURSOR 3|GPRINT 1;"7F"|CSIZE 1|RETURN|REM A:B|CLS|@(1)=PI
LINE (0,0)-(9,9),0,1,B|GLCURSOR (1,2)|PRINT #"F";A,Z(*)|INPUT #A|CHAIN "P",10|CLOAD? "P"|POKE 1,2""",
)
PIECES = [*CODES, *'()(),,;;::=+-*/^<>"$#&@?.[]', "A", "B$", "Z(", "1", "20", "1E99", '"L"', "TAL", "O", " "]


def statement(random):
    text = random.choice(SOUND)
    for _ in range(random.choice((0, 1, 1, 2))):
        at = random.randrange(len(text) + 1)
        text = text[:at] + random.choice(("", random.choice(PIECES))) + text[at + random.randrange(3) :]
    return text


def program(random):
    def tokens():
        if random.random() < 0.1:
            return random.randbytes(random.randrange(12))
        label = random.choice(("", "", "", '"L"', '"L":'))
        return tokenise((label + ":".join(statement(random) for _ in range(random.randint(1, 3)))).encode())

    return image_of(Line(10 * number, tokens()) for number in range(1, random.randint(2, 5)))
