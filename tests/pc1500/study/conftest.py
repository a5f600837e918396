import json

import pytest


@pytest.fixture
def study(tmp_path):
    """Write a listing and a study of one run. `top` and `end` are more TOML, before and after the run."""

    def write(listing, values, keys=(), top="", end=""):
        (tmp_path / "p.bas").write_text(listing)
        run = f"[[run]]\nkeys = {json.dumps(list(keys))}\nvalues = {json.dumps(values)}\n"
        (tmp_path / "s.toml").write_text(f'listing = "p.bas"\n{top}\n{run}{end}')
        return tmp_path / "s.toml"

    return write
