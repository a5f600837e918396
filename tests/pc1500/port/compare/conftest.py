import pytest

from pc1500 import parse_program
from pc1500.port import translate


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Write p.bas and port.py in the current folder. With no script, the port is generated."""
    monkeypatch.chdir(tmp_path)

    def write(listing, script=None):
        source = translate(parse_program(listing.encode(), "p.bas")).source if script is None else script
        (tmp_path / "p.bas").write_text(listing, "utf-8")
        (tmp_path / "port.py").write_text(source, "utf-8")
        return "p.bas", "port.py"

    return write
