"""Reads the sheets of an xlsx workbook as tab-separated text, whose lines are the rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from camcore._arguments import choice
from camcore.errors import MeasurementError

_LARGEST_UNPACKED = 2 * 10**9
_MOST_COLUMNS = 256
_DECIMAL_COMMA = re.compile(r"\s*[-+]?\d+,\d+\s*")

_UNSAVED = re.compile(rb"</f>(?:<v\s*/>|<v></v>)?</c>")


def sheets_of(data: bytes, wanted: str | None) -> dict[str, str]:
    """Every sheet that is not empty, or the one that is `wanted`. A formula gives the value that was saved with it."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
                raise MeasurementError("the workbook unpacks to more than 2 GB. Save the points as CSV.")
            unsaved = any(_UNSAVED.search(archive.read(name)) for name in archive.namelist() if "sheets/" in name)
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions.
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            names = [sheet.title for sheet in book.worksheets]
            formulas = load_workbook(io.BytesIO(data), read_only=True) if unsaved else None
            texts = {}
            for name in names if wanted is None else [choice("sheet", wanted, names, MeasurementError)]:
                rows = _rows(book[name])
                if formulas:  # A formula without a value must not pass for an empty cell.
                    pairs = zip(book[name].iter_rows(min_row=1), _rows(formulas[name]), strict=True)
                    rows = (
                        [
                            text if cell.value is None and cell.data_type == "n" else cell.value
                            for cell, text in zip(*pair, strict=True)
                        ]
                        for pair in pairs
                    )
                texts[name] = "\n".join("\t".join(map(_text, row[:_MOST_COLUMNS])) for row in rows)
    except (MeasurementError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise MeasurementError(f"this is not a sound xlsx workbook ({error}). Save it again, or as CSV.") from None
    return {name: text for name, text in texts.items() if text.strip()}


def _rows(sheet: Any) -> Iterable[Sequence[object]]:  # noqa: ANN401
    sheet.reset_dimensions()  # Some writers state them wrongly.
    return sheet.iter_rows(min_row=1, values_only=True)  # type: ignore[no-any-return]


def _text(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    return value.replace(",", ".") if _DECIMAL_COMMA.fullmatch(value) else " ".join(value.split())
