"""The only ways by which text from a listing or a study gets into a port, so that it stays text."""

import re
import textwrap
import unicodedata

_NARROWEST = 20
_DIRECTIVE = r"(?i)#\s*(?=noqa|type:|ruff:|flake8:|fmt:|isort:|pylint:|mypy:|pyright:|pragma)"


def literal(codes: str) -> str:
    """A string in the machine's codes."""
    signs = (c if " " <= c <= "~" and c != '"' else f"\\x{ord(c):02x}" for c in codes.replace("\\", "\\\\"))
    return f'"{"".join(signs)}"'


def _plain(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text).split())


def _wrapped(text: str, width: int) -> list[str]:
    """Each of its lines in rows of at most this width, where a Chinese character takes two places."""
    rows = []
    for line in map(_plain, text.splitlines()):
        is_wide = any(unicodedata.east_asian_width(character) in ("W", "F") for character in line)
        rows += textwrap.wrap(line, max(_NARROWEST, width // 2 if is_wide else width))
    return rows


def comment(text: str, width: int) -> list[str]:
    """Its rows. None of them is an order to a tool."""
    return [re.sub(_DIRECTIVE, "# - ", f"# {row}") for row in _wrapped(text, width - len("# - "))]


def docstring(paragraphs: list[str], width: int) -> list[str]:
    rows = [row for paragraph in filter(None, paragraphs) for row in ("", *_wrapped(paragraph, width - 10))][
        1:
    ]
    rows = [re.sub(r'"(?="|$)|^"', r'\\"', row.replace("\\", "\\\\")) for row in rows]
    return [f'"""{rows[0]}', *rows[1:], '"""'] if rows[1:] else [f'"""{rows[0]}"""']
