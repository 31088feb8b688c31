"""Reads text in the encodings that people save it in."""

import codecs
import os
from pathlib import Path

from camcore.errors import CamError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str | os.PathLike[str], largest: int, error: type[CamError]) -> str:
    """The file's text, with every line end as a newline. Refuses more than `largest` bytes."""
    if not isinstance(path, str | os.PathLike):
        raise error(f"path must be a file name, not {type(path).__name__}.")
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = file.read((size or largest) + 1) if size <= largest else b""
    except (OSError, ValueError) as cause:
        raise error(f"cannot read {path}: {getattr(cause, 'strerror', None) or cause}.") from cause
    if max(size, len(data)) > largest:
        raise error(f"{path} is larger than the limit of {largest / 1e6:,.0f} MB for this kind of file.")
    text = _decode(data)
    if text is None or "\0" in text:
        raise error(f"{path} is not a text file. Save it as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode(data: bytes) -> str | None:
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    # Keys and numbers are ASCII, so a wrong guess at a code page can garble only names and comments.
    for encoding in encodings or ["utf-8-sig", "cp1252", "latin-1"]:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None
