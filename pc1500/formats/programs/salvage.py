"""A listing of what can still be read of a program with bad blocks."""

from basic.devices.cassette import TapeFile
from basic.syntax.tokens import END_OF_LINE, HEADER, LONGEST_LINE, Line
from pc1500.files import printable
from pc1500.formats.programs.characters import escaped
from pc1500.formats.programs.image import CLOSING, pieces
from pc1500.formats.programs.listing import line_text


def salvage(file: TapeFile) -> str:
    """Lines from sound blocks as they are, and all that touches a bad block as comments."""
    data = file.data.removesuffix(CLOSING)
    bad = {at for block in file.doubtful for at in block}
    rows = [f"' INCOMPLETE: {printable(file.title())}: {file.fault}".replace("\n", " ")]
    at = 0
    while at < len(data):
        line = next(pieces(data[at : at + HEADER + LONGEST_LINE + 1]))
        # A bad length byte must not lead us astray: the next line starts after the next 0D.
        end = data.find(END_OF_LINE, at + HEADER) + 1 or len(data)
        if line == CLOSING and at not in bad:
            end = at + 1
            rows.append(escaped(CLOSING))
        elif isinstance(line, Line) and at + HEADER + len(line.tokens) + 1 == end:
            mark = "" if bad.isdisjoint(range(at, end)) else "' doubtful: "
            rows.append(f"{mark}{line.number} {line_text(line.tokens)}")
        else:
            rows += (
                f"' unreadable: {escaped(data[start : min(start + 16, end)])}" for start in range(at, end, 16)
            )
        at = end
    return "".join(f"{row}\n" for row in rows)
