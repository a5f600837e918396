"""Statements of the CE-150."""
