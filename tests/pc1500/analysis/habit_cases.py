"""Each habit: a program that has it, words of the advice, a program that follows it, and what that shows.

`|` parts the lines, which are numbered in tens. `{}` stands for the words of the advice.
"""

_ELSE = ("IF A=1 LET B=2:GOTO 30", "A=1:{}|B=3|PRINT B", "2")
_WHILE = ("IF A>=3 GOTO 50", "A=0|{}|A=A+1|GOTO 20|PRINT A", "3")
_UNTIL = ("IF A<3 GOTO 20", "A=0|A=A+1|{}|PRINT A", "3")
_BLOCK = ("IF A=1 LET B=2:C=3", "A=1|{}|PRINT B*C", "6")
_CASE = ("ON A GOTO 100,200", "A=1|{}|||||||END|PRINT 7", "7")
_SUB = ('GOSUB "AREA"', '{}:PRINT A:END|"AREA" A=4:RETURN', "4")
_FN = ('"F" Y=X*X:RETURN', 'X=3:GOSUB "F":PRINT Y:END|{}', "9")
_MOD = ("A-B*INT (A/B)", "A=17:B=5:PRINT {}", "2")
_DIV = ("INT (A/B)", "A=17:B=5:PRINT {}", "3")
_XOR = ("(A OR B)-(A AND B)", "A=12:B=10:PRINT {}", "6")
_RND = ("RND 0", "A={}:PRINT A>0 AND A<1", "1")
_CURSOR = ("CURSOR 5:PRINT A", "A=1:{}", "1")
_POWER = ("A^2", "A=3:PRINT {}", "9")
_PAD = ('LEFT$ ("        ",N)', "N=3:PRINT LEN {}", "3")
_NOT = ("IF A<>1 GOTO 50", "A=2|{}|END|END|PRINT 5", "5")
_INVERSE = ("ATN (1)", "PRINT {}", "45")

