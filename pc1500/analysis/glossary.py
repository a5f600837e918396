"""Each keyword's form and meaning, for `explain` and for docs/keywords.md."""

from typing import NamedTuple

from basic.syntax.keywords import CODES, token
from basic.syntax.tokens import tokenise

# A row is a keyword, its form and its meaning, between bars. Square brackets mark what may be left out.
_TABLE = """
Variables and data
LET | [LET] A=x[,B=y] | Assigns. LET may be left out, except after IF
DIM | DIM A(n[,m]),B$(n)[*length] | Makes arrays of zeros or empty strings; subscripts run from 0 to at most 255
CLEAR | CLEAR | Empties A to Z and A$ to Z$, and removes all other variables and arrays
DATA | DATA x,"text" | Holds expressions for READ. It counts only as the first statement of its line
READ | READ A,B$ | Assigns the next items of DATA
RESTORE | RESTORE [line] | Makes READ start again from the first DATA, or from this line
REM | REM text | Makes the rest of the line a remark

Jumps and loops
IF | IF x [THEN] statement | Skips the rest of the line unless x is above zero (on ROM A04: is not zero)
THEN | IF x THEN line | Jumps, unless a keyword follows it: THEN B=2 does not assign
GOTO | GOTO line | Jumps to a line number or a "label". Nothing may follow it. Typed, it starts a program and keeps its variables
GOSUB | GOSUB line | Jumps, and remembers where to come back to
RETURN | RETURN | Goes back to just after the latest GOSUB. Nothing may follow it
ON | ON n GOTO line,line | Takes the nth line of the list, or goes on if there is none; also with GOSUB. See BEEP and RMT too
ERROR | ON ERROR GOTO line | Sends any later error but ERROR 1 to this line; line 0 ends that
FOR | FOR I=first TO last [STEP n] | Starts a loop, which runs at least once
TO | FOR I=first TO last | Gives the loop's limit, cut to a whole number from -32768 to 32767
STEP | FOR I=first TO last STEP n | Gives the loop's step, cut to a whole number, which must not be 0
NEXT | NEXT I | Ends the loop if I has reached its limit, or else steps I and repeats (ROM A04 steps first)
STOP | STOP | Stops with BREAK IN and the line number; CONT goes on
END | END | Ends the program. Nothing may follow it

Keyboard, display and beeper
INPUT | INPUT ["prompt";]A,B$ | Waits for a typed value; ENTER alone skips the rest of the line. INPUT #"name";A reads a cassette
AREAD | "A" AREAD X | Takes what was typed or shown before the DEF key that started this line
INKEY$ | INKEY$ | The key that is down now, or an empty string
PRINT | PRINT x;y or PRINT x,y | Shows values, then waits as WAIT says. PRINT #"name";A writes a cassette
PAUSE | PAUSE x;y | Shows values for about 0.85 seconds
USING | USING ["###.##"] | Sets the mask for PRINT, PAUSE and LPRINT, or clears it. A mask cuts, and needs a place for the sign
WAIT | WAIT [n] | Makes PRINT wait n/64 seconds or, with no n, for ENTER
CLS | CLS | Clears the display
CURSOR | CURSOR [cell] | Makes the next PRINT start at a cell from 0 to 25, without clearing the display
GCURSOR | GCURSOR column | The same, at a column of dots from 0 to 155
GPRINT | GPRINT n;"7F41" | Draws columns of seven dots, from numbers or pairs of hex digits; the top dot is 1
POINT | POINT column | The dots of one column of the display, as a number
BEEP | BEEP count[,pitch[,waves]] | Sounds tones; pitch 0 is the highest and 255 the lowest. BEEP OFF silences it until BEEP ON
OFF | BEEP OFF or RMT OFF | Switches off

Numbers
ABS | ABS x | The number without its sign
SGN | SGN x | -1, 0 or 1, by the sign
INT | INT x | The greatest whole number that is not above x
SQR | SQR x or √x | The square root
EXP | EXP x | e to the power x
LN | LN x | The natural logarithm
LOG | LOG x | The logarithm to base ten
PI | PI or π | 3.141592654
SIN | SIN x | The sine. Like every function it binds before ^, so SIN 30^2 is 0.25
COS | COS x | The cosine
TAN | TAN x | The tangent
ASN | ASN x | The angle with this sine
ACS | ACS x | The angle with this cosine
ATN | ATN x | The angle with this tangent
DEGREE | DEGREE | Measures angles in degrees
RADIAN | RADIAN | Measures angles in radians
GRAD | GRAD | Measures angles in grads, 400 to the circle
DEG | DEG x | Degrees or hours as a decimal, from the form D.MMSS: DEG 13.30 is 13.5
DMS | DMS x | The form D.MMSS, from a decimal
RND | RND n | A random whole number from 1 to n; RND 0 is a fraction
RANDOM | RANDOM | Stirs RND, whose sequence is otherwise the same after every reset
AND | x AND y | The bits set in both of two 16-bit numbers. AND and OR rank alike, and go from left to right
OR | x OR y | The bits set in either
NOT | NOT x | Every bit turned over. NOT 0 is -1, which IF takes for false on ROM A03

Strings
LEN | LEN A$ | The number of characters
LEFT$ | LEFT$ (A$,n) | The first n characters
RIGHT$ | RIGHT$ (A$,n) | The last n characters
MID$ | MID$ (A$,first,n) | n characters, counting the first of the string as 1
ASC | ASC A$ | The code of the first character
CHR$ | CHR$ n | The character with this code
STR$ | STR$ x | The number as a string
VAL | VAL A$ | The number at the start of the string, or 0

Commands, which are typed and not allowed in a program
RUN | RUN [line] | Starts the program in RUN mode. Only A to Z and A$ to Z$ keep their values
CONT | CONT | Goes on after STOP or BREAK
LIST | LIST [line] | Shows a line in PRO mode
NEW | NEW [address] | Erases the program and all variables in PRO mode; NEW 0 also puts the program's start back. In RESERVE mode it erases the function keys

The machine
MEM | MEM | The bytes that the program leaves free. It takes no account of variables
STATUS | STATUS n | 0: MEM; 1: the program's size; 2: the address after it; 3: the lowest address of the variables; 4: the last line run
TIME | TIME or TIME=x | The clock, as MMDDHH.MMSS
PEEK | PEEK address | A byte of memory
POKE | POKE address,byte[,byte] | Writes bytes to memory, one after another
PEEK# | PEEK# address | A byte of the second address space, which holds the keyboard's ports
POKE# | POKE# address,byte | Writes to the second address space; at 64000 the beeper clicks
CALL | CALL address[,A] | Runs the machine code at this address; the variable goes in and out through register X
TRON | TRON | Stops the program after each line, showing its number
TROFF | TROFF | Ends TRON
LOCK | LOCK | Disables the MODE key
UNLOCK | UNLOCK | Enables the MODE key
ARUN | ARUN | As the first statement, starts the program at switching on; here it has no effect
OPN | OPN ["device"] | Chooses the device for input and output; here only its name is checked

The CE-150's printer and plotter
LPRINT | LPRINT x;y or LPRINT x,y | Prints values on the tape; after a closing semicolon the line stays open
LLIST | LLIST [first][,last] | Prints the program
TAB | LPRINT TAB column;x | Moves the pen to a column of characters; also a statement of its own
LCURSOR | LCURSOR column | The same as the statement TAB
LF | LF n | Feeds n lines, backwards if n is negative
CSIZE | CSIZE n | Sets the size of characters, from 1 (36 to a line) to 9 (4 to a line)
COLOR | COLOR n | Takes a pen: 0 black, 1 blue, 2 green, 3 red
TEXT | TEXT | Prints in lines, from the left margin, at CSIZE 2
GRAPH | GRAPH | Plots in steps of 0.2 mm, with x across the paper from its left margin and y up it
SORGN | SORGN | Makes the pen's position the origin
GLCURSOR | GLCURSOR (x,y) | Moves the pen without drawing
LINE | LINE [(x,y)]-(x,y)[,type[,pen[,B]]] | Draws up to six segments, or a box with B. Type 0 is solid, 1 to 8 dashed, 9 lifted
RLINE | RLINE [(x,y)]-(x,y)[,type[,pen[,B]]] | As LINE, with each point measured from the one before
ROTATE | ROTATE n | Turns text by n quarter turns clockwise in GRAPH mode
TEST | TEST | Draws a square with each pen

The cassette
CSAVE | CSAVE ["name"] | Records the program; CSAVE M first,last records a stretch of memory
CLOAD | CLOAD ["name"] | Loads a program, as a typed command. CLOAD? compares it instead; CLOAD M loads memory
MERGE | MERGE ["name"] | Loads a program behind the one in memory, as a typed command
CHAIN | CHAIN ["name"][,line] | Loads another program and runs it, keeping the variables. Nothing may follow it
RMT | RMT ON or RMT OFF | Switches the remote control of the second recorder's motor
"""  # noqa: E501 - a row to a keyword


class Keyword(NamedTuple):
    group: str
    name: str
    form: str
    meaning: str

    @property
    def abbreviation(self) -> str:
        """The shortest that the tokeniser accepts, if that saves any typing."""
        short = (self.name[:length] + "." for length in range(1, len(self.name) - 1))
        return next((each for each in short if tokenise(each.encode()) == token(self.name)), "")

    @property
    def code(self) -> int:
        return CODES[self.name]


GLOSSARY = {
    row.partition(" ")[0]: Keyword(group, *row.split(" | "))
    for group, *rows in (section.split("\n") for section in _TABLE.strip().split("\n\n"))
    for row in rows
}
