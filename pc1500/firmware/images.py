"""Finding the ROM images in a folder. They are told by their checksums, whatever their names."""

import hashlib
import os

from pc1500.files import InputError, read_bytes

# We watch the firmware at fixed addresses, so only the versions in which those are known will do.
_SHA256 = {
    "a03": "a9de3097709810fdda999504b4363f20f28a8d1c58a3e0952f98375d5148228b",
    "a04": "cb4fbbcf1876756aaa12b9b182fb289f22b3cff1985a595e9e55569262c47841",
    "ce150": "0815e97d6794e1b106d1652f919294eb729d770c4bee9c27d08a6b8e87da0a6b",
}
_SIZES = {"a03": 0x4000, "a04": 0x4000, "ce150": 0x2000}
_TITLES = {"a03": "ROM A03", "a04": "ROM A04", "ce150": "the CE-150's ROM, version 1"}


class Images:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = os.fspath(folder)
        self.paths: list[str] = []
        try:
            with os.scandir(folder) as entries:
                self.paths = [e.path for e in entries if e.is_file() and e.stat().st_size in _SIZES.values()]
        except OSError as error:
            raise InputError(f"cannot be read as a folder of ROM images: {error.strerror}", folder) from None
        contents = (read_bytes(path, max(_SIZES.values())) for path in self.paths)
        self._by_checksum = {hashlib.sha256(content).hexdigest(): content for content in contents}

    def __getitem__(self, name: str) -> bytes:
        if _SHA256[name] not in self._by_checksum:
            others = [_TITLES[other] for other in _SHA256 if _SHA256[other] in self._by_checksum]
            raise InputError(
                f"holds no image of {_TITLES[name]}: a file of {_SIZES[name]:,} bytes "
                f"with SHA-256 {_SHA256[name]}" + (f". It has {' and '.join(others)}" if others else ""),
                self.folder,
            )
        return self._by_checksum[_SHA256[name]]
