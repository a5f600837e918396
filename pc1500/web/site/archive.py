"""The Python that a site carries: our packages, Lark, the teacher's programs and the port's values."""

import io
import json
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import lark

from pc1500.files import InputError, read_bytes
from pc1500.formats.programs.listing import tell
from pc1500.formats.programs.wav import SIZE_LIMIT
from pc1500.gravity import table_1
from pc1500.gravity.restoration import holds_listing
from pc1500.notice import Notice, Place, remark
from pc1500.ocr.errata import parse_scan
from pc1500.web import cells, fieldbook, library
from pc1500.web.course import pages
from pc1500.web.material import CARRIED, Material
from pc1500.web.message import Json
from pc1500.web.terms import without_place

Files = dict[str, bytes]  # by path, with forward slashes

HOME = Path(library.__file__).parents[2]
CLASS = "programs/class"  # the page's menu lists every program under programs/
_KINDS = {".py", ".lark", ".bas", ".toml", ".csv", ".md", ".svg"}
_NOT_IN_A_SITE = (
    "holds the 1984 listing, which never goes into a site; each student opens a copy of the paper"
)


def python_files(books: Iterable[str], programs: Iterable[str], material: Material | None = None) -> Files:
    material = material or Material()
    for each in (*material.studies, *material.lessons):
        if any(_is_listing(text.encode()) for text in each["programs"]):
            raise InputError(_NOT_IN_A_SITE, each["path"])
    prepared = [fieldbook.prepare(fieldbook.TABLE_1, cells.cells_of(table_1()))]
    for path in books:
        prepared.append(_book(_new_name(Path(path).name, [book["name"] for book in prepared], path), path))
    files = dict(_packages())
    files[fieldbook.PREPARED.relative_to(HOME).as_posix()] = json.dumps(prepared).encode()
    files[CARRIED.relative_to(HOME).as_posix()] = material.to_carry()
    for path in programs:
        files[_new_name(f"{CLASS}/{Path(path).stem}.bas", files, path)] = _program(path)
    return files


def files_in(folder: Path, under: str) -> Files:
    paths = (path for path in sorted(folder.rglob("[!.]*")) if path.is_file())
    return {
        f"{under}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for path in paths
        if "__pycache__" not in path.relative_to(folder).parts
    }


def zipped(files: Files) -> bytes:
    """With no dates in it, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _packages() -> Iterator[tuple[str, bytes]]:
    folders = {name: HOME / name for name in ("basic", "pc1500", "programs")}
    folders |= {"pc1500/web/course/lessons": pages.FOLDER, "lark": Path(lark.__file__).parent}
    for under, folder in folders.items():
        for name, content in files_in(folder, under).items():
            if name.endswith(".bas") and _is_listing(content):  # someone has restored it into our folder
                tell(remark(f"left out: it {_NOT_IN_A_SITE}", "left-out", Place(str(HOME / name))))
            elif Path(name).suffix in _KINDS:
                yield name, content


def _book(name: str, path: str) -> Json:
    """The teacher is told now of the cautions that the students will get with each verdict."""
    try:
        grid = cells.open_book(read_bytes(path, cells.LARGEST, "field book"), path)
        return fieldbook.prepare(name, grid, lambda caution: tell(caution.changed(place=Place(path))))
    except InputError as error:
        raise InputError(without_place(error.notice), path, error.line) from None


def _program(path: str) -> bytes:
    opened = library.open_program(read_bytes(path, SIZE_LIMIT, "program"), path)
    if "original" in opened or _is_listing(opened["source"].encode()):
        raise InputError(_NOT_IN_A_SITE, path)
    for note in opened["notes"]:
        tell(Notice(note))
    return str(opened["source"]).encode()


def _is_listing(text: bytes) -> bool:
    try:
        return holds_listing(parse_scan(text, "").image())
    except InputError:
        return False


def _new_name(name: str, taken: Iterable[str], path: str) -> str:
    if name in taken:
        raise InputError("has the same name as another file for the page's menu; rename one", path)
    return name
