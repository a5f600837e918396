import io
import os
import struct
import wave
from pathlib import Path

import numpy as np
import pytest

from basic.devices.cassette import DATA, MACHINE_CODE, PROGRAM, RESERVE, TapeFile
from basic.syntax.tokens import lines_of
from pc1500.files import InputError
from pc1500.formats.programs.cassette import read_cassette
from pc1500.formats.programs.framing import to_bits
from pc1500.formats.programs.modulation import to_cassette
from pc1500.formats.programs.program import read_program

FILE = TapeFile(PROGRAM, b"NOISE", np.random.default_rng(1).bytes(240))
VARIABLES = TapeFile(DATA, b"V", b"\0\x0b\0\0\x88" + bytes(8) + b"\0\xa3\x01\0\x50" + b"U" * 160)


def tones(file, rate, speed=1.0, wow=0.0):
    """A recording made without the product's modulator: sine waves of unit power, between silences."""
    bits = np.array(list(to_bits(file)), int)
    seconds = np.arange(int(len(bits) / 312.5 / speed * rate)) / rate
    place = 312.5 * (seconds * speed + wow * np.sin(4 * np.pi * seconds) / (4 * np.pi))
    sound = np.sin(8 * np.pi * place * (1 + bits.take(place.astype(int), mode="clip")) + 0.7)
    return np.pad(2**0.5 * sound, rate // 2)


def noise(sound, below_db):
    return np.random.default_rng(2).normal(size=len(sound)) * 10 ** (-below_db / 20)


def wav(rate, *channels, kind="<i2"):
    samples = np.stack(channels, axis=1)
    samples = samples / abs(samples).max()
    scaled = {"u1": samples * 127 + 128, "<i2": samples * 32767, "<i4": samples * 2e9, "<f4": samples}[kind]
    data, width = scaled.astype(kind).tobytes(), np.dtype(kind).itemsize
    stride = width * len(channels)
    form = struct.pack(
        "<HHIIHH", 3 if "f" in kind else 1, len(channels), rate, rate * stride, stride, 8 * width
    )
    chunks = b"LIST\3\0\0\0abc\0fmt \x10\0\0\0" + form + b"data" + struct.pack("<I", len(data)) + data
    return b"RIFF" + struct.pack("<I", len(chunks) + 4) + b"WAVE" + chunks


def heard(data):
    return read_cassette(io.BytesIO(data), "t.wav")


def bits_in(source, samples_to_a_bit):
    """A 1 changes level an eighth of a cycle of the low tone sooner than a 0 does."""
    with wave.open(source) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), np.uint8).reshape(-1, samples_to_a_bit)
    return "".join("01"[int(changed)] for changed in samples[:, 0] != samples[:, samples_to_a_bit // 16])


def test_our_wav_has_the_framing_bit_for_bit():
    def frames(data):
        return "".join(f"0{f'{byte:08b}'[:3:-1]}1111110{f'{byte:08b}'[3::-1]}111111" for byte in data)

    header = bytes.fromhex("1011121314151617 01 4142") + bytes(23) + bytes.fromhex("40c5 0050 0000 0275")
    expected = "1" * 625 + "00101111111" + frames(header) + "1" * 70
    expected += frames(b"\x05" * 80 + b"\x01\x90" + b"\xff\x00\xff") + "1" * 70 + frames(b"\x55") + "1" * 70
    file = TapeFile(PROGRAM, b"AB", b"\x05" * 80 + b"\xff", 0x40C5)
    assert bits_in(io.BytesIO(to_cassette(file)), 32) == expected


@pytest.mark.parametrize("rate", [5000, 8000, 11025, 22050, 44100, 48000])
@pytest.mark.parametrize(("kind", "speed"), [("u1", 0.95), ("<i2", 1.05)])
def test_noisy_inverted_recordings_off_speed(rate, kind, speed):
    sound = -tones(FILE, rate, speed, wow=0.01)
    assert heard(wav(rate, sound + noise(sound, 15 if rate == 5000 else 10), kind=kind)) == [FILE]


SOUND = tones(FILE, 11025)
SECONDS = np.arange(len(SOUND)) / 11025
SPOILED = {
    "channels in opposite phase": (SOUND, -SOUND),
    "left silent": (0 * SOUND, SOUND),
    "loud hiss on the right": (SOUND, noise(SOUND, -10)),
    "hum and offset": (SOUND + 2 * np.sin(100 * np.pi * SECONDS) + 3,),
    "clipped": (np.sign(SOUND),),
    "fading": (SOUND * (1 + 0.7 * np.sin(3 * SECONDS)),),
    "no high tone": (np.fft.irfft(np.fft.rfft(SOUND)[: len(SOUND) // 6], len(SOUND)),),
    "a thump in the leader": (SOUND + 30 * noise(SOUND, 0) * (abs(SECONDS - 1) < 0.05),),
}


@pytest.mark.parametrize("channels", SPOILED.values(), ids=SPOILED)
def test_what_recorders_do_to_a_tape(channels):
    assert heard(wav(11025, *channels)) == [FILE]


def test_loud_hum_at_the_lowest_rate_is_not_taken_for_hiss():
    sound = tones(FILE, 5000)
    assert heard(wav(5000, sound + 3 * np.sin(100 * np.pi * np.arange(len(sound)) / 5000))) == [FILE]


@pytest.mark.parametrize("kind", ["<i4", "<f4"])
def test_wide_samples(kind):
    assert heard(wav(11025, SOUND, kind=kind)) == [FILE]


def test_several_files_at_their_own_speeds_and_levels():
    files = [
        FILE,
        VARIABLES,
        TapeFile(MACHINE_CODE, b"M", b"\x9a", 0x7150, 0xFFFF),
        TapeFile(RESERVE, b"", b"R"),
    ]
    parts = [np.pad(tones(file, 8000, 0.96 + 0.03 * n), 20_000) / (n + 1) for n, file in enumerate(files)]
    assert heard(wav(8000, np.concatenate(parts))) == files
    assert heard(to_cassette(*files)) == files


@pytest.mark.parametrize("filling", [0, 1])
def test_a_dropout_spoils_only_its_block(filling):
    gap = abs(SECONDS - 14) < 0.4
    (file,) = heard(wav(11025, np.where(gap, filling * noise(SOUND, 0), SOUND)))
    assert (file.fault, file.doubtful) == ("bad checksum in block 2 of 3", (range(80, 160),))
    assert (file.data[:80], file.data[160:]) == (FILE.data[:80], FILE.data[160:])


def test_a_file_cut_short_keeps_its_start():
    whole = wav(11025, SOUND)
    (file,) = heard(whole[: len(whole) * 2 // 3])
    assert file.fault == "the recording ends in block 2 of 3"
    assert len(file.data) > 80 and FILE.data.startswith(file.data[:-1])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (wav(8000, noise(SOUND, 0)), "no PC-1500 file"),
        (wav(8000, SOUND[:9000]), "no PC-1500 file"),
        (wav(100, SOUND), "at 100 Hz"),
        (wav(8000, SOUND)[:40], "damaged WAV"),
        (wav(8000, SOUND).replace(b"\x10\0\0\0\1\0", b"\x10\0\0\0\x55\0", 1), "compressed"),
    ],
    ids=range(5),
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        heard(data)


@pytest.mark.parametrize(("size", "cause"), [(400_000_001, "400,000,000 bytes"), (50_000_000, "45 minutes")])
def test_limits_are_found_from_the_size_alone(tmp_path, size, cause):
    path = tmp_path / "long.wav"
    path.write_bytes(wav(8000, SOUND)[:52] + bytes(4))
    os.truncate(path, size)
    with pytest.raises(InputError, match=cause):
        read_program(path)


@pytest.fixture
def public():
    if "PC1500_RECORDINGS" not in os.environ:
        pytest.skip("PC1500_RECORDINGS does not name a folder of public recordings")
    paths = [
        path for path in Path(os.environ["PC1500_RECORDINGS"]).rglob("*") if path.suffix.lower() == ".wav"
    ]
    assert paths
    return paths


def test_public_recordings_have_our_framing(public):
    for path in public:
        assert bits_in(io.BytesIO(to_cassette(*heard(path.read_bytes()))), 32) == bits_in(str(path), 16), path


def test_public_recordings_match_their_listings(public):
    def lines(path):  # LIST puts a blank after REM, and typing the listing stores it
        image = read_program(path, lambda note: None)
        return [(number, tokens.replace(b"\xf1\xab ", b"\xf1\xab")) for number, tokens in lines_of(image)]

    matched = 0
    for path in public:
        beside = {other.name.lower(): other for other in path.parent.iterdir()}
        listing = beside.get(f"{path.stem.lower()}.bas") or beside.get(f"{path.stem.lower()}.txt")
        if listing and b"\n10 " in listing.read_bytes():
            assert lines(path) == lines(listing), path
            matched += 1
    assert matched
