"""Reading and writing a survey table, beside Python's csv module. Run it as a script."""

import csv
import tempfile
import time
from pathlib import Path

import numpy as np

from pc1500.formats.tables.table import make_table, read_table, write_table

NAMES = ("x", "y", "height", "value")


def ours(source, target):
    table = read_table(source)
    x, *_ = (table.numbers(name) for name in NAMES)
    write_table(table.with_columns({"half": x / 2}, 3), target)


def plain(source, target):
    with open(source, newline="") as file:
        header, *rows = csv.reader(file)
    x, *_ = (np.array([float(row[header.index(name)]) for row in rows]) for name in NAMES)
    with open(target, "w", newline="") as file:
        csv.writer(file).writerows([*row, f"{value / 2:.3f}"] for row, value in zip(rows, x, strict=True))


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


if __name__ == "__main__":
    random = np.random.default_rng(1984)
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.csv"), Path(folder, "out.csv")
        for rows in (100_000, 1_000_000):
            write_table(make_table({name: random.uniform(0, 1e7, rows) for name in NAMES}, 3), source)
            mine, peer = seconds(ours, source, target), seconds(plain, source, target)
            print(
                f"{rows:>9,} rows: {mine:.2f} s of CPU, {mine / peer:.2f} times the csv module's {peer:.2f} s"
            )
