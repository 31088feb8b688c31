"""Quantiles from counts in fixed bins, which merge exactly and take no more room for more samples."""

import functools
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from camcore import _core
from camcore._arguments import Floats, floats, require_room
from camcore.errors import CamError

REACH = 248  # Where the open, outermost bins start, in scales from the centre.


class Bins(NamedTuple):
    """The centre and the scale of each series' bins."""

    centre: Floats
    scale: Floats


@functools.cache
def unit_edges() -> Floats:
    """The bins' edges about a centre of 0, for a scale of 1."""
    return np.array(_core.bin_edges())


@dataclass(frozen=True)
class Counts:
    """A row of counts per series. Only the bins from `first` that are in use are kept."""

    first: int
    counts: NDArray[Any]

    @classmethod
    def trimmed(cls, counts: NDArray[Any]) -> "Counts":
        used = np.flatnonzero(counts.any(axis=0))
        first, end = (int(used[0]), int(used[-1]) + 1) if used.size else (counts.shape[1] // 2,) * 2
        return cls(first, counts[:, first:end].copy())

    @classmethod
    def of(cls, distances: Floats) -> "Counts":
        """One series, from rising values in units of its scale about its centre."""
        below = np.searchsorted(distances, unit_edges()[1:-1])
        return cls.trimmed(np.diff(below, prepend=0, append=len(distances))[None])

    def __add__(self, other: "Counts") -> "Counts":
        first = min(self.first, other.first)
        end = max(part.first + part.counts.shape[1] for part in (self, other))
        total = np.zeros((len(self.counts), end - first), dtype=np.int64)
        for part in (self, other):
            total[:, part.first - first :][:, : part.counts.shape[1]] += part.counts
        return Counts(first, total)

    def histogram(self, centre: Floats, scale: Floats) -> "Histogram":
        return Histogram(self.counts, unit_edges()[self.first : self.first + self.counts.shape[1] + 1], centre, scale)


class Histogram(NamedTuple):
    """A row of counts per series, in bins whose edges are at its centre plus its scale times the `steps`."""

    counts: NDArray[Any]
    steps: Floats
    centre: Floats
    scale: Floats

    def edges(self, least: Floats, most: Floats) -> Floats:
        """A row per series, closed at its true extremes."""
        edges = np.clip(self.centre[:, None] + self.scale[:, None] * self.steps, least[:, None], most[:, None])
        edges[:, 0], edges[:, -1] = least, most
        return edges


def quantiles(edges: Floats, counts: NDArray[Any], q: ArrayLike) -> Floats:
    """For each q, a value per series, interpolated within its bin."""
    shares = floats("q", q)
    if not ((shares >= 0) & (shares <= 1)).all():
        raise CamError(f"q is {shares}, but must be from 0 to 1.")
    require_room(shares.size * len(counts), 8, "quantiles")
    below = np.cumsum(counts, axis=1)
    rows = np.arange(len(counts))
    found = np.empty((shares.size, len(counts)))
    for k, share in enumerate(shares.flat):
        rank = share * below[:, -1:]
        bins = ((below >= rank) & (counts > 0)).argmax(axis=1)
        short = (below[rows, bins] - rank[:, 0]) / counts[rows, bins]
        found[k] = edges[rows, bins + 1] - short * (edges[rows, bins + 1] - edges[rows, bins])
    return found.reshape(*shares.shape, len(counts))
