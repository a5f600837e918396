"""The machine's keys give capitals, and it knows no lower-case keyword or name."""

import re

_KEEPS_CASE = re.compile(r'(?i)("[^"]*"?|(?<=REM).*)')


def capitals(text: str) -> str:
    return re.sub("[a-z]+", lambda letters: letters[0].upper(), text)


def capitals_outside_strings(line: str) -> str:
    """A command or an expression as the machine wants it. A remark keeps its case too."""
    return "".join(
        part if index % 2 else capitals(part) for index, part in enumerate(_KEEPS_CASE.split(line))
    )
