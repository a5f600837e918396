"""The formats of sound files, told from their first bytes, and the rates at which a WAV is written."""

import re

SMALL_RATE = 10_000  # at 5 kHz the high tone would not survive a sound card's resampling
RATES = (SMALL_RATE, 44_100, 48_000)
MINUTES_LIMIT = 45  # one side of a C90

_STARTS = {
    "WAV": rb"RIFF....WAVE",
    "RF64": rb"(?:RF|BW)64....WAVE",
    "RIFX": rb"RIFX....WAVE",
    "Wave64": rb"riff\x2e\x91",
    "AIFF": rb"FORM....AIF[FC]",
    "CAF": rb"caff\0",
    "AU": rb"\.snd\0",
    "FLAC": rb"fLaC",
    "Ogg": rb"OggS",
    "M4A": rb"....ftyp",
    "AAC": rb"\xff[\xf0\xf1\xf8\xf9]",
    "MP3": rb"ID3[\2-\4]|\xff[\xe2\xe3\xf2-\xf5\xfa-\xfd]",
    "WMA": rb"0&\xb2u",
    "WebM": rb"\x1aE\xdf\xa3",
    "AMR": rb"#!AMR",
    "WavPack": rb"wvpk",
    "APE": rb"MAC \x96|MAC .\x0f",
}
NEVER_READ = ("M4A", "AAC", "WMA", "WebM", "AMR", "WavPack", "APE")  # not even by soundfile
_START = b"(?s)" + b"|".join(b"(?P<%b>%b)" % (form.encode(), start) for form, start in _STARTS.items())


def sound_format(data: bytes) -> str | None:
    is_text = data[:16].isascii() and data[:16].replace(b"\r", b"").replace(b"\n", b"").decode().isprintable()
    found = None if is_text and not data.startswith(b"#!") else re.match(_START, data)
    return found and found.lastgroup
