"""What a program can rely on, as plain data.

names.json and flags.json hold these answers for a4b36af, and 6f9d2fc.txt holds all the `facts` of that
release. added.txt holds those that have been added since. To add to the surface on purpose, run
`python -m tests.released.surface` and read the change that it makes to added.txt.
"""

import argparse
import importlib
import inspect
import re
from pathlib import Path
from unittest import mock

import pc1500
from pc1500.cli import COMMANDS, main

PACKAGES = ("basic", "pc1500", "programs")
RELEASED, ADDED = Path(__file__).with_name("6f9d2fc.txt"), Path(__file__).with_name("added.txt")


def parameters(function):
    """Such as ["path", "note=", "*blanks="]: `=` marks a default, and `*` one that is given only by name."""
    found = inspect.signature(function).parameters.values()
    named = [p for p in found if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return ["*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty) for p in named]


def members(kind):
    """The public attributes and fields that a class of ours declares."""
    ours = [base for base in kind.__mro__ if base.__module__.split(".")[0] in PACKAGES]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def parser_of(*command):
    parse = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with parse as call:
        try:
            main(list(command))
        except SystemExit:
            parser = call.call_args.args[0]
    for step in command[1:]:
        parser = next(action for action in parser._actions if not action.option_strings).choices[step]
    return parser


def flags(*command):
    """Each flag of a command such as ("survey", "grid"), with its number of values and its choices."""
    return {
        flag: [1 if action.nargs is None else action.nargs, *map(str, action.choices or ())]
        for action in parser_of(*command)._actions
        for flag in action.option_strings
    }


def public_modules():
    root = Path(pc1500.__file__).parents[1]
    for file in sorted(file for package in PACKAGES for file in (root / package).rglob("*.py")):
        if re.search(r"(?m)^__all__\b", file.read_text("utf-8")):
            yield ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")


def _facts_of_name(place, thing):
    yield f"name {place}"
    thing = getattr(thing, "__wrapped__", thing)
    is_ours = getattr(thing, "__module__", "").split(".")[0] in PACKAGES
    if is_ours and inspect.isclass(thing):
        for member in members(thing):
            found = getattr(thing, member, None)
            yield from _facts_of_name(f"{place}.{member}", found if inspect.isroutine(found) else None)
        makers = (thing.__init__, thing.__new__)
        is_ours = any(inspect.isfunction(maker) and maker.__module__ != "enum" for maker in makers)
    if is_ours and (inspect.isclass(thing) or inspect.isroutine(thing)):
        for position, name in enumerate(parameters(thing)):
            if name != "self":
                yield (
                    f"parameter {place} {name}" if name[0] == "*" else f"parameter {place} {position}:{name}"
                )


def _facts_of_command(*command):
    line = " ".join(("pc1500", *command))
    yield f"command {line}"
    for flag, (values, *choices) in flags(*command).items():
        yield f"flag {line} {flag} takes {values}"
        yield from (f"choice {line} {flag} {choice}" for choice in choices)
    for position, action in enumerate(a for a in parser_of(*command)._actions if not a.option_strings):
        if action.nargs == argparse.PARSER:
            for step in action.choices:
                yield from _facts_of_command(*command, step)
        else:
            yield f"argument {line} {position} takes {action.nargs or 1}"


def facts(released=()):
    """The whole surface, a fact to a line. A module that has moved is listed under its `released` name."""
    from pc1500.web.routes import Routes

    old_names = sorted({fact.split()[1] for fact in released if fact.startswith("module ")})
    found, seen = set(), set()
    for name in (*old_names, *public_modules()):
        module = importlib.import_module(name)
        found.add(f"module {name}")
        if module not in seen:
            seen.add(module)
            for public in module.__all__:
                found.update(_facts_of_name(f"{name}:{public}", getattr(module, public)))
    for command in ([], *([name] for name in COMMANDS)):
        found.update(_facts_of_command(*command))
    return found | {f"route {route}" for route in Routes({})._table}


def read(file):
    return set(file.read_text("utf-8").splitlines())


def write(file, lines):
    file.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")


if __name__ == "__main__":
    write(ADDED, facts(read(RELEASED)) - read(RELEASED))
