"""The statements, a module to a family. Importing them fills `basic.compiler.context.STATEMENTS`."""

from basic.compiler.statements import (  # noqa: F401
    assignment,
    cassette,
    commands,
    data_files,
    flow,
    listing,
    plotting,
    printing,
    screen,
    system,
)
