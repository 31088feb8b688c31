"""Reads text in the encodings that people save it in."""

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from camcore._memory import require_memory
from camcore.errors import CamError

MEMORY_PER_BYTE = 5  # A file's bytes, and its text in two forms.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Keys and numbers are ASCII, so all that matters of a code page is these signs. A statistical guess has too little to
# go on in a table of numbers.
_CODE_PAGES = ("cp1252", "cp932", "gbk", "cp949", "big5", "cp850", "mac_roman", "cp866")
_SIGNS = re.compile(r"[\[(]\s*(?:°|[µμ]m)\s*[\])]|[\s_,;/][µμ]m\b|±IT|\d°[,;\s]")


def read_bytes(path: str | os.PathLike[str], largest: int, error: type[CamError]) -> bytes:
    """Refuses more than `largest` bytes, and more than there is memory to work through."""
    if not isinstance(path, str | os.PathLike):
        raise error(f"path must be a file name, not {type(path).__name__}.")
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size <= largest:
                require_memory(size, MEMORY_PER_BYTE, f"bytes of {path}", error)
            data = b"" if size > largest else file.read(size + 1) if size else _streamed(file, largest, error)
    except CamError:
        raise
    except (OSError, ValueError) as cause:
        raise error(f"cannot read {path}: {getattr(cause, 'strerror', None) or cause}.") from cause
    if max(size, len(data)) > largest:
        raise error(f"{path} is larger than the limit of {largest / 1e6:,.0f} MB for this kind of file.")
    return data


def _streamed(file: BinaryIO, largest: int, error: type[CamError]) -> bytes:
    """A pipe does not state its size."""
    data = bytearray()
    while len(data) <= largest and (part := file.read(1 << 24)):
        data += part
        require_memory(len(data), MEMORY_PER_BYTE, "bytes", error)
    return bytes(data)


def decoded(data: bytes, path: str | os.PathLike[str], error: type[CamError]) -> str:
    """A file's text, with every line end as a newline."""
    text = _decode(data)
    if text is None or "\0" in text:
        raise error(f"{path} is not a text file. Save it as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def printable(text: str) -> str:
    """On one line, and without the control characters that could drive a terminal or break a file."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _decode(data: bytes) -> str | None:
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    with suppress(UnicodeDecodeError):
        return data.decode(encodings[0] if encodings else "utf-8-sig")
    if encodings:
        return None
    start = data[:20_000]
    page = next((name for name in _CODE_PAGES if _SIGNS.search(start.decode(name, "replace"))), _CODE_PAGES[0])
    return data.decode(page, "replace")
