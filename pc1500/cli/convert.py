"""`pc1500 convert IN OUT`: between text, raw token images, CE-158 files and cassette WAVs."""

import argparse
import os
import re
import sys

from basic.cassette import NAME_LENGTH, PROGRAM, TapeFile
from pc1500.files import InputError, printable, write_file
from pc1500.formats.image import damage, to_ce158, to_raw
from pc1500.formats.listing import machine_codes, tell, to_listing
from pc1500.formats.program import choose, contents, parse_program, program_image, read_files
from pc1500.formats.salvage import salvage

FORMS = {"text": (".bas", ".txt", ".asc"), "image": (".img", ".bin"), "ce158": (".ce158",), "wav": (".wav",)}


def configure(parser: argparse.ArgumentParser) -> None:
    endings = ", ".join(f"{' '.join(endings)} ({form})" for form, endings in FORMS.items())
    parser.add_argument("source", metavar="IN", help="a listing, image or recording, told by its content")
    parser.add_argument("target", metavar="OUT", help=f"ending in {endings}; - prints the text")
    parser.add_argument("--to", choices=FORMS, help="the form of OUT, whatever its name")
    parser.add_argument("--name", help="the name in a WAV's or CE-158 file's header (default: as in IN)")
    parser.add_argument("--file", type=int, metavar="N", help="take the Nth file of a cassette")


def execute(args: argparse.Namespace) -> int:
    form = _form(args.target, args.to)
    if all(map(os.path.isfile, (args.source, args.target))) and os.path.samefile(args.source, args.target):
        raise InputError("is the file being read; name another to write", args.target)
    files = read_files(args.source)
    if args.file is not None:
        if not 1 <= args.file <= len(files):
            raise InputError(f"has no file {args.file}: it holds {contents(files)}", args.source)
        files = [files[args.file - 1]]
    elif form != "wav":
        files = [choose(files, args.source, tell)]
    for file in files:
        if file.fault:
            kept = _keep(file, args.target, form)
            raise InputError(f"{file.title()}: {file.fault}. What was read is {kept}", args.source)

    if form in ("wav", "ce158"):
        files = [_named(file, args.name, args.source) for file in files]
    content = _content(files, form, args.source)
    if args.target == "-":
        sys.stdout.buffer.write(content)
        return 0
    write_file(args.target, content)
    if os.path.isfile(args.target):  # not into a pipe that the file itself is going down
        print(printable(f"{args.target}: {form} of {', '.join(file.title() for file in files)}"))
    return 0


def _form(target: str, asked: str | None) -> str:
    if target == "-":
        if asked not in (None, "text") and sys.stdout.isatty():
            raise InputError(f"a terminal cannot show the form {asked}; name a file")
        return asked or "text"
    form = asked or next((form for form, endings in FORMS.items() if target.lower().endswith(endings)), None)
    if form is None:
        raise InputError(f"its ending does not tell what to write; add --to {'|'.join(FORMS)}", target)
    return form


def _named(file: TapeFile, name: str | None, source: str) -> TapeFile:
    if name is not None:
        if len(codes := machine_codes(name)) > NAME_LENGTH:
            raise InputError(f"--name takes at most {NAME_LENGTH} characters")
        return file._replace(name=codes)
    if file.name or file.start or file.kind != PROGRAM:
        return file
    stem = os.path.splitext(os.path.basename(source))[0].upper()
    return file._replace(name=re.sub(r"[^A-Z0-9 ._-]", "", stem)[:NAME_LENGTH].encode())


def _content(files: list[TapeFile], form: str, source: str) -> bytes:
    if form == "wav":
        from pc1500.formats.cassette import to_cassette

        return to_cassette(*files)
    if form == "ce158" and files[0].kind != PROGRAM:
        return to_ce158(files[0])
    image = program_image(files[0], source, tell)
    if not image:
        raise InputError("holds an empty program", source)
    if form != "text" and (cause := damage(image)):
        raise InputError(f"only text or a WAV can carry this program: {cause}", source)
    if form == "ce158":
        return to_ce158(files[0])
    content = to_listing(image).encode() if form == "text" else to_raw(image)
    try:
        faithful = parse_program(content, source, lambda note: None) == image
    except InputError:
        faithful = False
    if not faithful:
        raise InputError(
            f"the form {form} would not read back as this program; use --to ce158 or wav", source
        )
    return content


def _keep(file: TapeFile, target: str, form: str) -> str:
    """Save a damaged file where it cannot pass for a good one, and never under fresh checksums."""
    content = salvage(file).encode() if form == "text" and file.kind == PROGRAM else file.data
    if target == "-":
        sys.stdout.buffer.write(content if form == "text" and file.kind == PROGRAM else b"")
        return "printed above" if file.kind == PROGRAM and form == "text" else "kept if OUT names a file"
    write_file(f"{target}.partial", content)
    return f"in {target}.partial"
