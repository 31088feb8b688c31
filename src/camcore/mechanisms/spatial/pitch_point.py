"""The pitch-point model of a globoidal cam's errors (Ji, Zhang and Zhao 2015, eqs. 9 to 12)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from camcore._arguments import Floats, cam_angles, choice, finite, instance, number
from camcore._results import Result
from camcore.errors import DesignError
from camcore.mechanisms.spatial.workshop import GloboidalCam

_PARAMETERS = ("center_distance", "shaft_angle", "phase")


@dataclass(frozen=True, eq=False, repr=False)
class PitchPointErrors(Result):
    """Where a point of the pitch surface is displaced to: round the turret's axis (TE), and along it (TZ)."""

    turret_angle: Floats
    transmission_error: Floats
    axial_error: Floats


def pitch_point_model(
    cam: GloboidalCam,
    deviations: Mapping[str, float],
    *,
    turret_angles: ArrayLike | None = None,
    points: int | None = None,
    radius: float | None = None,
) -> PitchPointErrors:
    """Follows the point at `radius` along a roller, by default its tip, at its angles from the line of centres.

    The deviations are "center_distance", "shaft_angle" and "phase", with the paper's signs. This solves for no contact,
    and lets the turret leave its axis. For what a real turret does, use `simulate`.
    """
    distance = instance("cam", cam, GloboidalCam).center_distance
    if not isinstance(deviations, Mapping):
        raise DesignError("deviations must map parameter names to numbers, such as {'phase': 0.1}.")
    given = {choice("parameter", name, _PARAMETERS, DesignError): number(name, x) for name, x in deviations.items()}
    apart, tilt, phase = (given.get(name, 0.0) for name in _PARAMETERS)
    reach = cam.outer_radius if radius is None else number("radius", radius)
    if not 0 < reach < distance:
        raise DesignError(f"radius is {reach:g}, but must lie between 0 and center_distance, which is {distance:g}.")
    angle = cam_angles(turret_angles, points, 0, 120)
    arm = reach * np.exp(1j * np.radians(np.fmod(finite("turret_angles", angle, DesignError), 360)))
    turned = (distance - arm.real) * np.exp(1j * np.radians(phase))
    tilted = (turned.imag + 1j * arm.imag) * np.exp(1j * np.radians(tilt))
    seen = distance + apart - turned.real + 1j * tilted.imag
    return PitchPointErrors(angle, np.angle(seen / arm, deg=True), tilted.real)
