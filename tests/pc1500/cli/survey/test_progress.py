import sys

import pytest

from pc1500.cli.survey import progress


@pytest.mark.parametrize("terminal", [False, True])
def test_the_progress_bar_is_for_terminals(monkeypatch, capsys, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with progress(10, "nodes") as advance:
        advance(4)
        assert (advance.__self__.n == 4) if terminal else not hasattr(advance, "__self__")
    assert capsys.readouterr().err == ""  # quick work shows none
