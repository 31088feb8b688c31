"""The errors of a measured part."""

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Flags, Floats, choice, floats, instance, number, point_list, thread_count, zone
from camcore._results import Result
from camcore.errors import MeasurementError
from camcore.mechanisms import DiskCam


@dataclass(frozen=True, eq=False, repr=False)
class MeasuredPoints(Result):
    """Points in the cam's frame, as an (n, 2) array, and the cam angle of each if it is known."""

    xy: Floats
    angle: Floats | None = None

    def to_dict(self) -> dict[str, Floats]:
        """The columns x and y, after angle if there is one."""
        return ({} if self.angle is None else {"angle": self.angle}) | {"x": self.xy[:, 0], "y": self.xy[:, 1]}


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(Result):
    """The errors at the nominal point of each cam angle, in the order of the measured points.

    `estimated` is true where the radial error is the shift-angle estimate: everywhere with that method, and with
    "hermite" only where the ray passes outside the scanned arcs. `passed` tells whether every radial error is within
    `tolerance`, and is None without one.
    """

    angle: Floats
    radial_error: Floats
    normal_error: Floats
    estimated: Flags
    method: str
    tolerance: tuple[float, float] | None
    passed: bool | None


def inspect_profile(
    cam: DiskCam,
    xy: ArrayLike | MeasuredPoints,
    *,
    angles: ArrayLike | None = None,
    method: Literal["hermite", "shift_angle"] = "hermite",
    probe_radius: float = 0,
    tolerance: float | tuple[float, float] | None = None,
    threads: int | None = None,
) -> Inspection:
    """The radial and normal errors of a part, from (n, 2) points or from what `read_points` returns.

    With `angles`, or a file that has them, each point was probed along the nominal normal at that cam angle. Without,
    each is projected onto the nominal outline. "hermite" crosses each ray with a curve through the points, and
    "shift_angle" divides the normal error by the cosine of the shift angle. With a `probe_radius` the points are
    centres of a ball. `tolerance` limits the radial error: a number t for ±t, or a pair (lower, upper).
    """
    nominal = instance("cam", cam, DiskCam)
    hermite = choice("method", method, ("hermite", "shift_angle")) == "hermite"
    radius = number("probe_radius", probe_radius, MeasurementError)
    limits = None if tolerance is None else zone("tolerance", tolerance, MeasurementError)
    if isinstance(xy, MeasuredPoints):
        angles = xy.angle if angles is None else angles
        xy = xy.xy
    points = point_list("xy", xy)
    given = None if angles is None else floats("angles", angles, MeasurementError)
    if given is not None and (given.ndim > 1 or given.size != len(points)):
        raise MeasurementError(
            f"there are {len(points)} points, but angles has shape {given.shape}. Give one angle per point, or none."
        )

    angle, radial, normal, estimated = _core.inspect_profile(
        nominal._core, points, given, radius, hermite, thread_count(threads)
    )
    passed = None if limits is None else bool(limits[0] <= radial.min() and radial.max() <= limits[1])
    return Inspection(angle, radial, normal, estimated, method, limits, passed)
