"""Recompute the numbers and claims of the five papers."""
