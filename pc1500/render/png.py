"""The tape as an anti-aliased PNG picture that records its true size.

It is drawn and compressed a band at a time, so a long tape needs little more memory than its file.
"""

import struct
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise, product

import numpy as np
from numpy.typing import NDArray

from pc1500.render import ink
from pc1500.tape import STEP_MM, Stroke, Tape, Text

Floats = NDArray[np.float32]

_BAND = 256  # steps of paper
_TALLEST = 32_767  # pixels; many viewers show no more
_SEGMENTS_AT_ONCE = 300
_BLOT = 1.2  # a ballpoint leaves a wider spot where it comes down


def to_png(tape: Tape) -> bytes:
    """At 15 pixels a millimetre; at 10 for a tape over 2.1 m long, and at 5 for one over 3.2 m."""
    top, bottom = ink.extent(tape)
    length = top - bottom
    scale = max(1, min(3, _TALLEST // length))  # pixels a step
    bands: defaultdict[int, set[Text | Stroke]] = defaultdict(set)
    for mark in tape.marks:
        high, low = ink.span(mark)
        for band in range((top - high - 2) // _BAND, (top - low + 2) // _BAND + 1):
            bands[band].add(mark)

    compressor, data = zlib.compressobj(), []
    for band, start in enumerate(range(0, length, _BAND)):
        pixels = _paper(start, length, scale)
        for colour, cover in _covers(bands.pop(band, ()), top - start, len(pixels), scale):
            inked = cover > 0  # ink filters the light, so crossing lines darken each other
            pixels[inked, :3] = pixels[inked, :3] * (1 - cover[inked, None] * (1 - _rgb(colour) / 255))
        rows = np.pad(pixels.reshape(len(pixels), -1), ((0, 0), (1, 0)))  # filter type 0 before each row
        data.append(compressor.compress(rows.tobytes()))

    per_metre = round(1000 * scale / STEP_MM)
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", ink.PAPER_WIDTH * scale, length * scale, 8, 6, 0, 0, 0),  # RGBA
        b"pHYs": struct.pack(">IIB", per_metre, per_metre, 1),
        b"IDAT": b"".join(data) + compressor.flush(),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks.items()
    )


def _rgb(colour: str) -> NDArray[np.uint8]:
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8)


def _paper(start: int, length: int, scale: int) -> NDArray[np.uint8]:
    """The band of blank paper that begins `start` steps from the top, with a thin edge and torn ends."""
    down = (np.arange(start * scale, min(start + _BAND, length) * scale) + 0.5) / scale
    across = (np.arange(ink.PAPER_WIDTH * scale) + 0.5) / scale
    tear = ink.TOOTH_DEPTH * (1 - abs(2 * across / ink.TOOTH % 2 - 1))
    pixels = np.empty((len(down), len(across), 4), np.uint8)
    pixels[:] = *_rgb(ink.PAPER_COLOUR), 255
    pixels[:, [0, -1], :3] = _rgb(ink.EDGE_COLOUR)
    ends = np.minimum(down, length - down) < ink.TOOTH_DEPTH + 2
    near = down[ends, None]
    depth = scale * np.minimum(near - tear, length - near - ink.TOOTH_DEPTH + tear)  # pixels inside the tear
    pixels[ends, :, :3] = np.where(depth[..., None] < 1.5, _rgb(ink.EDGE_COLOUR), pixels[ends, :, :3])
    pixels[ends, :, 3] = 255 * np.clip(depth + 0.5, 0, 1)
    return pixels


def _covers(marks: Iterable[Text | Stroke], top: int, rows: int, scale: int) -> Iterator[tuple[str, Floats]]:
    """For each pen that was used, how much of each pixel of the band it covers."""
    covers: defaultdict[int, Floats] = defaultdict(
        lambda: np.zeros((rows, ink.PAPER_WIDTH * scale), np.float32)
    )
    segments = (
        (colour, *start, *end)
        for colour, points in ink.paths(marks)
        for start, end in pairwise((points[0], *points))  # the first has no length: the pen comes down
    )
    while batch := list(islice(segments, _SEGMENTS_AT_ONCE)):
        table = np.array(batch)
        for colour in np.unique(table[:, 0]):
            ends = table[table[:, 0] == colour, 1:].reshape(-1, 2, 2)
            _draw(covers[colour], (ends - (ink.LEFT, top)) * (scale, -scale), ink.PEN_WIDTH * scale / 2)
    return ((ink.PEN_COLOURS[colour], covers[colour]) for colour in sorted(covers))


def _draw(cover: Floats, ends: NDArray[np.int64], radius: float) -> None:
    """Press the ball on the paper twice a pixel along each segment."""
    start, move = ends[:, 0], ends[:, 1] - ends[:, 0]
    counts = 2 * abs(move).max(axis=1) + 1
    stride = move / np.maximum(counts - 1, 1)[:, None]
    press = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    x, y = (np.repeat(start[:, axis], counts) + press * np.repeat(stride[:, axis], counts) for axis in (0, 1))
    rim = np.repeat(np.where(counts == 1, radius * _BLOT, radius).astype(np.float32) + 0.5, counts)
    reach = int(radius * _BLOT + 1)
    near = np.flatnonzero((y > -reach) & (y < len(cover) + reach))
    x, y, rim = x[near], y[near], rim[near]
    column, row = np.rint(x), np.rint(y)
    across, down = (column + 0.5 - x).astype(np.float32), (row + 0.5 - y).astype(np.float32)
    pixels, width = cover.ravel(), cover.shape[1]
    nearest = (row * width + column).astype(int)
    for dx, dy in product(range(-reach, reach), repeat=2):
        depth = np.minimum(rim - np.sqrt((across + dx) ** 2 + (down + dy) ** 2), 1)
        at = nearest + (dy * width + dx)
        darker = np.flatnonzero(depth > pixels.take(at, mode="clip"))
        darker = darker[(at[darker] >= 0) & (at[darker] < len(pixels))]
        np.maximum.at(pixels, at[darker], depth[darker])
