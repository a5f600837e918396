"""The `%%basic` cell of Jupyter, which `%load_ext pc1500` adds."""

import sys
import warnings
from typing import Any

from IPython.core.magic import no_var_expand
from IPython.display import display

from basic.errors import BasicError, Halt
from pc1500.files import InputError, printable
from pc1500.machine import Machine
from pc1500.operator.script import run

MACHINE_NAME = "last_machine"


class RunFailed(Exception):
    """Fails the cell, so that Run All stops there. IPython shows it without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return printable(str(self)).split("\n")


def register(shell: Any) -> None:
    @no_var_expand  # or Python's variables would replace $A and {A} on the first line
    def basic(line: str, cell: str) -> Machine:
        """Run the cell as a PC-1500 listing, and leave the machine in `last_machine`.

        The first line takes the other arguments of `pc1500.run`:

            %%basic keys=[12, "ANNA"], memory="16K"
        """
        return _run_cell(shell, line, cell)

    shell.register_magic_function(basic, "cell")


def _run_cell(shell: Any, line: str, cell: str) -> Machine:
    shell.user_ns.pop(MACHINE_NAME, None)  # an earlier cell's results must not pass for this one's
    arguments = _arguments(line, shell.user_ns)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda note, *_: print(f"note: {printable(str(note))}", file=sys.stderr)
            machine = shell.user_ns[MACHINE_NAME] = run(cell, **arguments)
    except (BasicError, Halt, InputError, TypeError, ValueError) as error:
        if stopped := getattr(error, "machine", None):
            shell.user_ns[MACHINE_NAME] = stopped
            display(stopped)  # type: ignore[no-untyped-call, unused-ignore]
        raise RunFailed(str(error)) from None
    return machine


def _arguments(line: str, names: dict[str, Any]) -> dict[str, Any]:
    """The first line is the user's own Python, as any other cell is, so keys may come from variables."""
    try:
        return dict(eval(f"(lambda **arguments: arguments)({line}\n)", names))
    except Exception as error:
        example = '%%basic keys=[12, "ANNA"], memory="16K"'
        cause = "" if isinstance(error, SyntaxError) or "<lambda>" in str(error) else f"{error}\n"
        raise RunFailed(f"{cause}The first line cannot be read. Write it like this: {example}") from None
