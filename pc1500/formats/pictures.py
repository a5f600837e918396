"""Telling a picture by its first bytes, without any library."""

_STARTS = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"II+\0\x08", b"%PDF-")


def is_picture(data: bytes) -> bool:
    """Whether the data begins as a PNG, JPEG, GIF, TIFF or PDF file does."""
    return data.startswith(_STARTS)
