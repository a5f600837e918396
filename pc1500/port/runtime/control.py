"""Starting and stopping: RUN, the DEF keys, STOP, ON ERROR, and routines that hand on to one another."""

import sys
from collections.abc import Callable
from typing import Any, NoReturn

from pc1500.files import InputError, printable, write_file
from pc1500.port.runtime.console import NoMoreKeys
from pc1500.port.runtime.state import BasicError, End, Jump, NotPorted, Routine, state
from pc1500.port.runtime.typed import basic_line, obey

_PYTHONS_OWN: dict[type, int] = {ZeroDivisionError: 38, ValueError: 39, OverflowError: 37, RecursionError: 15}


class Labels(dict[str, Routine]):
    """Where GOTO A$ can lead."""

    def __missing__(self, label: str) -> NoReturn:
        raise BasicError(11, f"no line has the label {label!r}")


def on_error(handler: Routine | None, returns: bool = False) -> None:
    """ON ERROR GOTO. `returns` says that the handler may end the subroutine in which the error came."""
    state.handler, state.handler_returns = handler, returns


def not_ported(what: str, *arguments: object) -> Any:
    """Stands for what only the machine can do, such as CALL."""
    raise NotPorted(f"{what} is not ported")


def error_number() -> int:
    """PEEK &789B: the number of the last error."""
    return state.error_number


def error_line() -> int:
    return state.error_line


def number_of(error: BaseException) -> int | None:
    """The machine's number for an exception. A typed line that a port cannot read has none."""
    if isinstance(error, BasicError):
        return error.number
    return _PYTHONS_OWN.get(type(error))


def line_of(error: BaseException) -> int:
    """The BASIC line in which an exception was raised, or 0."""
    place, traceback = None, error.__traceback__
    while traceback:
        if traceback.tb_frame.f_globals is state.variables:
            place = traceback.tb_frame.f_code.co_filename, traceback.tb_lineno
        traceback = traceback.tb_next
    return basic_line(*place) if place else 0


def gosub(routine: Routine) -> None:
    """Run a routine, then the one that it returns, and so on."""
    _follow(routine, is_outermost=False)


def _follow(routine: Routine | None, is_outermost: bool) -> None:
    while routine:
        try:
            routine = routine()
        except Exception as error:
            number = number_of(error)
            if number in (None, 1) or not state.handler or not (is_outermost or state.handler_returns):
                raise
            routine, state.error_number, state.error_line = state.handler, number or 0, line_of(error)


def stop() -> None:
    """STOP. Variables may be looked at and set, and CONT goes on."""
    if not _commands("BREAK (CONT goes on) > "):
        raise End


def _commands(prompt: str) -> bool:
    """Obey typed lines as far as CONT, and say whether that came."""
    while (line := state.console.command(prompt)) is not None:
        try:
            if obey(line):
                return True
        except NotPorted as error:
            state.console.refuse(line, error)
    return False


def run(main: Routine, starts: dict[str | int, Routine] | None = None) -> None:
    """Run `main`. If the program has other starts, by DEF key, label or line, then offer those."""
    state.variables, state.starts = main.__globals__, {0: main, **(starts or {})}
    if state.console.is_scripted:
        return _session(_prompt, _prompt)
    arguments = sys.argv[1:]
    if arguments and (len(arguments) != 2 or arguments[0] != "--tape" or not arguments[1].endswith(".svg")):
        print(f"usage: python {sys.argv[0]} [--tape FILE.svg]", file=sys.stderr)
        sys.exit(2)
    try:
        _session(main, _prompt if starts else None)
    except NoMoreKeys:
        sys.exit("the program waits for more input")
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(130)
    except (BasicError, NotPorted, ArithmeticError, ValueError, RecursionError) as error:
        what = f"ERROR {number} IN" if (number := number_of(error)) is not None else "stopped in line"
        sys.exit(printable(f"{what} {line_of(error)}: {error}"))
    finally:
        _finish(arguments[1:])


def _session(routine: Routine | None, afterwards: Callable[[], None] | None) -> None:
    while routine:
        try:
            _follow(routine, is_outermost=True)
        except Jump as jump:
            routine = jump.routine
            continue
        except End:
            pass
        state.handler, routine = None, None if routine is afterwards else afterwards


def _prompt() -> None:
    offers = [
        f"DEF {start}"
        if len(str(start)) == 1 and isinstance(start, str)
        else f"GOTO {start!r}".replace("'", '"')
        for start in state.starts
        if start not in (0, " ")
    ]
    if _commands(f"({', '.join(['RUN', *offers])}) > "):
        raise BasicError(1, "there is no stopped program to continue")


def _finish(pictures: list[str]) -> None:
    state.console.finish()
    for picture in pictures:
        from pc1500.render.svg import to_svg

        try:
            write_file(picture, to_svg(state.plotter.tape))
        except InputError as error:
            sys.exit(printable(str(error)))
