"""Opens the zip archives that workbooks and saved results are."""

import zipfile
from typing import BinaryIO

from camcore import _limits
from camcore.errors import CamError

_ALWAYS_UNPACKED = 10**8  # Bytes. Sparse counts may pack far tighter than the ratio allows.


def opened(file: BinaryIO, largest: int, error: type[CamError]) -> zipfile.ZipFile:
    """Refuses an archive that would unpack to more than `largest` bytes, or out of all proportion to its size."""
    size = file.seek(0, 2)
    archive = zipfile.ZipFile(file)
    members = archive.infolist()
    most = min(largest, max(_ALWAYS_UNPACKED, _limits.UNPACKING_RATIO * size))
    if len(members) > _limits.ARCHIVE_MEMBERS:
        raise error(f"the archive has {len(members):,} members, but the limit is {_limits.ARCHIVE_MEMBERS:,}.")
    if (unpacked := unpacked_size(archive)) > most:
        raise error(f"the archive unpacks to {unpacked / 1e6:,.0f} MB, but its limit is {most / 1e6:,.0f} MB.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise error("the archive is packed by a method other than deflate. Pack it as a plain zip.")
    return archive


def unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def member_bytes(archive: zipfile.ZipFile, name: str) -> bytes:
    """Unlike `ZipFile.read`, this unpacks no more than the size that the member states."""
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size + 1)
