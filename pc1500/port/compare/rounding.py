"""A port rewritten to round as the machine does: the experiment that shows what decimal against binary costs.

Each result is rounded to twelve digits, and each assignment to ten. A result that is not exact is also
nudged by half a unit, up in one trial and down in another, because the machine's functions err by so much.
"""

import ast
from types import CodeType

from pc1500.port.compare.child import round_as_the_machine

NUDGES = 0, 1, -1

_INEXACT = {"sqrt", "exp", "log", "log10", "pow", "power", "radians", "degrees"}
_INEXACT |= {"sin", "cos", "tan", "asin", "acos", "atan"}
_NUDGE = 5e-11


def rounded(source: str, filename: str, nudge: int) -> CodeType:
    """The source compiled for one trial, with its line numbers kept."""
    tree = _Rounding(nudge * _NUDGE).visit(ast.parse(source))
    return compile(ast.fix_missing_locations(tree), filename, "exec")


class _Rounding(ast.NodeTransformer):
    def __init__(self, nudge: float) -> None:
        self._nudge = nudge

    def _round(self, node: ast.expr, digits: int, is_exact: bool = True) -> ast.expr:
        settings = map(ast.Constant, (digits, self._nudge, is_exact))
        call = ast.Call(ast.Name(round_as_the_machine.__name__, ast.Load()), [node, *settings], [])
        return ast.copy_location(call, node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        return self._round(node, 12, not isinstance(node.op, ast.Pow))

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
        return self._round(node, 12, is_exact=False) if name in _INEXACT else node

    def visit_Assign(self, node: ast.Assign) -> ast.stmt:
        self.generic_visit(node)
        node.value = self._round(node.value, 10)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        target = ast.parse(ast.unparse(node.target), mode="eval").body
        for part in ast.walk(target):
            ast.copy_location(part, node)
        whole = ast.Assign([node.target], ast.copy_location(ast.BinOp(target, node.op, node.value), node))
        return self.visit_Assign(ast.copy_location(whole, node))

    def visit_MatchValue(self, node: ast.MatchValue) -> ast.AST:
        return node  # a pattern may hold no call
