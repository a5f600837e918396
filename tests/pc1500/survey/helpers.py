"""Small files in, columns out."""

import csv
import io

import numpy as np


def write_csv(path, **columns):
    rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, columns.values())), strict=True)
    path.write_text("\n".join(",".join(map(str, row)) for row in [columns, *rows]) + "\n")
    return path


def texts(output, name):
    return [row[name] for row in csv.DictReader(io.StringIO(output))]


def numbers(output, name):
    return np.array([float(cell or "nan") for cell in texts(output, name)])
