"""A planar cam as arcs and lines."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from camcore._arguments import Floats, choice, number, positive
from camcore._results import Result
from camcore.manufacture.outline import planar
from camcore.mechanisms import PlanarCam


@dataclass(frozen=True, eq=False, repr=False)
class Arcs(Result):
    """A closed path, counter-clockwise. Each arc starts at `x`, `y` and ends where the next starts.

    `bulge` is the tangent of a quarter of its sweep, as in DXF: positive counter-clockwise, and 0 for a line.
    `deviation` is the largest distance from the exact curve, measured after fitting.
    """

    x: Floats
    y: Floats
    bulge: Floats
    deviation: float

    @property
    def sweep(self) -> Floats:
        """In degrees, with the sign of `bulge`."""
        return np.asarray(np.degrees(4 * np.arctan(self.bulge)))

    @property
    def radius(self) -> Floats:
        """Infinite for a line."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.abs(self._chords()) * (1 + self.bulge**2) / (4 * np.abs(self.bulge)))

    def _chords(self) -> NDArray[np.complex128]:
        starts = self.x + 1j * self.y
        return np.asarray(np.roll(starts, -1) - starts)

    def _points(self, fractions: Floats) -> NDArray[np.complex128]:
        """A row for each arc, of the points at these fractions of its length."""
        half = 2 * np.arctan(self.bulge)[:, None]
        share = fractions * np.sinc(half * fractions / np.pi) / np.sinc(half / np.pi)
        along = self._chords()[:, None] * share * np.exp(1j * half * (fractions - 1))
        return np.asarray((self.x + 1j * self.y)[:, None] + along)


def fit_arcs(
    cam: PlanarCam, tolerance: float = 0.001, *, offset: float = 0.0, curve: Literal["outline", "pitch"] = "outline"
) -> Arcs:
    """The outline or the pitch curve as tangent-continuous arcs and lines, within `tolerance` of the exact curve.

    A dwell is one true arc about the axis. `offset` moves the outline along its normal, as for the centre of a cutter.
    Warns if the cam is undercut.
    """
    pitch = choice("curve", curve, ("outline", "pitch")) == "pitch"
    planar(cam)._warn_of_defects()
    return Arcs(*cam._core.arcs(positive("tolerance", tolerance), number("offset", offset), pitch))
