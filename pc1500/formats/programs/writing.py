"""Writing a program in any of its forms, and only if it would read back the same."""

from basic.devices.cassette import PROGRAM, RESERVE, TapeFile
from pc1500.files import InputError
from pc1500.formats.programs.image import damage, to_ce158, to_raw
from pc1500.formats.programs.listing import tell, to_listing
from pc1500.formats.programs.program import parse_program, program_image
from pc1500.formats.programs.sound_formats import SMALL_RATE

FORMS = {
    "text": (".bas", ".txt", ".asc", ".lst"),
    "image": (".img", ".bin", ".tok", ".raw"),
    "ce158": (".ce158", ".rsv"),
    "wav": (".wav",),
}


def form_of(path: str) -> str | None:
    """The form that a file's ending asks for."""
    return next((form for form, endings in FORMS.items() if path.lower().endswith(endings)), None)


def in_form(files: list[TapeFile], form: str, source: str, rate: int = SMALL_RATE) -> bytes:
    """The content of a file. Only a WAV takes more than the first of `files`."""
    if form == "wav":
        from pc1500.formats.programs.modulation import to_cassette

        return to_cassette(*files, rate=rate)
    if form == "text" and files[0].kind == RESERVE and not files[0].fault:
        from pc1500.formats.programs.reserve import to_typed_lines

        return to_typed_lines(files[0].data).encode()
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
