"""Bytes to text, for every reader: the encoding is told from the content."""

import re

from pc1500.files import InputError

__all__ = ["decode"]

_MARKS = (  # UTF-32 comes first because its mark begins with that of UTF-16
    (b"\xff\xfe\0\0", "utf-32-le"),
    (b"\0\0\xfe\xff", "utf-32-be"),
    (b"\xef\xbb\xbf", "utf-8"),
    (b"\xff\xfe", "utf-16-le"),
    (b"\xfe\xff", "utf-16-be"),
)
_SAMPLE = 1 << 16  # how much of a file the guesses look at


def decode(data: bytes, name: str) -> str:
    """The text of a file, with LF line ends and no byte-order mark or closing 0x1A.

    It may be UTF-8 or UTF-16 (with or without a mark), GBK, or Latin-1 with Windows' additions.
    """
    text = _characters(data, name).lstrip("\ufeff")
    if "\r" in text:
        # CR CR LF is what a Windows program leaves when it translates line ends twice.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    end = text.find("\x1a")
    if end >= 0 and not text[end:].strip("\x1a\0\n "):  # CP/M and XMODEM pad the last block
        text = text[:end]
    _refuse_binary(text, name)
    return text


def _characters(data: bytes, name: str) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:_SAMPLE]) or "utf-8"
    if encoding.startswith("utf-16") and len(data) % 2:
        data = data.removesuffix(b"\x1a")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        start = error.start
    if marked or encoding != "utf-8" or _mostly_utf8(data[max(0, start - _SAMPLE) : start + _SAMPLE]):
        line = data[:start].decode(encoding).count("\n") + 1
        cause = f"damaged {encoding.upper()} text at byte {start:,}; retype this line and save it as UTF-8"
        raise InputError(cause, name, line)
    chinese = _looks_chinese(data[max(0, start - 2) : start + _SAMPLE])
    for legacy in ("gb18030", "cp1252") if chinese else ("cp1252",):
        try:
            return data.decode(legacy)
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1")


def _unmarked_utf16(sample: bytes) -> str | None:
    """Digits and Latin letters in UTF-16 leave a zero in every second byte."""
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 6 > len(sample) and max(even, odd) > 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad > 2 * bad


def _looks_chinese(sample: bytes) -> bool:
    """GBK sets high bytes in pairs. Western text has them singly, or as two accents inside a word."""
    in_words = len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff]{2}(?=[A-Za-z])|(?<=[a-z])[\xe0-\xff]{2}", sample))
    runs = [len(run) for run in re.findall(rb"[\x81-\xff]+", sample)]
    pairs = sum(length // 2 for length in runs) - len(re.findall(rb"[\x91-\x94]{2}", sample))
    return pairs - in_words > runs.count(1)


def _refuse_binary(text: str, name: str) -> None:
    sample = text[:_SAMPLE]
    controls = [found.start() for found in re.finditer(r"[\0-\x08\x0e-\x1f]", sample)]
    place = controls[0] if len(controls) > 2 + len(sample) // 20 else text.find("\0")
    if place >= 0:
        kind = "a workbook or an archive; save it as CSV or text" if _is_workbook(text) else "not text"
        line = text.count("\n", 0, place) + 1
        raise InputError(f"holds the control code {ord(text[place]):02X}: it is {kind}", name, line)


def _is_workbook(text: str) -> bool:
    return text.startswith(("PK\x03\x04", "\xd0\xcf\x11\xe0"))
