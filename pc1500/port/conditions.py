"""Python source with its precedence, and conditions that can be turned round and joined."""

from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple


class Binding(IntEnum):
    OR, AND, NOT, COMPARISON, BIT_OR, BIT_AND, SUM, PRODUCT, SIGN, POWER, ATOM = range(11)


class Source(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM

    def within(self, binding: int) -> str:
        """The text, in brackets if it binds more loosely than this."""
        return self.text if self.binding >= binding else f"({self.text})"


_PAIRS = ("==", "!="), ("<", ">="), (">", "<="), ("in", "not in"), ("and", "or"), ("", "not")
_OPPOSITE = {one: other for pair in _PAIRS for one, other in (pair, pair[::-1])}


class Test(NamedTuple):
    """`op` joins `parts`, or relates the first of `operands` to the rest. Without one, it is a truth."""

    op: str
    operands: tuple[str, ...] = ()
    parts: tuple["Test", ...] = ()
    is_listable: bool = False  # it may join its neighbours as `x in (1, 2)`
    is_bitwise: bool = False

    def opposite(self) -> "Test":
        return self._replace(op=_OPPOSITE[self.op], parts=tuple(part.opposite() for part in self.parts))

    def joined(self, op: str, other: "Test") -> "Test":
        *parts, last = self.parts if self.op == op else (self,)
        first, *rest = other.parts if other.op == op else (other,)
        relations = ("==", "in") if op == "or" else ("!=", "not in")
        is_list = all(test.is_listable and test.op in relations for test in (last, first))
        if is_list and last.operands[0] == first.operands[0]:
            parts += [last._replace(op=relations[1], operands=last.operands + first.operands[1:]), *rest]
        else:
            parts += [last, first, *rest]
        return Test(op, parts=tuple(parts)) if parts[1:] else parts[0]

    @property
    def source(self) -> Source:
        if self.parts:
            texts = [part.source.within(Binding.NOT) for part in self.parts]
            for place, (low, high) in enumerate(pairwise(self.parts if self.op == "and" else ())):
                is_range = (
                    low.op in (">", ">=") and high.op in ("<", "<=") and low.is_listable and high.is_listable
                )
                if is_range and low.operands[0] == high.operands[0]:
                    texts[place : place + 2] = (
                        "",
                        f"{low.operands[1]} {low.op.replace('>', '<')} {texts[place + 1]}",
                    )
            text = f" {self.op} ".join(filter(None, texts))
            return Source(text, Binding.OR if self.op == "or" else Binding.AND)
        subject, *others = self.operands
        if not others:
            binding = Binding.BIT_OR if self.is_bitwise else Binding.ATOM
            return Source(f"not {subject}", Binding.NOT) if self.op else Source(subject, binding)
        other = f"({', '.join(others)})" if self.op.endswith("in") else others[0]
        return Source(f"{subject} {self.op} {other}", Binding.COMPARISON)