# The machine stops at these.
STOPPING = [
    ('A=1|IF A THEN PRINT "X" ELSE PRINT "Y"', *_ELSE),
    ("A=1|IF A THEN 30 ELSE 40|END|END", *_ELSE),
    ("A=1|IF A THEN B=2 ELSE B=3", *_ELSE),
    ("A=1|IF A THEN PRINT A ELSE PRINT 2", *_ELSE),
    ("IF 0 THEN PRINT 1|ELSE|PRINT 2", *_ELSE),
    ("A=0|ELSEIF A=1 THEN PRINT 1", "IF A=1 LET B=2:GOTO 50", "A=1|{}|B=3|B=4|PRINT B", "2"),
    ("A=1|IF A=1 THEN", *_BLOCK),
    ("END IF", *_BLOCK),
    ("A=1|WHILE A<3", *_WHILE),
    ("N=1|DO WHILE N<3", *_WHILE),
    ("I=0|WHILE (I<9)", *_WHILE),
    ("IF 1 LET A=1:X=2 ELSE X=3", *_ELSE),
    ("CALL AREA(3)", *_SUB),
    ("DIM A%(3)", "INT (A)", "A=2.5:PRINT {}", "2"),
    ("WEND", *_WHILE),
    ("DO", *_UNTIL),
    ("REPEAT", *_UNTIL),
    ("A=1|LOOP UNTIL A>3", *_UNTIL),
    ("A=1|SELECT CASE A", *_CASE),
    ("CASE 1", *_CASE),
    ("SUB HELLO", *_SUB),
    ("FUNCTION F(X)", *_SUB),
    ("DEF FNA(X)=X*X", *_FN),
    ("A=FNA(2)", *_FN),
    ("FOR I=1 TO 3|EXIT FOR|NEXT I", "IF I=2 GOTO 50", "FOR I=1 TO 3|{}|NEXT I|END|PRINT I", "2"),
    ("FOR I=1 TO 2|NEXT", "NEXT I", "FOR I=1 TO 3:S=S+I:{}:PRINT S", "6"),
    (
        "FOR I=1 TO 2|FOR J=1 TO 2|NEXT J,I",
        "NEXT J:NEXT I",
        "FOR I=1 TO 2:FOR J=1 TO 3:S=S+1:{}:PRINT S",
        "6",
    ),
    ("FOR I=3 DOWNTO 1|NEXT I", "FOR I=3 TO 1 STEP -1", "{}:S=S*10+I:NEXT I:PRINT S", "321"),
    ("FOR X=0 TO 1 STEP .1|NEXT X", "FOR I=0 TO 10:X=I/10", "{}:S=S+X:NEXT I:PRINT S", "5.5"),
    ("GOTO AGAIN", '"AGAIN"', "GOTO {0}|END|{0} PRINT 1", "1"),
    ("DATA ABC|READ A$", '"ABC"', "DATA {}|READ A$:PRINT A$", "ABC"),
    ('?"HI"', "P.", "{}1", "1"),
    ("A=1:B=2|SWAP A,B", "T=A:A=B:B=T", "A=1:B=2:{}:PRINT A*10+B", "21"),
    ("LOCATE 1,2", *_CURSOR),
    ('PRINT TAB(3);"A"', *_CURSOR),
    ("RANDOMIZE TIMER", "RANDOM", "{}:PRINT 1", "1"),
    ("SLEEP 1", "WAIT 64:PRINT A", "A=1:{}:WAIT:PRINT 2", "2"),
    ("RESUME NEXT", "GOTO 20", "ON ERROR GOTO 30:A=1/0|PRINT 1:END|{}", "1"),
    ("HOME", "CLS", "{}:PRINT 1", "1"),
    ("GET A$", "A$=INKEY$", "{}:PRINT LEN A$", "0"),
    ("LINE INPUT A$", "INPUT A$", "{}:PRINT A$", "X,Y"),
    ("CONST G=9", "G=9.81", "{}:PRINT G", "9.81"),
    ("DIM A AS INTEGER", "DIM A(9)", "{}:A(0)=1:PRINT A(0)", "1"),
    ('A$="ABC"|MID$(A$,2,1)="X"', 'A$=LEFT$ (A$,1)+"X"+MID$ (A$,3,80)', 'A$="ABC":{}:PRINT A$', "AXC"),
    ('A$=MID$("ABC",2)', "MID$ (A$,2,80)", 'A$="ABC":PRINT {}', "BC"),
    ("A=7 MOD 3", *_MOD),
    ("B=7|A=(B+1) MOD 3", *_MOD),
    ("A=MOD(7,3)", *_MOD),
    ("B=7|A=B%2", *_MOD),
    ("A=7 DIV 2", *_DIV),
    ("A=7\\2", *_DIV),
    ("A=7//2", *_DIV),
    ("A=5 XOR 2", *_XOR),
    ("A=1|IF A==1 THEN PRINT 1", "IF A=1 GOTO 50", "A=1|{}|END|END|PRINT 5", "5"),
    ("A=1|IF A!=1 THEN PRINT 1", "<>", "PRINT 1{}2", "1"),
    ("A=1|IF A><1 THEN PRINT 1", "<>", "PRINT 2{}2", "0"),
    ("A=1|IF A=>1 THEN PRINT 1", ">=", "PRINT 2{}2", "1"),
    ("A=1|IF A=<1 THEN PRINT 1", "<=", "PRINT 3{}2", "0"),
    ("A=1|IF A=1 && A<2 THEN PRINT 1", "AND", "PRINT 1=1 {} 1<2", "1"),
    ("A=2**3", *_POWER),
    ("A=POW(2,3)", *_POWER),
    ("N=1|N*=3", "N=N*", "N=2:{}3:PRINT N", "6"),
    ("N=1|N--", "N=N-1", "N=2:{}:PRINT N", "1"),
    ('A$="A"&"B"', 'A$+"X"', 'A$="A":PRINT {}', "AX"),
    ("A=&HFF", "&FF", "PRINT {}", "255"),
    ("A%=1", "INT (A)", "A=2.5:PRINT {}", "2"),
    ("MY_X=1", "X1", "{0}=2:PRINT {0}", "2"),
    ("DIM A[3]", "A(3)", "DIM {0}:PRINT {0}", "0"),
    ("A=INT(RND*6)", *_RND),
    ("A=RND", *_RND),
    ("A=SQRT(4)", "SQR", "PRINT {}(4)", "2"),
    ("A=ATAN(1)", *_INVERSE),
    ("A=ASIN(1)", *_INVERSE),
    ("A=LOG10(100)", "LOG (A)", "A=100:PRINT {}", "2"),
    ("A=ROUND(1.5)", "INT (A+.5)", "A=-1.7:PRINT {}", "-2"),
    ("A=FIX(1.5)", "SGN (A)*INT (ABS (A))", "A=-1.7:PRINT {}", "-1"),
    ("A=MAX(1,2)", "M=A:IF B>M LET M=B", "A=1:B=2:{}|PRINT M", "2"),
    ("A=MIN(1,2)", "M=A:IF B<M LET M=B", "A=3:B=2:{}|PRINT M", "2"),
    (
        'A=INSTR("AB","B")',
        "IF MID$ (A$,I,LEN B$)=B$ GOTO 50",
        'A$="ABCD":B$="CD":FOR I=1 TO LEN A$|{}|NEXT I|END|PRINT I',
        "3",
    ),
    ('A$=STRING$(3,"*")', *_PAD),
    ('PRINT SPC(3);"A"', *_PAD),
    ('A$=UCASE$("a")', "CHR$ (ASC A$-32)", 'A$="b":PRINT {}', "B"),
    ("print 1", "PRINT A", "A=1:{}", "1"),
    ("PRINT 1,2,3", 'A;" ";B;" ";C', "A=1:B=2:C=3:PRINT {}", "1  2  3"),
    ("Z(1,2)=1", "DIM Z(10,10)", "{}:Z(1,2)=1:PRINT Z(1,2)", "1"),
    ("A=1 ' SET A", ":REM", "A=1{} SET A|PRINT A", "1"),
    ("A=1|IF A=1 THEN B=2", "THEN LET B=2", "A=1|IF A=1 {}|PRINT B", "2"),
    ("TOTAL=0", "T1", "{0}=4:PRINT {0}", "4"),
]

