"""The version, for `pc1500 --version` and for pyproject.toml."""

__version__ = "0.3.0"
