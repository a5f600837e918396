"""`pc1500 read` beside Tesseract on the same pictures: python tests/benchmarks/read.py TYPED.bas PICTURE...

Blanks are not compared. Tesseract is given each whole page, and its rows are joined at each line number.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from difflib import SequenceMatcher
from pathlib import Path

from pc1500.ocr.picture.pages import pages_of


def lines_in(text):
    parts = re.split(r"(?m)^ *(\d+)[: ]", text)[1:]
    return {int(number): "".join(body.split()) for number, body in zip(parts[::2], parts[1::2], strict=True)}


def timed(*command):
    """What a command prints, its processor time, and the most memory of any command so far, in MB."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"})
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done, sum(after[:2]) - sum(before[:2]), after.ru_maxrss / 1024


def scores(right, read):
    """The numbers of the wrong lines, and a sentence on the lines and characters that are right."""
    wrong = {number for number in right if read.get(number) != right[number]}
    changes = (SequenceMatcher(None, right[each], read.get(each, ""), False).get_opcodes() for each in wrong)
    errors = sum(max(b - a, d - c) for each in changes for kind, a, b, c, d in each if kind != "equal")
    share = max(1 - errors / sum(map(len, right.values())), 0)
    return wrong, f"{len(right) - len(wrong)} of {len(right)} lines, {share:.1%} of characters"


def main(typed, *pictures):
    right = lines_in(Path(typed).read_text("utf-8", "replace"))
    done, seconds, memory = timed(sys.executable, "-m", "pc1500", "read", *pictures)
    wrong, sentence = scores(right, lines_in(done.stdout))
    doubtful = set(map(int, re.findall(r"warning: line (\d+)", done.stderr)))
    print(f"read       {sentence}, {seconds:.1f} s, {memory:.0f} MB")
    print(f"           {len(doubtful)} marked, with {len(wrong & doubtful)} of {len(wrong)} wrong")
    text, peer = "", 0
    with tempfile.TemporaryDirectory() as folder:
        for decode in (page for name in pictures for page in pages_of(Path(name).read_bytes(), name)):
            decode().save(page := Path(folder, "page.png"))
            done, spent, _ = timed("tesseract", page, "-")
            text, peer = text + done.stdout, peer + spent
    print(f"Tesseract  {scores(right, lines_in(text))[1]}, {peer:.1f} s; ratio {seconds / peer:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
