"""What a program can rely on, as plain data. names.json and flags.json hold these answers for a4b36af."""

import argparse
import inspect
from unittest import mock

from pc1500.cli import main


def parameters(function):
    """Such as ["path", "note=", "*blanks="]: `=` marks a default, and `*` one that is given only by name."""
    found = inspect.signature(function).parameters.values()
    named = [p for p in found if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return ["*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty) for p in named]


def members(kind):
    """The public attributes and fields that a class of ours declares."""
    ours = [base for base in kind.__mro__ if base.__module__.split(".")[0] in ("basic", "pc1500", "programs")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def flags(*command):
    """Each flag of a command such as ("survey", "grid"), with its number of values and its choices."""
    parse = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with parse as call:
        try:
            main(list(command))
        except SystemExit:
            parser = call.call_args.args[0]
    for step in command[1:]:
        parser = next(action for action in parser._actions if not action.option_strings).choices[step]
    return {
        flag: [1 if action.nargs is None else action.nargs, *map(str, action.choices or ())]
        for action in parser._actions
        for flag in action.option_strings
    }
