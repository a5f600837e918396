"""Bytes to text, for every reader: the encoding is told from the content."""

import re

from pc1500.notice import Cure, InputError, Notice, Notify, Place

__all__ = ["decode"]

_MARKS = (  # UTF-32 comes first because its mark begins with that of UTF-16
    (b"\xff\xfe\0\0", "utf-32-le"),
    (b"\0\0\xfe\xff", "utf-32-be"),
    (b"\xef\xbb\xbf", "utf-8"),
    (b"\xff\xfe", "utf-16-le"),
    (b"\xfe\xff", "utf-16-be"),
)
_SAMPLE = 1 << 16  # how much of a file the guesses look at
_LEGACY = {
    "gb18030": "GBK",
    "cp932": "Shift-JIS",
    "cp1251": "CP1251",
    "cp1252": "CP1252",
    "cp437": "code page 437",
    "latin-1": "Latin-1",
}


def decode(data: bytes, name: str, encoding: str | None = None, note: Notify | None = None) -> str:
    """The text of a file, with LF line ends and no byte-order mark or closing 0x1A.

    Unless its `encoding` is given, it may be UTF-8 or UTF-16 (with or without a mark), GBK, Shift-JIS,
    CP1251, CP1252 or code page 437. The last five can only be guessed, and `note` is told of the guess.
    """
    if encoding and not any(data.startswith(mark) for mark, _ in _MARKS):
        text = _as_told(data, name, encoding)
    else:
        text, guess = _characters(data, name)
        if guess and note and (word := re.search(r"[A-Za-z]{0,10}[^\0-\x7f][^\0- ,;]{0,15}", text)):
            cure = Cure(f"if {word[0]!r} is wrong, give {{}}", "encoding")
            note(
                Notice(f"is not UTF-8 and is read as {guess}", kind="encoding", place=Place(name), cure=cure)
            )
    text = text.lstrip("\ufeff")
    if "\r" in text:
        # CR CR LF is what a Windows program leaves when it translates line ends twice.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    end = text.find("\x1a")
    if end >= 0 and not text[end:].strip("\x1a\0\n "):  # CP/M and XMODEM pad the last block
        text = text[:end]
    _refuse_binary(text, name)
    return text


def _as_told(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"is not {encoding} text at byte {error.start:,}", name, line, cure=Cure("check {}", "encoding")
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding[:40]!r} is no encoding; try cp1251, shift_jis, gbk or utf-8") from None


def _characters(data: bytes, name: str) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that was a guess."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:_SAMPLE]) or "utf-8"
    if encoding.startswith("utf-16") and len(data) % 2:
        data = data.removesuffix(b"\x1a")
    try:
        return data.decode(encoding), None
    except UnicodeDecodeError as error:
        start = error.start
    if marked or encoding != "utf-8" or _mostly_utf8(data[max(0, start - _SAMPLE) : start + _SAMPLE]):
        line = data[:start].decode(encoding).count("\n") + 1
        cause = f"damaged {encoding.upper()} text at byte {start:,}; retype this line and save it as UTF-8"
        raise InputError(cause, name, line)
    for legacy in _likely(data[max(0, data.rfind(b"\n", 0, start)) : start + _SAMPLE]):
        try:
            return data.decode(legacy), _LEGACY[legacy]
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1"), _LEGACY["latin-1"]


def _likely(sample: bytes) -> list[str]:
    """The legacy encodings to try. The right one makes everyday characters, and whole words of one script."""
    if _looks_like_dos(sample):
        return ["cp437"]
    chinese = _share(sample, rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]|([\x81-\xfe].|[\x80-\xff])")
    kanji_or_kana = rb"[\x81-\x83\x88-\x98][\x40-\xfc]"
    japanese = _share(sample, kanji_or_kana + rb"|([\x81-\x9f\xe0-\xfc].|[\x80-\xff])")
    upper, lower = rb"[\xa8\xc0-\xdf]", rb"[\xb8\xe0-\xff]"
    word = rb"(?<![A-Za-z])(?:%s?%s+(?:%s%s+)?|%s+)(?![A-Za-z\x80-\xff])" % (
        upper,
        lower,
        upper,
        lower,
        upper,
    )
    russian = _share(sample, word + rb"|[\xb0\xb9](?![\x80-\xff])|([\x80-\xff]+)")
    if japanese > max(chinese, 0.8) and re.search(rb"(?:%s){2}" % kanji_or_kana, sample):
        return ["cp932", "gb18030", "cp1252"]
    if russian > max(chinese, 0.8) and re.search(rb"[\xc0-\xff]{3}", sample):
        return ["cp1251"]
    return ["gb18030", "cp1252"] if _looks_chinese(sample) else ["cp1252"]


def _share(sample: bytes, pattern: bytes) -> float:
    """How much of what the pattern matches is outside its one group, which takes what is unusual."""
    found = list(re.finditer(pattern, sample))
    return sum(len(match[0]) for match in found if not match[1]) / max(1, sum(len(m[0]) for m in found))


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


def _looks_like_dos(sample: bytes) -> bool:
    """Code page 437 has the root sign and pi where Windows has two accents, which stand only inside words."""
    sign = rb"(?<![a-z\x80-\xff])[\xe3\xfb](?![a-z])|\xfb[0-9A-Z(]"
    accent = rb"(?<=[A-Za-z])[\x81\x82\x84\x87](?![\x80-\xff])"  # Windows has no letters there
    unlikely = rb"[^\0-\xa8\xe1\xe3\xf1-\xf3\xf6\xf8\xfb]"
    return bool(re.search(sign + b"|" + accent, sample)) and not re.search(unlikely, sample)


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
        kind = (
            "a workbook or an archive; save it as CSV or text (a table may be .xlsx)"
            if _is_workbook(text)
            else "not text"
        )
        line = text.count("\n", 0, place) + 1
        raise InputError(f"holds the control code {ord(text[place]):02X}: it is {kind}", name, line)


def _is_workbook(text: str) -> bool:
    return text.startswith(("PK\x03\x04", "\xd0\xcf\x11\xe0"))
