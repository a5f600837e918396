"""Files of RESERVE keys: on a cassette, behind the CE-158's header, or as their bare bytes."""

import os

from basic.devices.cassette import RESERVE, TapeFile
from basic.state.addresses import MODULE_HEADER, RESERVE_SIZE
from pc1500.files import InputError, read_bytes
from pc1500.formats.programs.characters import to_text
from pc1500.formats.programs.image import damage, has_ce158_header
from pc1500.formats.programs.listing import line_text
from pc1500.formats.programs.program import contents, read_files
from pc1500.machine.keyboard import FUNCTION_KEYS
from pc1500.machine.reserve import GROUPS, legend_in, text_in

_SIZES = range(RESERVE_SIZE, RESERVE_SIZE + 3)  # a cassette has the two bytes after them too


def read_reserve(path: str) -> bytes:
    """The first RESERVE keys in a file."""
    if os.path.isfile(path) and os.path.getsize(path) in _SIZES:
        data = read_bytes(path, _SIZES.stop, "file of RESERVE keys")
        if 0 in data and damage(data) and not has_ce158_header(data):
            return data[:RESERVE_SIZE]
    files = read_files(path)
    if not (file := next((file for file in files if file.kind == RESERVE), None)):
        raise InputError(f"has no RESERVE keys: it holds {contents(files)}", path)
    if file.fault or len(file.data) >= _SIZES.stop:
        raise InputError(f"{file.title()}: {file.fault or 'longer than the place for them'}", path)
    return file.data[:RESERVE_SIZE]


def reserve_file(area: bytes) -> TapeFile:
    return TapeFile(RESERVE, b"", area, MODULE_HEADER)


def key_text(tokens: bytes) -> str:
    return line_text(b"@" + tokens)[1:]  # unlike a line, it may begin with a digit


def to_typed_lines(area: bytes) -> str:
    """What to type to give a machine these keys, from RUN mode and group I, and back to them."""
    rows = ["<RESERVE>", "NEW"]
    for group in range(len(GROUPS)):
        if legend := legend_in(area, group):
            rows.append(f'"{to_text(legend)}"')
        texts = ((name, text_in(area, group, key)) for key, name in enumerate(FUNCTION_KEYS))
        rows += [f"<{name}>{key_text(text)}" for name, text in texts if text]
        rows.append("<CL><SELECT>")
    return "".join(f"{row}\n" for row in [*rows, "<MODE>"])
