import os
from pathlib import Path

import pytest
from hypothesis import settings

from pc1500.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")

PAPER = os.environ.get("PC1500_LISTING")


@pytest.fixture(autouse=True)
def no_listing_by_default(monkeypatch):
    monkeypatch.delenv("PC1500_LISTING", raising=False)


@pytest.fixture(scope="session")
def paper():
    """The user's copy of the 1984 paper."""
    if not PAPER:
        pytest.skip("PC1500_LISTING does not name the 1984 paper")
    return Path(PAPER)


@pytest.fixture
def cli(capsys):
    """Run `pc1500 ...` in this process: returns (status, stdout, stderr)."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
