"""Judges a design against the limits in its file."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from camcore._results import cached
from camcore.files import Design
from camcore.manufacture import Balance, Loads, balance, loads, machinability
from camcore.manufacture.cutting import max_cutter_radius
from camcore.manufacture.units import unit_system
from camcore.mechanisms import DiskCam, PickAndPlace, PlanarCam
from camcore.report.summary import DEGREES, PERCENT


@dataclass(frozen=True)
class Survey:
    """What can be worked out about a design, each part once and only if asked for."""

    design: Design

    @cached
    def cams(self) -> list[Any]:
        return list(self.design.mechanism.cams.values())

    @cached
    def sound(self) -> bool:
        return all(cam.check().passed for cam in self.cams)

    @cached
    def loads(self) -> Loads:
        return loads(self.design.mechanism, **self.design.loads)  # type: ignore[arg-type]

    @cached
    def balance(self) -> Balance:
        return balance(list(self.design.plates.values()), **self.design.balancing)

    def pressure_angle(self, returning: bool) -> float:
        """Without a limit of its own, the return counts with the rise."""
        if not isinstance(self.cams[0], PlanarCam):
            return float(max(cam.check().max_pressure_angle.value for cam in self.cams))
        rise = max(cam.check().rise_pressure_angle.value for cam in self.cams)
        back = max(cam.check().return_pressure_angle.value for cam in self.cams)
        return float(back if returning else rise if "return_pressure_angle" in self.design.limits else max(rise, back))

    def least(self, extreme: str) -> float:
        return min(float(getattr(cam.check(), extreme) or math.inf) for cam in self.cams)

    def cutter_radius(self) -> float:
        planar = isinstance(self.cams[0], PlanarCam)
        return min(map(max_cutter_radius, self.cams)) if planar else self.least("min_concave_radius")

    def shaking(self, name: str) -> float:
        return float(getattr(self.balance, f"{name}_after" if self.design.counterweights else name))


class Criterion(NamedTuple):
    """`unit` is DEGREES, PERCENT, "rpm", "length" or a field of `UnitSystem`.

    `levers` are what a hint may change, best first, and `advice` is for when none of them is enough.
    """

    label: str
    unit: str
    at_most: bool
    measure: Callable[[Survey], float]
    levers: tuple[str, ...]
    advice: str
    needs_sound_cams: bool = True


_GENTLER = "spread the lift over a longer angle, or choose a law with a lower peak"
_SHAPE = ("larger", "smaller", "roller_circle_up", "roller_circle_down")
_STEEP = (*_SHAPE, "farther_pivot", "less_face_offset", "less_face_angle", "less_offset", "third_cam")
_SHAKING = ("counterweights", "balancing_rpm")

CRITERIA = {
    "pressure_angle": Criterion(
        "Pressure angle", DEGREES, True, lambda s: s.pressure_angle(False), _STEEP, f"{_GENTLER} velocity", False
    ),
    "return_pressure_angle": Criterion(
        "Pressure angle, return", DEGREES, True, lambda s: s.pressure_angle(True), _STEEP, f"{_GENTLER} velocity", False
    ),
    "radius_of_curvature": Criterion(
        "Radius of curvature, convex",
        "length",
        False,
        lambda s: s.least("min_convex_radius"),
        (*_SHAPE, "smaller_roller"),
        f"{_GENTLER} acceleration",
        False,
    ),
    "cutter_radius": Criterion(
        "Cutter radius that fits",
        "length",
        False,
        Survey.cutter_radius,
        (*_SHAPE, "larger_roller"),
        "use a smaller cutter",
    ),
    "radius": Criterion(
        "Radius, largest",
        "length",
        True,
        lambda s: max(cam.check().max_radius.value for cam in s.cams),
        ("smaller",),
        "reduce the lift",
        False,
    ),
    "face_width": Criterion(
        "Face width",
        "length",
        True,
        lambda s: max(cam.check().face_width for cam in s.cams),
        ("less_pivot_distance",),
        f"widen the face, or {_GENTLER} velocity",
        False,
    ),
    "machinability": Criterion(
        "Machinability",
        PERCENT,
        False,
        lambda s: min(machinability(cam, orders=0).index for cam in s.cams),
        _SHAPE,
        f"{_GENTLER} acceleration",
    ),
    "service_factor": Criterion(
        "Service factor",
        PERCENT,
        False,
        lambda s: s.cams[0].service_factor,
        _STEEP,
        "use smaller rollers or a lower ratio",
    ),
    "wall": Criterion(
        "Wall, least",
        "length",
        False,
        lambda s: min(plate.min_wall for plate in s.design.plates.values()),
        ("lighten_wall", "smaller_bore", "larger"),
        "move the holes, or make them smaller",
    ),
    "shaking_force": Criterion(
        "Shaking force", "force", True, lambda s: s.shaking("shaking_force"), _SHAKING, "raise the limit above rounding"
    ),
    "shaking_moment": Criterion(
        "Shaking moment",
        "torque",
        True,
        lambda s: s.shaking("shaking_moment"),
        _SHAKING,
        "raise the limit above rounding",
    ),
    "contact_force": Criterion(
        "Contact force",
        "force",
        True,
        lambda s: s.loads.max_force.value,
        ("rpm", "larger"),
        "use a softer spring, a lighter follower or less load",
    ),
    "contact_stress": Criterion(
        "Contact stress",
        "stress",
        True,
        lambda s: float(s.loads.max_stress or 0),
        ("width", "larger_roller", "larger"),
        "reduce the load",
    ),
    "torque": Criterion(
        "Camshaft torque",
        "torque",
        True,
        lambda s: s.loads.max_torque.value,
        ("rpm",),
        f"reduce the load, or {_GENTLER} velocity",
    ),
    "separation_rpm": Criterion(
        "Speed of separation",
        "rpm",
        False,
        lambda s: s.loads.separation_rpm,
        ("preload", "rpm"),
        "use a stiffer spring or a lighter follower",
    ),
}


class Verdict(NamedTuple):
    """`value` is None if a defect of the cam keeps it from being worked out."""

    key: str
    value: float | None
    limit: float
    passed: bool


def judged(survey: Survey) -> list[str]:
    """The file's limits, and for a follower on a spring the speed at which it leaves the cam."""
    sprung = survey.design.loads and isinstance(survey.design.mechanism, DiskCam | PickAndPlace)
    return [*survey.design.limits, *(["separation_rpm"] if sprung else [])]


def verdict(survey: Survey, key: str) -> Verdict:
    criterion, design = CRITERIA[key], survey.design
    limit = design.loads["rpm"] if key == "separation_rpm" else design.limits[key]
    if criterion.needs_sound_cams and not survey.sound:
        return Verdict(key, None, limit, False)
    value = criterion.measure(survey)
    excess = value - limit if criterion.at_most else limit - value
    return Verdict(key, value, limit, bool(excess <= 1e-9 * limit))  # A design sized to a limit meets it.


def unit_of(design: Design, kind: str) -> str:
    return design.units if kind == "length" else str(getattr(unit_system(design.units), kind, kind))
