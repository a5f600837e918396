"""Recompute the numbers and claims of the five papers."""

from pc1500.verify.papers import PAPERS, verify
from pc1500.verify.rows import Row

__all__ = ["PAPERS", "Row", "verify"]
