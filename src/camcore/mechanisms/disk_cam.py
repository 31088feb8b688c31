"""A disk cam with one of the four followers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Floats, cam_angles, choice, instance, number, thread_count
from camcore._results import Result, cached
from camcore.curves.crossings import Crossings, cross_lines
from camcore.errors import DesignError
from camcore.mechanisms.check import CamCheck, Extreme
from camcore.mechanisms.followers import Follower, checked_follower
from camcore.mechanisms.mechanism import Mechanism
from camcore.motion import Motion

# They depend on the kind of follower alone, and a sweep builds thousands of cams.
_NAMES: dict[type, dict[str, tuple[str, ...]]] = {}


@dataclass(frozen=True, eq=False, repr=False)
class Profile(Result):
    """The outline in the cam's frame, at the point that touches the follower at each cam angle.

    The unit normal points out of the material. The shift angle lies between it and the ray from the axis, and is
    positive on a rise. Convex curvature is positive.
    """

    angle: Floats
    x: Floats
    y: Floats
    normal_x: Floats
    normal_y: Floats
    pressure_angle: Floats
    shift_angle: Floats
    curvature: Floats


@dataclass(frozen=True, eq=False, repr=False)
class PitchCurve(Result):
    """The path of the roller's centre in the cam's frame, or of the point of a flat face nearest to the axis."""

    angle: Floats
    x: Floats
    y: Floats


@dataclass(frozen=True)
class DiskCam(Mechanism):
    """The disk cam that gives a follower a motion.

    `base_radius` is the outline's radius at the follower's lowest position. The parameters are "profile", the radial
    error; the follower's keywords; "phase"; and "eccentricity_x" and "eccentricity_y". The one output is "follower". An
    undercut cam can be built, drawn and checked, but the exact solvers refuse it.

    `side="b"` is the second cam of a conjugate pair. Its follower is the mirror image of the stated one, a rise brings
    it towards the cam, and `base_radius` is still the least radius.
    """

    motion: Motion
    follower: Follower
    base_radius: float
    rotation: Literal["cw", "ccw"] = "cw"
    side: Literal["a", "b"] = "a"

    def __post_init__(self) -> None:
        instance("motion", self.motion, Motion)
        checked_follower(self.follower)
        choice("rotation", self.rotation, ("cw", "ccw"), DesignError)
        choice("side", self.side, ("a", "b"), DesignError)
        self._settle(base_radius=number("base_radius", self.base_radius))
        core, kind = self._core, type(self.follower)
        if kind not in _NAMES:
            _NAMES[kind] = {"parameters": core.parameters(), "outputs": core.outputs()}
        self.__dict__.update(_NAMES[kind])

    @cached
    def _core(self) -> _core.DiskCam:
        return _core.DiskCam(
            self.motion._core, self.follower._to_core(), self.base_radius, self.rotation == "cw", self.side == "b"
        )

    def profile(
        self, angles: ArrayLike | None = None, *, points: int | None = None, threads: int | None = None
    ) -> Profile:
        """The outline at `angles`, or at `points` equal steps (3600 by default). Warns if it is undercut."""
        count = thread_count(threads)
        angle = cam_angles(angles, points, count)
        self._warn_of_defects()
        return Profile(angle, *self._core.profile(angle, count))

    def pitch_curve(
        self, angles: ArrayLike | None = None, *, points: int | None = None, threads: int | None = None
    ) -> PitchCurve:
        """The pitch curve at `angles`, or at `points` equal steps (3600 by default)."""
        count = thread_count(threads)
        angle = cam_angles(angles, points, count)
        return PitchCurve(angle, *self._core.pitch_curve(angle, count))

    def check(self) -> CamCheck:
        """The extremes of pressure angle, shift angle, radius and curvature, and any undercut or cusp."""
        return self._check

    @cached
    def _check(self) -> CamCheck:
        found, concave, undercuts, cusps = self._core.check()
        return CamCheck(
            **{name: Extreme(*pair) for name, pair in found.items()},
            min_concave_radius=concave and Extreme(*concave),
            undercuts=tuple(undercuts),
            cusps=tuple(cusps),
        )

    def intersect(
        self, origins: ArrayLike, directions: ArrayLike, *, rays: bool = False, threads: int | None = None
    ) -> Crossings:
        """The outline's crossing nearest to each line's origin. With `rays`, those behind the origin are ignored."""
        return cross_lines(self._core, origins, directions, rays, threads)

    @property
    def cams(self) -> Mapping[str, "DiskCam"]:
        """Itself, as "cam"."""
        return {"cam": self}
