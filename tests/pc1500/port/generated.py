"""Seeded programs that jump about as real ones do, on whole numbers, so that a port must match exactly."""

import random

LETTERS, COUNTERS = "ABCD", "IJK"


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        count = self.random.randint(6, 24)
        self.main = [10 * (1 + place) for place in range(count)]
        self.subroutines = [[1000 * k + 10 * n for n in range(self.random.randint(1, 5))] for k in (1, 2, 3)]
        self.wildness = self.random.choice([0.02, 0.1, 0.3])
        self.features = set(self.random.sample(["error", "labels", "input", "letters", "data", "clear"], 2))

    def value(self):
        pick, number = self.random.choice, self.random.randint(0, 5)
        name, other = pick(LETTERS + COUNTERS), pick([*LETTERS, "ZZ"])
        forms = [f"{number}", name, f"{name}+1", f"{name}-{other}", f"INT ({name}/2)", f"({name}>{other})"]
        forms += [f"RND {number + 1}", f"ABS {name}", f"SGN {other}", "LEN S$", f"V(ABS SGN {name})"]
        forms += [f"INT (12/{name})", f"V({name})"] if "error" in self.features else []
        return pick(forms + (["@(RND 4)"] if "letters" in self.features else []))

    def condition(self):
        pick = self.random.choice
        simple = f"{pick(LETTERS + COUNTERS)}{pick(['=', '<>', '<', '>', '<=', '>='])}{self.value()}"
        return pick(
            [simple, simple, "RND 2=1", "RND 3>1", f"RND 2=1{pick(['AND', 'OR'])} {simple}", pick(LETTERS)]
        )

    def target(self, number, own):
        later = [line for line in own if line > number] or own[-1:]
        if self.random.random() > self.wildness:
            return self.random.choice(later[:4])
        everywhere = self.main + [line for lines in self.subroutines for line in lines]
        return self.random.choice(own if self.random.random() > self.wildness else everywhere)

    def simple(self, number, own):
        pick = self.random.choice
        forms = [f"LET {pick([*LETTERS, 'ZZ'])}={self.value()}"] * 4 + [
            f'LPRINT {self.value()};"@{number}"'
        ] * 3
        forms += [f"PAUSE {pick(LETTERS + COUNTERS)};S$", f"LET S$=STR$ {pick(LETTERS)}+S$"]
        forms += [f"LET V(RND 2)={self.value()}", f"LET {pick(COUNTERS)}=3"]
        if called := [line for lines in self.subroutines for line in lines[:2] if lines[0] > number]:
            forms += [f"GOSUB {pick(called)}"] * 2 + [f"ON RND 3GOSUB {pick(called)},{pick(called)}"]
        extra = {
            "input": [f"INPUT {pick(LETTERS)}", f'INPUT "X";{pick(LETTERS)},V(1)'],
            "letters": [f"LET @(RND 4)={self.value()}"],
            "data": [f"READ {pick(LETTERS)}", "RESTORE"],
            "clear": ["CLEAR:DIM V(2)"],
            "error": [f"ON ERROR GOTO {self.target(number, own)}"],
        }
        return pick(forms + [form for feature in sorted(self.features) for form in extra.get(feature, [])])

    def last(self, number, own):
        one, other = self.target(number, own), self.target(number, own)
        forms = [f"GOTO {one}"] * 6 + [f"ON RND 3GOTO {one},{other}", f"GOTO {one}+{abs(other - one)}*(A>B)"]
        forms += ["END" if own is self.main else "RETURN"]
        return self.random.choice(forms + (["GOTO CHR$ (64+RND 3)"] if "labels" in self.features else []))

    def lines(self, own):
        chance, loops = self.random.random, []
        for number in own:
            parts = [self.simple(number, own) for _ in range(self.random.randint(0, 2))]
            if number == own[-1]:
                yield (
                    number,
                    [
                        *parts,
                        *(f"NEXT {name}" for name in loops[::-1]),
                        "END" if own is self.main else "RETURN",
                    ],
                )
                return
            counters = COUNTERS[:2] if own is self.main else COUNTERS[1:] if chance() < 0.1 else "K"
            if chance() < 0.2 and (free := [name for name in counters if name not in loops]):
                loops.append(self.random.choice(free))
                limits = self.random.choice(["1TO 3", "1TO 3", "0TO ABS SGN A", "3TO 0STEP -2", "2TO 1"])
                parts.append(f"FOR {loops[-1]}={limits}")
            elif loops and chance() < 0.35:
                parts.append(f"NEXT {loops.pop()}")
            elif loops and chance() < 0.15:
                name = loops[-1]
                parts.append(f"IF {self.condition()} LET {name}=3:NEXT {name}:{self.last(number, own)}")
            elif chance() < 0.65:
                then = self.random.choice([self.last(number, own)] * 2 + [self.simple(number, own)])
                before = f"{self.simple(number, own)}:" if chance() < 0.3 else ""
                parts.append(f"IF {self.condition()} {before}{then}")
            elif chance() < 0.2:
                parts.append(self.last(number, own))
            yield number, parts or ["REM"]

    def listing(self):
        labels = (
            dict(zip(self.random.sample(self.main, 3), "ABC", strict=True))
            if "labels" in self.features
            else {}
        )
        rows = ["1 DIM V(2)", "2 DATA 1,2,0,3,1,2,0,3,-1,2"]
        for own in self.main, *self.subroutines:
            for number, parts in self.lines(own):
                rows.append(
                    f"{number} " + (f'"{labels[number]}"' if number in labels else "") + ":".join(parts)
                )
        return "\n".join(rows)


def listing(seed):
    return Maker(seed).listing()
