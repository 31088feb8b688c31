"""Reads measured points from delimited text."""

import csv
import math
import os
import reprlib
from collections.abc import Iterator

import numpy as np

from camcore._arguments import Floats, unknown
from camcore.errors import MeasurementError
from camcore.files.text import read_text
from camcore.inspection import MeasuredPoints

_COLUMNS = ("angle", "x", "y")
_LARGEST_FILE = 2 * 10**9


def read_points(path: str | os.PathLike[str]) -> MeasuredPoints:
    """Reads a CSV file with the columns x and y, and optionally angle, the cam angle in degrees.

    A file of two columns needs no header. Blank lines and lines that start with # are skipped. Any other row that is
    not all finite numbers raises `MeasurementError`, which names its line.
    """
    lines = read_text(path, _LARGEST_FILE, MeasurementError).split("\n")
    try:
        columns = _parse(lines)
    except (MeasurementError, csv.Error) as error:
        raise MeasurementError(f"{path}: {error}") from None
    return MeasuredPoints(np.column_stack([columns["x"], columns["y"]]), columns.get("angle"))


def _parse(lines: list[str]) -> dict[str, Floats]:
    rows = ((n, line) for n, line in enumerate(lines, start=1) if line.strip(" \t,;")[:1] not in {"", "#"})
    first, header = next(rows, (0, ""))
    if not header:
        raise MeasurementError("there are no points in the file.")
    delimiter = next((mark for mark in "\t;," if mark in header), None)
    cells = _split(header, delimiter)
    if all(_number(cell, delimiter) is not None for cell in cells):
        if len(cells) != 2:
            raise MeasurementError(f"there are {len(cells)} columns and no header. Add one, such as: angle,x,y")
        names, data = ["x", "y"], [(first, header), *rows]
    else:
        names, data = _column_names(first, cells), list(rows)
    if not data:
        raise MeasurementError("there are no points in the file, only a header.")

    try:
        table = np.loadtxt([line for _, line in data], delimiter=delimiter, comments=None, ndmin=2)
    except ValueError:
        table = np.empty((0, 0))
    if table.shape != (len(data), len(names)) or not np.isfinite(table).all():
        table = np.array([list(_row(n, line, delimiter, names)) for n, line in data])
    return {name: np.ascontiguousarray(table[:, k]) for k, name in enumerate(names)}


def _column_names(line: int, cells: list[str]) -> list[str]:
    names = [cell.lower() for cell in cells]
    for cell in cells:
        if cell.lower() not in _COLUMNS:
            raise MeasurementError(f"line {line}: {unknown('column', cell, _COLUMNS)}")
    if len(set(names)) < len(names) or not {"x", "y"} <= set(names):
        raise MeasurementError(f"line {line}: the header must name x and y, and no column twice.")
    return names


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.split()
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _number(cell: str, delimiter: str | None) -> float | None:
    try:
        return None if "_" in cell else float(cell if delimiter == "," else cell.replace(",", "."))
    except ValueError:
        return None


def _row(line: int, text: str, delimiter: str | None, names: list[str]) -> Iterator[float]:
    """The careful path: it takes quotes and decimal commas, and says what is wrong with a row."""
    cells = _split(text, delimiter)
    if len(cells) != len(names):
        raise MeasurementError(f"line {line} has {len(cells)} values, but the columns are {', '.join(names)}.")
    for name, cell in zip(names, cells, strict=True):
        value = _number(cell, delimiter)
        if value is None or not math.isfinite(value):
            raise MeasurementError(f"line {line}: {name} is {reprlib.repr(cell)}, but must be a finite number.")
        yield value
