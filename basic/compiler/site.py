"""The former names of `context`, for those modules of pc1500 that still import them."""

from basic.compiler.context import STATEMENTS, Where, compile_expression
from basic.compiler.context import Context as Site

__all__ = ["STATEMENTS", "Site", "Where", "compile_expression"]
