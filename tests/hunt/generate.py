"""A seeded generator of conformance cases: expressions, commands and programs, valid and broken.

A template's `{rule}` is replaced by one of that rule's templates, at random.
"""

import random
import re

RULES = """
letter:        A|B|C|I|J|X
name:          {letter}|{letter}|{letter}|AB|X1|SUM|Q9
element:       V({index})|V({index})|W({index},{index})|@({index})|V({index},{index})|U({index})
variable:      {name}|{name}|{name}|{element}
text_variable: A$|B$|E$|Z$|AB$|N$({index})|@$({index})
index:         0|1|1|2|2|3|{letter}|I+1|2.9|{small}
small:         0|1|1|2|2|3|4|5|7|10|-1|.5|25|26|80|100|155|255|256
literal:       {small}|{small}|{real}|{real}|{real}|&{hex}|PI|]|32767|32768|65535|1E99|1E-99|9999999999
              |1.|.
hex:           0|7F|FF|100|7FFF|8000|FFFF|1A
atom:          {literal}|{literal}|{variable}|{variable}
operator:      +|+|-|-|*|*|/|/|^|=|<|>|<=|>=| AND | OR |<>
function:      SIN|COS|TAN|ASN|ACS|ATN|SQR|[|LN|LOG|EXP|INT|ABS|SGN|DEG|DMS|NOT|RND|INT|ABS
number:        {atom}|{atom}|{atom}|{number}{operator}{number}|{number}{operator}{atom}|({number})
              |-{number}|{function} {atom}|{function} ({number})|{function} -{number}|{of_text}
of_text:       LEN {text_atom}|ASC {text_atom}|VAL {text_atom}|LEN ({text})|({text}{relation}{text})
              |STATUS {index}|MEM
relation:      =|<|>|<=|>=|<>
word:          "A"|"HELLO"|""|"12.5"|" -3E2X"|"a b"|"0123456789ABCDEF"|"THE QUICK BROWN FOX JUMPS OVER"
              |"X,Y:Z"
text_atom:     {word}|{word}|{text_variable}|{text_variable}|CHR$ {code}|STR$ {atom}|INKEY$
code:          65|32|48|0|97|126|256|{small}
text:          {text_atom}|{text_atom}|{text_atom}|{text}+{text}|LEFT$ ({text},{small})
              |RIGHT$ ({text},{small})|MID$ ({text},{index},{small})|STR$ ({number})
value:         {number}|{atom}|{atom}|{text}
condition:     {atom}{relation}{atom}|{number}|{text}{relation}{text}|{letter}<3 AND {letter}>=0|1|1
mask:          "###"|"####.##"|"+##.###"|"##.##^"|"*######"|"#,###,###.#"|"&&&"|"&&&&&####.#"|"########"
              |""|A$|
item:          {value}|{value}|{value}|USING {mask};{value}
items:         {item}|{item}|{item};{item}|{item},{item}|{item};|{item},|{item};{item};{item}|
assignment:    {variable}={number}|{variable}={number}|{name}={atom}|{text_variable}={text}
line:          20|30|40|50|50|60|35|"L"|"M"|10*{index}+20
dimension:     V({index})|W({index},{index})|N$({index})|N$({index})*{small}|U({small})
              |AB({small},{small})
question:      {variable}|{text_variable}|{word};{variable}|{word},{variable}|{word};{text_variable}
dots:          {small}|{small}|"7F3E"|"0102040"|"1G"|{atom}
address:       &7900|&7902|&7909|&78C0|&7651|&7899|&789A|&7865|&7868|&7871|&7874|&7875|&7895|&7896|&789B
              |&789D|&78A3|&7890|&7891|&764F|STATUS 3+{index}|STATUS 2-{small}-1
data:          {assignment}|{assignment}|LET {assignment},{assignment}|DIM {dimension}
              |DIM {dimension},{dimension}|CLEAR|DEGREE|RADIAN|GRAD|RANDOM|X=PEEK ({address})
              |POKE &78C0,{code},{code}|TIME ={real}|X=TIME
screen:        PRINT {items}|PRINT {items}|PRINT {items}|USING {mask}|CURSOR {small}|CURSOR|CLS
              |WAIT {index}|BEEP {index}|BEEP {index},{small},{small}|BEEP OFF|BEEP ON
printer:       LPRINT {items}|LPRINT {items}|LPRINT TAB {small};{item}|CSIZE {index}|LF {index}
              |COLOR {index}|LCURSOR {small}|TEXT|GRAPH|ROTATE {index}|SORGN|GLCURSOR {point}
              |LINE {point}-{point}|LINE -{point},{index},{index}|RLINE -{point}-{point}
              |LINE {point}-{point},{index},,B|LLIST {line}
point:         ({small},-{small})|({small},{small})|({atom},{atom})
flow:          IF {condition}{simple}|IF {condition}THEN {simple}|IF {condition}THEN {line}
              |IF {condition}LET {assignment}|FOR {letter}={small}TO {small}
              |FOR {variable}={index}TO {index}STEP {small}|NEXT {letter}|NEXT {variable}
              |FOR I=1TO 3:{simple}:NEXT I|GOTO {line}|GOSUB {line}|RETURN|ON {index}GOTO {line},{line}
              |ON {number}GOSUB {line},{line},{line}|ON ERROR GOTO {line}|READ {variable}
              |READ {text_variable},{variable}|RESTORE|RESTORE {line}|DATA {value},{value}
              |INPUT {question}|INPUT {question},{question}|PAUSE {items}|STOP|END|REM {word}|TRON|TROFF
              |WAIT
graphic:       GPRINT {dots}|GPRINT {dots};{dots};|GPRINT {dots},{dots}|GPRINT {dots},|GPRINT
              |GCURSOR {small}|CURSOR {small}|CLS|X=POINT {small}|POKE &7600+{index},{small}
              |POKE &7740+{index},PEEK &7600
simple:        {data}|{screen}|{screen}
statement:     {data}|{data}|{screen}|{screen}|{flow}|{flow}|{flow}
command:       {value}|{value}|{assignment}|{simple}|CONT|CONT|||||RUN|RUN {line}|GOTO {line}|<DEF>L
              |<DEF>M|<MODE>|LIST|LIST {line}|NEW|{line} {simple}|STATUS 4|{flow}
answer:        ||{atom}|{value}|CONT|GOTO 30|GOTO 40|GOTO 50|GOTO 60
"""
CHOICES = {
    rule: templates.split("|") for rule, templates in re.findall(r"(\w+): +(.*)", re.sub(r"\n +", "", RULES))
}
STRAYS = [*'(),;:"=+-*^$.A1@&<# ', "TO", "THEN", "PRINT", "SIN", "USING", "AND", "PI", "TIME", "a"]
SETUP = '10 WAIT 0:DIM V(3),W(2,3),N$(2)*20:A=2:B=-1.5:I=1:A$="##.#":B$="XY"'
PROBE = "PRINT A;B;C;I;J;X:PRINT AB;X1;SU;A$;B$:PRINT STATUS 3;E$;AB$"


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def expand(self, template, depth=0):
        return re.sub(r"{(\w+)}", lambda rule: self._rule(rule[1], depth), template)

    def _rule(self, rule, depth):
        if rule == "real":
            digits = "".join(self.random.choices("0123456789", k=self.random.randint(1, 11)))
            point = self.random.randint(0, min(len(digits), 4))
            return f"{digits[:point]}.{digits[point:]}" + self.random.choice(
                ["", "", "", "", "E3", "E-7", "E41"]
            )
        return self.expand(self.random.choice(CHOICES[rule][: 2 if depth > 5 else None]), depth + 1)

    def line(self, template, broken):
        """One line that can be typed; `broken` is the chance that a typist's slip is put into it."""
        while len(text := self.expand(template)) > 68:
            pass
        if self.random.random() < broken and not text.startswith("<"):
            at, cut = self.random.randint(0, len(text)), self.random.choice([0, 0, 1, 1, 2, 99])
            text = text[:at] + self.random.choice([*STRAYS, *[""] * 8]) + text[at + cut :]
        return text

    def program(self, rule, broken):
        lines = [SETUP + self.random.choice(["", ":ON ERROR GOTO 60"])]
        for number, label in ((20, ""), (30, ""), (40, '"L"'), (50, "")):
            text = self.line(":".join([f"{{{rule}}}"] * self.random.choice([1, 1, 2, 3])), broken)
            lines.append(f"{number} {label}{text if re.match('[A-Z@]', text) else 'REM'}")
        return lines

    def case(self, family):
        broken = self.random.choice([0, 0.3])
        if family == "calculator":
            keys = [
                self.line(self.random.choice(["{number}", "{value}", "{assignment}"]), broken)
                for _ in range(8)
            ]
            return {"program": [SETUP], "keys": ["RUN", *keys]}
        if family == "graphics":  # no characters: our glyphs are not Sharp's
            return {"program": [*self.program("graphic", broken), "60 WAIT :GPRINT 1"], "keys": ["RUN"]}
        rule = {"statements": "simple", "flow": "statement", "printer": "printer", "keyboard": "statement"}[
            family
        ]
        program = [
            *self.program(rule, broken),
            f'60 "M"AREAD C:ON ERROR GOTO 0:{PROBE}',
            '70 DATA 1,"S",A+1,4',
        ]
        typed = "{command}" if family == "keyboard" else "{answer}"
        return {
            "program": program,
            "keys": ["RUN", *(self.line(typed, broken) for _ in range(5))],
            "inkey": "K\0Z",
        }


FAMILIES = ["calculator", "calculator", "statements", "flow", "flow", "printer", "keyboard", "graphics"]


def cases(seed, count):
    for index in range(count):
        family = FAMILIES[index % len(FAMILIES)]
        yield {"id": f"{family}-{seed}-{index}", **Generator(f"{seed}-{index}").case(family)}
