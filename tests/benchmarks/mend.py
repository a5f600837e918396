"""Print programs, read them back with Tesseract, and count the damaged lines that are found and mended.

    python tests/benchmarks/mend.py tuning|held_out FOLDER [--programs FILE] [--only PATTERN] [OTHER.bas ...]

Scans are kept in FOLDER and made only once, which needs tesseract-ocr, Pillow, and the fonts below. Programs
from other files have no keys and values, so they show what is mended without a run.
"""

import argparse
import io
import subprocess
import time
import tomllib
from collections import Counter
from pathlib import Path

from basic.syntax.tokens import lines_of
from pc1500.formats.programs.listing import line_text
from pc1500.formats.programs.program import parse_program
from pc1500.ocr.checking import check_scan, notice_of
from pc1500.ocr.errata import open_scan
from pc1500.ocr.scan import read_scan, tokens_of
from pc1500.study.file import Run, Study
from pc1500.study.mend import mend
from pc1500.study.running import perform

ROOT = Path(__file__).parents[2]
FONTS = ("DejaVu Sans Mono", "DejaVu Sans", "DejaVu Serif", "Liberation Mono", "Liberation Sans")
FONTS += ("Liberation Serif", "FreeMono", "FreeSans")
MOST_VALUES, SECONDS = 24, 15


def prints(place, has_keys):
    """The ways in which the program at this place of its set is printed: name, font, size, blur and mark."""
    for turn in range(4 if has_keys else 1):
        font, blur = FONTS[(3 * place + 2 * turn + turn // 2) % 8], [0, 1.2][(place + turn) % 2]
        yield blur, font, 28, blur, ": "[turn == 3]
    for turn, (size, blur) in enumerate([(20, 0), (20, 0.8), (40, 1.8)] * has_keys):
        yield f"{size}-{blur}", FONTS[[0, 3, 1, 0, 5, 3, 2, 6][(place + 3 * turn) % 8]], size, blur, ":"


def scanned(rows, font, size, blur):
    from PIL import Image, ImageDraw, ImageFilter, ImageFont

    face = ImageFont.truetype(subprocess.check_output(["fc-match", "-f", "%{file}", font], text=True), size)
    page = Image.new("L", (int(max(map(face.getlength, rows))) + 80, len(rows) * size * 3 // 2 + 80), 255)
    for index, row in enumerate(rows):
        ImageDraw.Draw(page).text((40, 40 + index * size * 3 // 2), row, font=face, fill=0)
    page.filter(ImageFilter.GaussianBlur(blur)).save(png := io.BytesIO(), "PNG")
    command = ["tesseract", "-", "-", "--psm", "6"]
    return subprocess.run(command, input=png.getvalue(), capture_output=True, check=True).stdout.decode()


def study_of(image, keys):
    """The first numbers that the true program works out are the published values."""
    study = Study("study", None, ())
    if keys is None:
        return study
    run = Run(tuple(key for key in keys.split() if key != "RUN"))
    words = [word for word in perform(study, run, image).words if word.value is not None]
    run = run._replace(values=tuple(word.text for word in words if not word.is_fixed and not word.is_index))
    found = [value.published for value in perform(study, run, image).values if value.found]
    return study._replace(runs=(run._replace(values=tuple(found[:MOST_VALUES])),))


def code(tokens):
    """A line without what no run can tell: remarks, the text of strings, and the width of masks."""
    parts = (tokens or b"").partition(b"\xf1\xab")[0].split(b'"')
    return [part.lstrip(b"#") * (b"#" in part) if at % 2 else part for at, part in enumerate(parts)]


def measure(path, image, study, show):
    true, counts = dict(lines_of(image)), Counter(scans=1)
    lines = read_scan(path.read_text(), path.name)
    before = {
        line.number: tokens_of(line.number, line.text) for line in lines if line.written == str(line.number)
    }
    flagged = {notice_of(finding).line for finding in check_scan(open_scan(path), "16K")}
    start = time.process_time()
    mended = mend(study, path, seconds=SECONDS, clock=time.process_time)
    counts["seconds"] = time.process_time() - start
    rows = (row.split(" ", 1) for row in mended.listing.splitlines())
    after = {int(number): tokens_of(int(number), text) for number, text in rows}
    for number, tokens in true.items():
        was, now = before.get(number), after.get(number)
        for name, same in ("lines", bytes.__eq__), ("code", lambda a, b: code(a) == code(b)):
            is_damaged, is_right = not same(tokens, was or b""), same(tokens, now or b"")
            counts[f"damaged {name}"] += is_damaged
            counts[f"found {name}"] += is_damaged and number in flagged
            counts[f"mended {name}"] += is_damaged and is_right
            counts[f"mended wrongly {name}"] += is_damaged and not is_right and now != was
        counts["sound"] += was == tokens
        counts["sound but flagged"] += was == tokens and number in flagged
        counts["sound but changed"] += was == tokens != now
        if show and (now != tokens or (was == tokens) == (number in flagged)):
            print(
                f"  {number} {'flagged' * (number in flagged)}",
                *(line_text(each or b"?") for each in dict.fromkeys([was, now, tokens])),
                sep="\n      ",
            )
    counts["reproduced"] = mended.is_reproduced and bool(study.runs)
    score = f"{counts['mended lines']:3} of {counts['damaged lines']:3}"
    print(
        f"{path.name:40} {score} {counts['seconds']:5.1f} s", mended.trials, mended.is_reproduced, flush=True
    )
    return counts


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("set")
    parser.add_argument("folder", type=Path)
    parser.add_argument("others", nargs="*", type=Path)
    parser.add_argument("--programs", type=Path, default=Path(__file__).with_name("mend_programs.toml"))
    parser.add_argument("--only", default="*")
    parser.add_argument("--show", action="store_true", help="list the lines that are left wrong")
    args = parser.parse_intermixed_args()
    programs = tomllib.loads(args.programs.read_text())[args.set]
    programs |= {path.stem: {"file": path.absolute()} for path in args.others}
    totals = {"with values": Counter(), "without": Counter()}
    jobs = [
        (turn, name, *way)
        for place, (name, program) in enumerate(programs.items())
        for turn, way in enumerate(prints(place, "keys" in program))
    ]
    for _, name, label, font, size, blur, mark in sorted(jobs):  # by turns, so that any first part is fair
        program = programs[name]
        path = args.folder / args.set / f"{name}.{font.replace(' ', '')}.{label}.txt"
        if not path.match(args.only):
            continue
        data = (ROOT / program["file"]).read_bytes() if "file" in program else program["text"].encode()
        image = parse_program(data, name, lambda note: None)
        if not path.exists():
            rows = [f"{number}{mark}{line_text(tokens)}" for number, tokens in lines_of(image)]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(scanned(rows, font, size, blur))
        kind = "with values" if "keys" in program else "without"
        totals[kind].update(measure(path, image, study_of(image, program.get("keys")), args.show))
        print(
            f"  so far, {kind}:", ", ".join(f"{what} {n:.0f}" for what, n in totals[kind].items()), flush=True
        )


if __name__ == "__main__":
    main()
