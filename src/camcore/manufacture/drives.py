"""Which flank carries the follower's load, and how it stands to the follower."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camcore._arguments import Flags, Floats
from camcore.errors import DesignError
from camcore.manufacture.outline import sound
from camcore.mechanisms import ConjugateCams, DiskCam, PlanarCam, SpeedReducer
from camcore.motion import Motion

_KNIFE = 1e-15  # A smaller roller is a knife edge, and its curvature could overflow.


class _Flank(NamedTuple):
    cam: PlanarCam
    roller_radius: float | None  # None for a flat face.
    own_angle: Callable[[Floats], Floats] = lambda angle: angle  # From the shaft's.

    def contact(self, angle: Floats) -> Floats:
        length, turn, push = self.cam._core.rates(self.own_angle(angle), 0)
        radius = self.roller_radius or 0
        return np.array([push, turn / length + (1 / radius if radius >= _KNIFE else 0)])


@dataclass(frozen=True)
class Drive:
    """The flank that pushes the follower on, and any that holds it back. `lift_unit` takes a swing to radians."""

    motion: Motion
    lift_unit: float
    flanks: tuple[_Flank, ...]

    @property
    def closed(self) -> bool:
        return len(self.flanks) == 2

    @property
    def knife_edge(self) -> bool:
        return any(flank.roller_radius is not None and flank.roller_radius < _KNIFE for flank in self.flanks)

    def contact(self, angle: Floats, pulled: Flags) -> Floats:
        """The follower's advance along the normal per unit of lift, and the sum of the two curvatures."""
        first = self.flanks[0].contact(angle)
        return np.where(pulled, self.flanks[1].contact(angle), first) if self.closed else first


def drive_of(mechanism: object) -> Drive:
    if isinstance(mechanism, SpeedReducer):
        share, extension = 360 / mechanism.cam_count, mechanism.extension_angle
        flanks = [
            _Flank(
                mechanism, mechanism.roller_radius, lambda angle: 360 + extension - share + (angle - extension) % share
            ),
            _Flank(mechanism, mechanism.roller_radius, lambda angle: (angle + extension) % share - extension),
        ]
        return Drive(mechanism.motion, math.pi / 180, tuple(flanks))
    if not isinstance(mechanism, DiskCam | ConjugateCams):
        raise DesignError(f"loads are for a DiskCam, ConjugateCams or a SpeedReducer, not {type(mechanism).__name__}.")
    if isinstance(mechanism, DiskCam) and mechanism.side == "b":
        raise DesignError("cam b of a pair has no loads of its own. Pass the ConjugateCams.")
    for jump in mechanism.motion.jumps:
        if jump.quantity == "velocity":
            raise DesignError(
                f"the velocity jumps at {jump.angle:g}°, which takes an infinite force. Use a law that starts and ends "
                "at rest, such as modified_constant_velocity."
            )
    flanks = [_Flank(sound(cam), getattr(cam.follower, "roller_radius", None)) for cam in mechanism.cams.values()]
    return Drive(mechanism.motion, math.pi / 180 if "follower" in mechanism.angular else 1, tuple(flanks))
