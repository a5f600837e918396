"""The display as an SVG picture, alone or above the tape."""

from collections.abc import Sequence

from pc1500.render import ink, svg
from pc1500.tape import Tape

# Lengths are in dots of the display.
_ROWS, _MARGIN, _GAP = 7, 3, 1
_HEIGHT = _ROWS + 2 * _MARGIN
_DOT_PIXELS = 3
_STEP = 0.42  # a step of the plotter; larger than life, so that CSIZE 1 can be read
_GLASS, _FRAME, _LIT, _UNLIT = "#b9c4a7", "#55584f", "#1d241c", "#aeb99c"


def to_svg(displays: Sequence[bytes], tape: Tape | None = None) -> str:
    """Displays one under another, each given as a byte for every column of dots, and then the tape."""
    width, height = len(displays[0]) + 2 * _MARGIN, len(displays) * (_HEIGHT + _GAP)
    parts = [_glass(dots, index * (_HEIGHT + _GAP)) for index, dots in enumerate(displays)]
    if tape and tape.marks:
        top, bottom = ink.extent(tape)
        left = (width - ink.PAPER_WIDTH * _STEP) / 2
        parts.append(
            f'<g transform="translate({left:.1f} {height}) scale({_STEP}) translate({-ink.LEFT} {top})">'
            f"{svg.drawing(tape, top, bottom)}</g>"
        )
        height += round((top - bottom) * _STEP) + _GAP
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * _DOT_PIXELS}"'
        f' height="{height * _DOT_PIXELS}" viewBox="0 0 {width} {height}">'
        f"<title>PC-1500</title>{''.join(parts)}</svg>"
    )


def _glass(dots: bytes, y: int) -> str:
    unlit = "".join(f"M0 {row}h{len(dots)}" for row in range(_ROWS))
    lit = "".join(
        f"M{column} {row}h.9" for column, byte in enumerate(dots) for row in range(_ROWS) if byte >> row & 1
    )
    return (
        f'<rect x=".5" y="{y + 0.5}" width="{len(dots) + 2 * _MARGIN - 1}" height="{_HEIGHT - 1}" rx="1.5"'
        f' fill="{_GLASS}" stroke="{_FRAME}"/>'
        f'<g transform="translate({_MARGIN} {y + _MARGIN + 0.5})" stroke-width=".9">'
        f'<path stroke="{_UNLIT}" stroke-dasharray=".9 .1" d="{unlit}"/>'
        f'<path stroke="{_LIT}" d="{lit}"/></g>'
    )
