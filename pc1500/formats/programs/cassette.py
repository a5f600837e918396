"""Reading cassettes from sound files. Importing this module loads NumPy."""

from typing import BinaryIO

from basic.devices.cassette import TapeFile
from pc1500.files import InputError
from pc1500.formats.programs.audio import demodulate
from pc1500.formats.programs.framing import files_in
from pc1500.formats.programs.other_sound import OtherSound
from pc1500.formats.programs.sound_formats import sound_format
from pc1500.formats.programs.wav import Compressed, Recording, Wav


def read_cassette(file: BinaryIO, name: str) -> list[TapeFile]:
    """The files on a recording, in order. A damaged one comes with its `fault`."""
    files = list(files_in(demodulate(_recording(file, name))))
    if not files:
        raise InputError("no PC-1500 file can be heard on this recording: it has no readable header", name)
    return files


def _recording(file: BinaryIO, name: str) -> Recording:
    file.seek(0)
    if (form := sound_format(file.read(16)) or "WAV") != "WAV":
        return OtherSound(file, name, form)
    try:
        return Wav(file, name)
    except Compressed:
        return OtherSound(file, name, "compressed WAV")
