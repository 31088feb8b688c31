"""Reads measured points from delimited text."""

import csv
import math
import os
import re
import reprlib
from collections.abc import Iterator
from difflib import SequenceMatcher

import numpy as np

from camcore._arguments import Floats, unknown
from camcore.errors import MeasurementError
from camcore.files.text import read_text
from camcore.inspection import MeasuredPoints

_COLUMNS = ("angle", "x", "y")
_LARGEST_FILE = 2 * 10**9
# A row that starts with a spreadsheet's #N/A or #DIV/0! is bad data, not a comment.
_ERROR_CELL = re.compile(r"#[^\sa-z\d,;.+-][^\sa-z,;]*[,;\s]\s*\"?[-+]?\.?\d")


def read_points(path: str | os.PathLike[str]) -> MeasuredPoints:
    """Reads a CSV file with the columns x and y, and optionally angle, the cam angle in degrees.

    Other columns are ignored, and a file of two columns needs no header. Blank lines and comments, which start with #,
    are skipped. Any other row without finite numbers raises `MeasurementError`, which names its line.
    """
    lines = read_text(path, _LARGEST_FILE, MeasurementError).split("\n")
    try:
        columns = _parse(lines)
    except (MeasurementError, csv.Error) as error:
        raise MeasurementError(f"{path}: {error}") from None
    return MeasuredPoints(np.column_stack([columns["x"], columns["y"]]), columns.get("angle"))


def _is_row(line: str) -> bool:
    text = line.strip(" \t,;")
    return bool(text) and (text[0] != "#" or _ERROR_CELL.match(text) is not None)


def _parse(lines: list[str]) -> dict[str, Floats]:
    rows = [(n, line) for n, line in enumerate(lines, start=1) if _is_row(line)]
    if not rows:
        raise MeasurementError("there are no points in the file.")
    first, text = rows[0]
    delimiter = _delimiter(text)
    cells = _split(text, delimiter)
    if not _ERROR_CELL.match(text) and any(_number(cell, delimiter) is None for cell in cells):
        names, rows = _column_names(first, cells), rows[1:]
    else:
        names = _implied_names(lines[first - 2] if first > 1 else "", len(cells))
    if not rows:
        raise MeasurementError("there are no points in the file, only a header.")

    wanted = [k for k, name in enumerate(names) if name in _COLUMNS]
    try:
        table = np.loadtxt([line for _, line in rows], delimiter=delimiter, comments=None, ndmin=2)
    except ValueError:
        table = np.empty((0, 0))
    if table.shape == (len(rows), len(names)) and np.isfinite(table[:, wanted]).all():
        table = table[:, wanted]
    else:
        table = np.array([list(_row(n, line, delimiter, names)) for n, line in rows])
    return {names[k]: np.ascontiguousarray(column) for k, column in zip(wanted, table.T, strict=True)}


def _delimiter(line: str) -> str | None:
    return next((mark for mark in "\t;," if mark in line), None)


def _column_names(line: int, cells: list[str]) -> list[str]:
    names = [cell.lower() for cell in cells]
    for cell in cells:
        if "angle" not in names and SequenceMatcher(a=cell.lower(), b="angle").ratio() > 0.7:
            raise MeasurementError(f"line {line}: {unknown('column', cell, _COLUMNS)}")
    if names.count("x") != 1 or names.count("y") != 1 or names.count("angle") > 1:
        raise MeasurementError(
            f"line {line}: the header must name x and y, and no column twice, but it is {reprlib.repr(cells)}. "
            "Start any title above it with #."
        )
    return names


def _implied_names(line_above: str, count: int) -> list[str]:
    """The columns of a file that starts with numbers. `numpy.savetxt` writes its header as a comment."""
    comment = line_above.strip().lstrip("#").strip().lower()
    names = _split(comment, _delimiter(comment))
    if names.count("x") == names.count("y") == 1 and names.count("angle") <= 1 and len(names) == count:
        return names
    if count != 2:
        raise MeasurementError(f"there are {count} columns and no header. Add one, such as: angle,x,y")
    return ["x", "y"]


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
    if len(cells) > len(names) or any(name in _COLUMNS for name in names[len(cells) :]):
        raise MeasurementError(f"line {line} has {len(cells)} values, but the columns are {', '.join(names)}.")
    for name, cell in zip(names, cells, strict=False):
        if name not in _COLUMNS:
            continue
        value = _number(cell, delimiter)
        if value is None or not math.isfinite(value):
            raise MeasurementError(f"line {line}: {name} is {reprlib.repr(cell)}, but must be a finite number.")
        yield value
