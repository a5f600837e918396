"""`pc1500 convert IN OUT`: between text, raw token images, CE-158 files and cassette WAVs."""

import argparse
import os
import re
import sys

from basic.devices.cassette import MACHINE_CODE, NAME_LENGTH, PROGRAM, TapeFile
from pc1500.cli import options
from pc1500.files import InputError, printable, streams, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import machine_codes, tell
from pc1500.formats.programs.module import module_in
from pc1500.formats.programs.program import choose, contents, read_files
from pc1500.formats.programs.salvage import salvage
from pc1500.formats.programs.sound_formats import SMALL_RATE
from pc1500.formats.programs.writing import FORMS, form_of, in_form
from pc1500.notice import Notice, Place


def configure(parser: argparse.ArgumentParser) -> None:
    endings = ", ".join(f"{' '.join(endings)} ({form})" for form, endings in FORMS.items())
    parser.add_argument("source", metavar="IN", help="a listing, image or recording, told by its content")
    parser.add_argument("target", metavar="OUT", help=f"ending in {endings}; - prints the text")
    parser.add_argument("--to", choices=FORMS, help="the form of OUT, whatever its name")
    parser.add_argument("--name", help="the name in a WAV's or CE-158 file's header (default: as in IN)")
    parser.add_argument("--file", type=int, metavar="N", help="take the Nth file of a cassette")
    options.add_rate(parser)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.source], [args.target])
    form = _form(args.target, args.to)
    if args.rate and form != "wav":
        raise InputError("--rate is for a WAV, and this is not one", args.target)
    files = read_files(args.source)
    is_dump = files[-1].kind == MACHINE_CODE and len(files) <= 2 and form in ("text", "image")
    if is_dump and not files[-1].fault and module_in(files[-1].data, args.source):
        text = "a module's machine code and RESERVE keys do not go with its BASIC"
        tell(Notice(text, kind="module", place=Place(args.source)))
    if args.file is not None:
        if not 1 <= args.file <= len(files):
            raise InputError(f"has no file {args.file}: it holds {contents(files)}", args.source)
        files = [files[args.file - 1]]
    elif form != "wav":
        files = [choose(files, args.source, tell)]
    for file in files:
        if file.fault:
            kept = _keep(file, args.source, args.target, form)
            raise InputError(f"{file.title()}: {file.fault}. What was read is {kept}", args.source)

    if form in ("wav", "ce158"):
        files = [_named(file, args.name, args.source) for file in files]
    write_file(args.target, in_form(files, form, args.source, args.rate or SMALL_RATE))
    if _is_file(args.target):  # not into a stream that the program itself is going down
        print(printable(f"{args.target}: {form} of {', '.join(file.title() for file in files)}"))
    return 0


def _is_file(target: str) -> bool:
    return streams.descriptor(target) is None and (os.path.isfile(target) or not os.path.exists(target))


def _form(target: str, asked: str | None) -> str:
    if streams.descriptor(target) == streams.STDOUT and not form_of(target):
        if asked not in (None, "text") and sys.stdout.isatty():
            raise InputError(f"a terminal cannot show the form {asked}; name a file")
        return asked or "text"
    form = asked or form_of(target)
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


def _keep(file: TapeFile, source: str, target: str, form: str) -> str:
    """Save a damaged file where it cannot pass for a good one, and never under fresh checksums."""
    is_listing = form == "text" and file.kind == PROGRAM
    content = salvage(file).encode() if is_listing else file.data
    if not _is_file(target):
        write_file(target, content if is_listing else b"")
        return "printed above" if is_listing else "kept if OUT names a file"
    guard_outputs([source], [f"{target}.partial"])
    write_file(f"{target}.partial", content)
    return f"in {target}.partial"
