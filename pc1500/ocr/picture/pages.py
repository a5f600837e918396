"""The pages of a PNG, JPEG, GIF, TIFF or PDF file, as grey pictures."""

import io
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from pc1500.files import InputError
from pc1500.formats.pictures import is_picture

MOST_PIXELS = 40_000_000  # of one page; A4 at 600 dots to the inch has 35 million
_MOST_FRAMES = 10_000
_FORMATS = ("PNG", "JPEG", "GIF", "TIFF")
_PDF_SCALE = 300 / 72  # pixels to a point, for a page that is no scan
_PDF_PIXELS = 20_000_000
# What the libraries raise on a damaged file. PDFium's error is a RuntimeError.
_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, RuntimeError, LookupError, TypeError, struct.error)


def pages_of(data: bytes, name: str) -> list[Callable[[], Image.Image]]:
    """For each page, a function that decodes it."""
    if not is_picture(data):
        raise InputError("is not a PNG, JPEG, GIF, TIFF or PDF file", name)
    with _decoding(name):
        if data.startswith(b"%PDF"):
            import pypdfium2

            document = pypdfium2.PdfDocument(data)
            return [partial(_rendered, document, at, name) for at in range(min(len(document), _MOST_FRAMES))]
        picture = Image.open(io.BytesIO(data), formats=_FORMATS)
        # A camera's second JPEG picture is only a preview.
        count = 1 if picture.format == "MPO" else getattr(picture, "n_frames", 1)
        return [partial(_frame, picture, at, name) for at in range(count)]


@contextmanager
def _decoding(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError:
        raise _too_large(name) from None
    except UnidentifiedImageError:
        raise InputError("cannot be read as a picture: it is damaged or cut short", name) from None
    except _DAMAGE as error:
        raise InputError(f"cannot be read as a picture: {error}", name) from None


def _too_large(name: str) -> InputError:
    return InputError(f"larger than the limit of {MOST_PIXELS:,} pixels for a page; scale it down", name)


def _frame(picture: Image.Image, at: int, name: str) -> Image.Image:
    with _decoding(name):
        picture.seek(at)
        if picture.width * picture.height > MOST_PIXELS:
            raise _too_large(name)
        picture.draft("L", None)
        grey = _grey(picture)
        grey.info["exif"] = picture.getexif().tobytes() if picture.format != "TIFF" else b""
        return ImageOps.exif_transpose(grey) or grey


def _grey(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith(("I", "F")):  # 16 bits or more, which Pillow would clip
        levels = np.asarray(picture, np.float32)
        return Image.fromarray((levels * (255 / max(levels.max(), 1e-9))).clip(0).astype(np.uint8))
    if not picture.has_transparency_data:
        return picture.convert("L")
    ink, cover = (
        (picture if picture.mode == "RGBA" else picture.convert("RGBA")),
        Image.new("L", picture.size, 255),
    )
    cover.paste(ink.convert("L"), mask=ink.getchannel("A"))
    return cover


def _rendered(document: Any, at: int, name: str) -> Image.Image:
    """At twice the fineness of the page's scan, if that fits, since drawing it at its own would blur it."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    with _decoding(name):
        page = document[at]
        area = max(page.get_width() * page.get_height(), 1)
        scans = [each.get_metadata() for each in page.get_objects([FPDF_PAGEOBJ_IMAGE])]
        scan = max(scans, key=lambda each: each.width * each.height, default=None)
        if scan and scan.width * scan.height > MOST_PIXELS:
            raise _too_large(name)
        scale = max(_PDF_SCALE, 2 * scan.horizontal_dpi / 72 if scan else 0)
        bitmap = page.render(scale=min(scale, (_PDF_PIXELS / area) ** 0.5), grayscale=True)
        grey: Image.Image = bitmap.to_pil().convert("L")
        page.close()
        return grey
