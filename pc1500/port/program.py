"""All that has been found out about a program before any Python is written."""

from collections import defaultdict
from collections.abc import Iterable

from basic.errors import BasicError
from basic.state.variables import LETTERS, STRING_SIZE
from pc1500.analysis.outline import Outline
from pc1500.files import InputError
from pc1500.machine import Machine
from pc1500.notice import Level, Notice, Place
from pc1500.port.exactness import Exactness
from pc1500.port.lowering import Lowering
from pc1500.port.names import Names
from pc1500.port.scope import Scope
from pc1500.port.structure import Part, Structure
from pc1500.port.targets import data_of
from pc1500.port.terms import LONGEST_STRING, Term


class Program:
    def __init__(
        self, outline: Outline, parts: Iterable[Part], starts: Iterable[int | str], machine: Machine
    ) -> None:
        self.outline, self._machine, self.rom = outline, machine, machine.basic.rom
        self.notices: list[Notice] = []
        self.figures: dict[str, int] = {}  # of memory, which the port holds as constants
        structure = Structure(outline, parts, starts, self.rom)
        self.routines, self.jumped_to = structure.routines, {0, *structure.jumped_to}
        self.lines = {routine: routine.lines for routine in self.routines}
        self.names = Names(outline, self.routines)
        for line in structure.left_out:
            self.note(
                "nothing leads to this line, so the port leaves it out", "unreached", line, Level.REMARK
            )

        if len({clause.part for clause in outline.clauses if clause.kind in ("data", "read", "restore")}) > 1:
            raise InputError("MERGE has joined programs that each have DATA; port them one at a time")
        self.data = {line.number: own for line in outline.lines if (own := data_of(line))}
        self.items = [item for own in self.data.values() for item in own if isinstance(item, Term)]
        in_data = {name for item in self.items for name in item.names()}
        pinned = {name for name in in_data if "(" not in name}
        for alias, suffix in ("@(", ""), ("@$(", "$"):
            pinned.update(letter + suffix for letter in LETTERS if alias in outline.uses)

        self.control = Lowering(self.routines, self.rom)
        self.steps = [step for routine in self.routines for step in routine.steps]
        self.scope = Scope(self.control, pinned)
        self.exactness = Exactness(self.routines, self.scope, self.items)
        self.globals = self.scope.globals & (self.scope.names | in_data)
        terms = [*self.items, *(term for step in self.steps for term in step.values + step.targets)]
        self.arrays = sorted({name for term in terms for name in term.names() if name.endswith("(")})
        self.lengths: defaultdict[str, int] = defaultdict(int)  # of the strings in each array
        for step in (step for step in self.steps if step.word == "dim"):
            length = int(step.values[0].number or LONGEST_STRING) if step.values else STRING_SIZE
            self.lengths[step.targets[0].text] = max(self.lengths[step.targets[0].text], length)

    def note(self, text: str, kind: str, line: int, level: Level = Level.CAUTION) -> None:
        if (notice := Notice(text, level, kind, Place(line=line))) not in self.notices:
            self.notices.append(notice)

    def figure(self, name: str, expression: str) -> str | None:
        """The name of a constant with the machine's value. There is none if the program does not fit."""
        try:
            self._machine.load(self.outline.image)
            self.figures[name] = int(self._machine.evaluate(expression))
        except BasicError:
            return None
        return name
