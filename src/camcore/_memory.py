"""Refuses work that cannot fit in memory. Linux would grant it, and then kill the process that uses it."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from camcore.errors import CamError

SMALL = 50 * 10**6  # Bytes. Asking the system would cost a smaller call a noticeable share of its time.

_MEMBERSHIP = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# By controller, of which version 2 has none: the files of the limit and the use, and the cache that can be dropped.
_ACCOUNTS = {
    "": ("memory.max", "memory.current", ("active_file", "inactive_file")),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", ("total_active_file", "total_inactive_file")),
}


def require_memory(count: int, each: float, things: str = "points", error: type[CamError] = CamError) -> None:
    """Refuses `count` things that take `each` bytes at the peak of the work, unless that much is free."""
    if count * each > SMALL and count * each > (free := available()):
        raise error(
            f"{count:,} {things} need about {count * each / 1e6:,.0f} MB of memory, but only {free / 1e6:,.0f} MB are "
            "available. Work in smaller parts, or free some memory."
        )


def available() -> int:
    """The bytes that this process can still take without swapping, within its control groups and resource limits."""
    import psutil

    return max(0, min([psutil.virtual_memory().available, *_left_in_groups(), *_left_by_limits()]))


def _left_in_groups() -> Iterator[int]:
    """Of the process's own group and each above it. A container sees its own as the root."""
    try:
        memberships = [line.split(":", 2) for line in _MEMBERSHIP.read_text(errors="replace").splitlines()]
    except OSError:
        return
    for _, controller, path in memberships:
        if controller in _ACCOUNTS:
            limit, used, caches = _ACCOUNTS[controller]
            own = Path(path.lstrip("/"))
            for group in (_GROUPS / controller / part for part in (own, *own.parents)):
                with suppress(OSError, ValueError):  # No limit is written as "max", or in version 1 as nearly 2**63.
                    if (most := int((group / limit).read_text())) < 2**62:
                        yield most - int((group / used).read_text()) + _cached(group, caches)


def _cached(group: Path, names: tuple[str, ...]) -> int:
    try:
        rows = [line.split() for line in (group / "memory.stat").read_text().splitlines()]
    except OSError:
        return 0
    return sum(int(size) for name, size in rows if name in names)


def _left_by_limits() -> Iterator[int]:
    if sys.platform == "linux":  # Others have no such limits, or do not enforce them.
        import resource

        import psutil

        for kind, use in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield most - getattr(psutil.Process().memory_info(), use)
