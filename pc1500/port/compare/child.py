"""The process in which a port runs. It is started by its path, so that it loads nothing of ours."""

import builtins
import io
import marshal
import os
import pickle
import sys
import traceback
from types import CodeType, ModuleType
from typing import Any

MOST_ASSIGNMENTS = 200_000


def round_as_the_machine(x: object, digits: int, nudge: float, is_exact: bool) -> object:
    """What a trial calls on each result. One that is not exact is first moved by the share `nudge`."""
    if type(x) is not float:
        return x
    if not is_exact or float(f"{x:.{digits}g}") != float(f"{x:.15g}"):
        x += x * nudge
    return float(f"{x:.{digits}g}")


def play_ours(job: dict[str, Any], code: CodeType) -> tuple[Any, list[tuple[int, str, Any]]]:
    """How one of our ports went and, if it is traced, each line and variable with its new value."""
    from pc1500.port.playing import play

    trail: list[tuple[int, str, Any]] = []
    arrays: dict[str, dict[Any, Any]] = {}

    def trace(line: int, values: dict[str, Any]) -> None:
        for name, value in values.items() if len(trail) < MOST_ASSIGNMENTS else ():
            if not isinstance(value, dict):
                trail.append((line, name, value))
                continue
            for index, element in value.items() - arrays.get(name, {}).items():
                subscripts = ",".join(map(str, index)) if isinstance(index, tuple) else index
                trail.append((line, f"{name}{subscripts})", element))
            arrays[name] = dict(value)

    start, *keys = job["lines"]
    vars(builtins)[round_as_the_machine.__name__] = round_as_the_machine
    watch = trace if job["is_traced"] else None
    played = play(
        job["source"],
        keys,
        start,
        job["inkey"],
        watch,
        job["steps"],
        presses_enter=False,
        code=code,
        clock=job["times"],
    )
    return played, trail


def _run_script(job: dict[str, Any], code: CodeType) -> tuple[int, str, str]:
    """How many bytes it printed before it first asked, how it ended, and the cause of any failure."""
    asked: list[int] = []

    def answer(prompt: object = "") -> str:
        print(flush=True)  # as the ENTER would end the row
        asked.append(os.lseek(1, 0, os.SEEK_CUR))
        if not (line := sys.stdin.readline()):
            raise EOFError
        return line.removesuffix("\n")

    vars(builtins).update({"input": answer, round_as_the_machine.__name__: round_as_the_machine})
    sys.stdin = io.TextIOWrapper(io.BytesIO("".join(line + "\n" for line in job["lines"]).encode()), "utf-8")
    sys.modules["__main__"] = module = ModuleType("__main__")
    module.__file__ = job["path"]
    ending, cause = "ended", ""
    try:
        exec(code, vars(module))
    except EOFError:
        ending = "input"
    except SystemExit as leaving:
        if leaving.code:
            ending, cause = "failed", f"exits with {leaving.code!r}"
    except BaseException as error:
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == code.co_filename
        ]
        ending, cause = "failed", f"{type(error).__name__} in its line {frames[-1].lineno}: {error}"
    if helpers := sys.modules.get("pc1500.port.runtime.state"):
        helpers.state.console.finish()  # a row of `show` or `lprint` may still be open
    return asked[0] if asked else 0, ending, cause


def main(folder: str) -> None:
    with open(os.path.join(folder, "job"), "rb") as file:
        job = pickle.load(file)
    sys.argv = [job["path"]]
    sys.path.append(job["home"])
    if job["is_ours"]:
        import pc1500.port.playing  # noqa: F401  (before a file of the user's can stand in for a module)
    sys.path.insert(0, os.path.dirname(job["path"]))
    result = (play_ours if job["is_ours"] else _run_script)(job, marshal.loads(job["code"]))
    with open(os.path.join(folder, "result"), "wb") as file:
        pickle.dump(result, file)


if __name__ == "__main__":
    main(sys.argv[1])
