"""Python names for a program's variables and routines. Each is made of ASCII letters, digits and _."""

import builtins
import keyword
import re
import unicodedata

from basic.state.variables import short_name
from basic.syntax.tokens import spell
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause
from pc1500.port import runtime
from pc1500.port.runtime.storage import python_name
from pc1500.port.structure import Routine
from pc1500.tape import readable

FROM_MATH = ("exp", "log", "log10", "pi", "sqrt")
_RESERVED = {
    *keyword.kwlist,
    *vars(builtins),
    *runtime.__all__,
    *FROM_MATH,
    "main",
    "data",
    "labels",
    "letters",
}
_SMALL_WORDS = {"a", "an", "the"}
_MOST_WORDS, _LONGEST = 5, 36


def remark_of(clause: Clause) -> str:
    return readable(spell(clause.tokens[clause.pieces[-1].end :]).decode("latin-1")).strip()


class Names:
    def __init__(self, outline: Outline, routines: list[Routine]) -> None:
        self._variables = {"@(": "letters", "@$(": "letters_text"}
        spellings: dict[str, str] = {}
        for written in outline.spellings:
            spellings[short_name(written)] = max(spellings.get(short_name(written), ""), written, key=len)
        has_letters = {"@(", "@$("} & set(spellings)
        for name, written in spellings.items():
            base = python_name(
                written.rstrip("(")[-_LONGEST:] if len(written) <= _LONGEST else name.rstrip("(")
            )
            if name.endswith("(") and (
                name[:-1] in spellings or (has_letters and len(name.rstrip("$(")) == 1)
            ):
                base = base.rstrip("_") + "_array"
            self._variables.setdefault(name, base + "_" if base in _RESERVED else base)
        self._outline, self._taken = outline, _RESERVED | set(self._variables.values())
        self.functions = {routine: self._function(routine) for routine in routines}

    def variable(self, name: str) -> str:
        """One of our own, such as I.last, has a dot, which no BASIC name has."""
        return self._variables.get(name) or name.lower().replace("(", "").replace("$", "_str").replace(
            ".", "_"
        )

    def _function(self, routine: Routine) -> str:
        if "run" in routine.roles:
            return "main"
        label = _slug(routine.label or "")
        stem = (
            "subroutine" if "subroutine" in routine.roles else "handler" if "handler" in routine.roles else ""
        )
        is_menu = not stem and any(
            step.kind == "switch" and step.next[0].routine is not routine
            for step in routine.steps
            if step.next
        )
        wishes = [
            _slug(routine.title),
            self._question(routine) if stem == "subroutine" else self._menu_item(routine.label or ""),
            label if len(label) > 2 else "",
            self._first_remark(routine) if len(label) <= 2 else "",
            "menu" if is_menu and not label else "",
            f"{stem or ('key' if 'key' in routine.roles else 'part')}_{label}" if label else "",
            f"{stem or 'from_line'}_{routine.line}",
        ]
        wishes += [f"{wishes[-1]}_{count}" for count in range(2, len(self._taken))]
        if wishes[0] in self._taken:
            wishes[0] += f"_{routine.line}"
        name = next(wish for wish in wishes if wish[:1].isalpha() and self._is_free(wish))
        self._taken.add(name)
        return name

    def _is_free(self, name: str) -> bool:
        is_ours = re.fullmatch(
            r"\w\w?(_str|_last|_step|_loop|_now)?|on_choice|at_first|at_second|to_line|skip_to_\w+|next_line",
            name,
        )
        return name not in self._taken and not is_ours

    def _question(self, routine: Routine) -> str:
        """A subroutine that only asks for one value is named after its question."""
        first, *rest = routine.steps
        if first.word != "input_" or first.targets[1:] or any(step.kind != "return" for step in rest):
            return ""
        words = _slug(first.node.children[0].children[0] or "")
        return words and f"ask_{words}"

    def _menu_item(self, label: str) -> str:
        """The words that a menu has for this key, as in "Find rate: R", if it has them once."""
        item = re.compile(rf"([A-Za-z][^:]{{3,}}): *{re.escape(label)} *")
        strings = (text for line in self._outline.lines for text in line.tokens.split(b'"')[1::2])
        items = {found[1] for text in strings if (found := item.fullmatch(text.decode("latin-1")))}
        return _slug(items.pop()) if len(label) == 1 == len(items) else ""

    def _first_remark(self, routine: Routine) -> str:
        """A short remark at the head of a routine is mostly its title."""
        for clause in self._outline.clauses:
            if clause.number == routine.line and clause.tree.data == "rem":
                remark = remark_of(clause)
                return _slug(remark) if len(re.findall(r"\w+", remark)) <= _MOST_WORDS else ""
        return ""


def _slug(text: str) -> str:
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = re.findall(r"[a-z0-9]+", re.sub(r"(?<=\w)['’]", "", letters.lower()))
    words = [word for word in words if word not in _SMALL_WORDS or len(words) == 1][:_MOST_WORDS]
    return "_".join(words)[:_LONGEST].rstrip("_")
