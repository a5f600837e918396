"""What `verify` costs beside `run`, as whole processes, and how its memory grows with runs and errata."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

LOOPS = {
    "a bare loop": "10 GOTO 10",
    "a sum": "10 FOR I=1TO 500:FOR J=1TO 500:S=S+I/J:NEXT J:NEXT I",
    "READ and INKEY$": "10 RESTORE :READ A:I=I+1:IF INKEY$ =STR$ AOR I<99999GOTO 10\n20 DATA 1",
}


def cost(*arguments):
    """Processor seconds and megabytes."""
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    usage = os.wait4(subprocess.Popen([sys.executable, "-m", "pc1500", *arguments], **quiet).pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024


def many(size):
    """So many different runs and errata, where every run reaches every erratum's line."""
    Path("p.bas").write_text(
        "1 INPUT A\n" + "".join(f"{n + 10} A=A-{n}\n" for n in range(50)) + "99 LPRINT A"
    )
    runs = (f'[[run]]\nkeys = ["{n}"]\nvalues = ["1"]\n' for n in range(size))
    errata = (f'[[erratum]]\nline = {n + 10}\nscanned = "A-"\nrestored = "A+"\n' for n in range(size))
    Path("s.toml").write_text("".join(['listing = "p.bas"\n', *runs, *errata]))
    return cost("verify", "s.toml")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("s.toml").write_text('listing = "p.bas"\n[[run]]\nvalues = ["17.45"]')
        for name, listing in LOOPS.items():
            Path("p.bas").write_text(listing)
            run, verify = cost("run", "p.bas")[0], cost("verify", "s.toml")[0]
            print(f"{name:16} run {run:.2f} s, verify {verify:.2f} s: {verify / run:.1f} times")
        for size in 5, 50:
            print("{} runs and errata: {:.1f} s, {} MB".format(size, *many(size)))
