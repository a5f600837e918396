"""The habits of later BASICs, and what to write on this machine instead. The first that fits is taken.

Each has a pattern, what is wrong, and the advice. A fourth row is part of the cause that the machine
gives, where its error number alone would not show that the habit is to blame.

A pattern is a regular expression over one statement as it is stored: no blanks, and each string empty.
It ignores case, but within (?-i:...) capitals are names, and small letters are keywords.

    <first>   where a statement begins, also after THEN
    <word>    where a word begins
    <known>   a number, or a variable that the program has elsewhere
    <here>    the habit begins here; what stands before is only its setting
    ·         a small letter in the program
    <unset>   as the message: the word is taken for a variable
    {0}       in a message, the text of the pattern's first group
"""

# These count only where a statement is in trouble: it breaks there, or holds a name that nothing else has.
TROUBLES = r"""
<first>ELSEIF.*|ELSEIF
there is no ELSEIF
give each case a line of its own, and leave it by GOTO: IF A=1 LET B=2:GOTO 50

<first>ELSE(?!=).*|(?:^IF.+?|<word><known>\$?|[")])<here>ELSE
there is no ELSE
end the IF's line with a jump past the other case: IF A=1 LET B=2:GOTO 30, then B=3 in line 20

^ENDIF$|^IF.*<here>THEN$
an IF ends with its line, and there is no END IF
put all that depends on it in that line: IF A=1 LET B=2:C=3

<first>(?:DO)?WHILE(?!=).+|<first>(?:WEND|ENDWHILE)$
there is no WHILE loop
begin the loop with a way out, IF A>=3 GOTO 50, and end it with a GOTO back to that line

<first>(?:(?:DO|LOOP)?UNTIL(?!=).+|LOOPWHILE.+|(?:DO|LOOP|REPEAT)$)
there is no loop with DO, LOOP, REPEAT or UNTIL
end the loop with a jump back to its first line, as in IF A<3 GOTO 20

<first>(?:SELECTCASE.+|CASE[^=]+|CASEIS.+|ENDSELECT)$
there is no SELECT CASE
write an IF for each case, or ON A GOTO 100,200

<first>(?:(?:END|EXIT)(?:SUB|FUNCTION)|(?:SUB|FUNCTION)[A-Z]\w*\$?(?:\([^=]*\))?)$|^CALL<here>[A-Z]{3,}
there is no SUB or FUNCTION
begin the routine with a label such as "AREA", end it with RETURN, and call it by GOSUB "AREA"

<first>DEFFN.*|<word>FN[A-Z]\w*\$?\(
there is no DEF FN
write the formula out, or put it in a routine such as "F" Y=X*X:RETURN and call that by GOSUB "F"

<first>(?:EXIT(?:FOR|DO|WHILE)?|BREAK)$
there is no EXIT or BREAK
leave a loop by a jump, as in IF I=2 GOTO 50

<first>NEXT$
NEXT must name its variable
write the one that its FOR counts with, as in NEXT I

<first>NEXT(\w+),(\w+).*
NEXT takes one variable
give each its own, as in NEXT {0}:NEXT {1}

^FOR.+<here>DOWNTO
there is no DOWNTO
count down as in FOR I=3 TO 1 STEP -1

(?:GOTO|GOSUB)<here>((?-i:[A-Z]{3,}))$
<unset>
a label stands in quotes, both here and at the start of its line: "{0}"
range 1 to 65279

^DATA(?:.*,)??<here>((?-i:[A-Z]{2,}))(?=,|$)
<unset>
a text in DATA needs quotes: "{0}"
cannot hold a number

<first>\?
? does not stand for PRINT
write PRINT, or P. for short

<first>SWAP[^=]+,[^=]+$
there is no SWAP
go through a spare variable, as in T=A:A=B:B=T

<first>LOCATE[^=]+$|^(?:PRINT|PAUSE).*?<here>TAB
the display has one row, and knows neither LOCATE nor TAB
set the column, from 0 to 25, before printing: CURSOR 5:PRINT A

<first>RANDOMIZE.*
there is no RANDOMIZE
write RANDOM, with nothing after it

<first>(?:SLEEP|DELAY)[^=]+$
there is no SLEEP or DELAY
WAIT 64:PRINT A shows A for about a second

<first>RESUME(?:NEXT|\d+)?$
there is no RESUME
go on from the error's routine with a jump, as in GOTO 20

<first>HOME$
there is no HOME
CLS clears the display

<first>GET\w+\$$
there is no GET
A$=INKEY$ reads the key that is down

<first>LINEINPUT.*
there is no LINE INPUT
INPUT A$ takes a whole line, commas included
only after GRAPH

<first>CONST<known>=
there is no CONST
set a variable, as in G=9.81

<first>(?:DIM\w+(?:\(.*\))?AS(?:INTEGER|LONG|SINGLE|DOUBLE|STRING).*|OPTIONBASE\d)
types and bases are not declared
a name with $ holds text, any other a number; only arrays need DIM, and DIM A(9) counts from 0
DIM needs an array

<first>MID\$\(.*\)=
MID$ cannot be assigned to
join the parts, as in A$=LEFT$ (A$,1)+"X"+MID$ (A$,3,80)

MID\$\((?:[^(),]|\([^()]*\))+,(?:[^(),]|\([^()]*\))+\)
MID$ takes 3 arguments
for all the rest give a length that is long enough, as in MID$ (A$,2,80)

(?:<word><known>|\))<here>MOD(?:<known>|(?-i:[a-z(]))|(?<=.)<word>MOD\(|[\w)]<here>%(?=(?-i:[A-Z0-9]))
there is no MOD or %
the remainder of A/B is A-B*INT (A/B)

(?:<word><known>|\))<here>DIV(?:<known>|(?-i:[a-z(]))|[\w)]<here>\\
there is no DIV or backslash
the whole part of A/B is INT (A/B)

(?:<word><known>|\))<here>XOR
there is no XOR
A XOR B is (A OR B)-(A AND B)

==
there is no ==
a single = compares, as in IF A=1 GOTO 50

!=|><
this is not the sign for unequal
write <>

=>
the signs are the wrong way round
write >=

=<
the signs are the wrong way round
write <=

&&|\|\|
there is no && or ||
write AND or OR

\*\*
there is no **
a power is written A^2

<first>(?:LET)?((?-i:[A-Z0-9]+)\$?(?:\([^=]*\))?)([-+*/^])=
there is no {1}=
write {0}={0}{1} and then the rest, in brackets if it is more than one value

<first>((?-i:[A-Z0-9]+)(?:\([^=]*\))?)(?:(\+)\+|(-)-)$
there is no ++ or --
write {0}={0}{1}{2}1

["$]<here>&(?="|\w+\$)
& does not join strings
write +, as in A$+"X"

&H(?=[0-9A-F])
a hexadecimal number has no H
write it as in &FF

//.*
there is no //
a remark begins with :REM, and the whole part of A/B is INT (A/B)

<word>(?-i:[A-Z][A-Z0-9]*)<here>([%!#])(?![0-9])
a name cannot end in {0}
leave it out: there is one kind of number, and INT (A) gives a whole one
DIM needs an array

[A-Z0-9]<here>_
a name cannot hold _
use a letter, or a letter and one more letter or digit, such as X1

[A-Z$]<here>\[.*\]
a subscript stands in round brackets
write it as in A(3)
DIM needs an array

RND(?:\(\)|(?![\w(.&+-]))|(?<=.)<word>RAND\(
RND needs a number
RND 0 gives a fraction between 0 and 1, and RND 6 a whole number from 1 to 6

<word>SQRT(?:\(|<known>)
there is no SQRT
write SQR

<word>A(?:RC)?(SIN|COS|TAN)
the inverse functions are ASN, ACS and ATN
write one of those, as in ATN (1); or, if a product is meant, A*{0}

LOG10\(
there is no LOG10
LOG (A) is to base 10, and LN (A) is the natural logarithm

(?<=.)<word>POW\(
there is no POW
a power is written A^2

(?<=.)<word>(ROUND|CINT)\(
there is no {0}
INT (A+.5) is the nearest whole number

(?<=.)<word>(FIX|TRUNC)\(
there is no {0}
SGN (A)*INT (ABS (A)) drops the fraction

(?<=.)<word>FLOOR\(
there is no FLOOR
INT (A) rounds down

(?<=.)<word>MAX\(
there is no MAX
compare and choose, as in M=A:IF B>M LET M=B; or, if MAX() is an array, give it a DIM

(?<=.)<word>MIN\(
there is no MIN
compare and choose, as in M=A:IF B<M LET M=B; or, if MIN() is an array, give it a DIM

(?<=.)<word>INSTR\(
there is no INSTR
try each place I in a FOR loop: IF MID$ (A$,I,LEN B$)=B$ GOTO 50

(?<=.)<word>(STRING\$|SPACE\$|SPC)\(
there is no {0}
cut what you need from a string, as in LEFT$ ("        ",N)

(?<=.)<word>([UL]CASE\$)\(
there is no {0}
change a letter by its code: CHR$ (ASC A$-32) is the capital of a small one

<word>(TRUE|FALSE)(?!(?-i:[A-Z0-9$(]))
<unset>
write 1 for true and 0 for false

·+
keywords and names are written in capitals
type them so, as in PRINT A
"""

# These are good BASIC here too, but mean something else.
SILENT = r"""
RND(?:\(1\)|1(?![\d.E]))
RND 1 is always 1
RND 0 gives a fraction between 0 and 1, and RND 6 a whole number from 1 to 6

^IF<here>NOT(?:\([^()]*[<=>][^()]*\)(?=THEN|GOTO|LET|PRINT)|(?-i:[A-Z0-9]+)[<=>])
NOT turns over the bits of the next value, and does not deny a comparison
turn the comparison round, as in IF A<>1 GOTO 50

^IF<here>-?(?-i:[A-Z0-9.]+)[<>]=?(?-i:[A-Z][A-Z0-9]*)[<>]=?[-\w.]
this compares the 0 or 1 of the first comparison with the third value
join two comparisons, as in IF 1<A AND A<5 GOTO 50
"""
