"""`pc1500 site`: the page as a folder of files that any file host can serve."""

import argparse
import shlex

from pc1500.cli.serve import add_material, print_links
from pc1500.files import printable
from pc1500.files.outputs import guard_outputs


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", metavar="OUT", help="the folder to write: a new one, an empty one, or an earlier site")
    add("--pyodide", metavar="DIR", help="the folder node_modules/pyodide, from `npm install pyodide`")
    for flag, what in {"--book": "a field book for the gravity lesson", "--program": "a program"}.items():
        add(flag, metavar="FILE", action="append", default=[], help=f"add {what}; may be repeated")
    add_material(parser)


def execute(args: argparse.Namespace) -> int:
    from pc1500.web.material import read_material
    from pc1500.web.site.build import write_site

    material = read_material(args.lesson, args.study)
    guard_outputs([*args.book, *args.program, *material.inputs], [])
    size = write_site(args.out, args.pyodide, args.book, args.program, material)
    server = f"python -m http.server --bind 127.0.0.1 --directory {shlex.quote(args.out)}"
    print(
        printable(f"Wrote the site to {args.out} ({size / 1e6:.1f} MB). Upload all of it to any file host.")
    )
    print(printable(f"To try it first, run this and open http://127.0.0.1:8000/\n  {server}"))
    print_links("http://127.0.0.1:8000/", material.links)
    return 0
