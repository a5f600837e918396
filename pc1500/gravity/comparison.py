"""A survey on the machine and through the port, and the verdict on the two."""

from pc1500.gravity.judgement import Judgement
from pc1500.gravity.keyboard import MAX_STEPS, Stop, operate
from pc1500.gravity.port import Port
from pc1500.gravity.program import Program
from pc1500.machine import Machine
from programs.ma1984 import Survey


class Comparison(Judgement):
    """The port, and a machine that has finished this program and survey or has been stopped by `stop`."""

    def __init__(self, machine: Machine, program: Program, survey: Survey, stop: Stop | None = None) -> None:
        port = Port(survey, program.coefficients)
        self.survey, self.reduction = port.survey, port.reduction
        super().__init__(machine, program, port, stop)


def run_both(
    program: Program,
    survey: Survey,
    memory: str = "8K",
    rom: str = "a03",
    year: int | None = None,
    *,
    model: str = "pc1500",
) -> Comparison:
    """Type the survey into a new machine, and run the port. `year` overrides what is typed for the year."""
    machine = Machine(memory, rom, model=model, max_steps=MAX_STEPS)
    return Comparison(machine, program, survey, operate(machine, program, survey, year))
