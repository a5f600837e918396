"""The paper's worked example: Table 1 goes in, Table 2 comes out."""

import tomllib
from pathlib import Path

TABLE_1 = Path(__file__).with_name("table1.csv")
STUDY = tomllib.loads(Path(__file__).with_name("study.toml").read_text("utf-8"))
VALUES: list[str] = [each["value"] for each in STUDY["run"][0]["values"]]  # Table 2 row by row
QUANTITIES = ("gravity", "lon", "lat", "free_air", "bouguer")