# These run, and are wrong.
SILENT = [
    ("B=7|A=B MOD 3|PRINT A", *_MOD),
    ("B=7:N=2|IF B MOD N=0 THEN PRINT 1", *_MOD),
    ("SUM=7|PRINT SUM MOD 2", *_MOD),
    ("I=1|IF I MOD 3=0 THEN 30|END", *_MOD),
    ("B=7|PRINT B DIV 2", *_DIV),
    ("B=7|PRINT B XOR 2", *_XOR),
    ("A=1:Y=2|IF A THEN PRINT A ELSE Y", *_ELSE),
    ("A=0|IF A THEN LET B=1|ELSE B=2|PRINT B", *_ELSE),
    ("A=1|WHILE A=1", *_WHILE),
    ("A=1|LOOP UNTIL A=1", *_UNTIL),
    ("PRINT SQRT 4", "SQR", "PRINT {} 4", "2"),
    ("PRINT FLOOR(1.5)", "INT (A)", "A=-1.2:PRINT {}", "-2"),
    ("A=TRUE|PRINT A", "1", "IF {} PRINT 3", "3"),
    ("PRINT INT(RND(1)*6)", *_RND),
    ("A=2|IF NOT A=1 THEN PRINT 1", *_NOT),
    ("A=2|IF NOT (A=1) THEN PRINT 1", *_NOT),
    ("A=9|IF 1<A<5 THEN PRINT 1", "IF 1<A AND A<5 GOTO 50", "A=9|{}|PRINT 0:END|END|PRINT 1", "0"),
]


def numbered(text):
    return [f"{10 * index} {line}" for index, line in enumerate(text.split("|"), 1) if line]


def keys(program):
    return ["RUN", "X,Y"] if program.startswith("INPUT") else ["RUN"]
