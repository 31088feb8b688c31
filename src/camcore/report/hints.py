"""Finds the change to a design that would meet a limit, by trying it."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from camcore.errors import CamError
from camcore.files import Design
from camcore.mechanisms import ConjugateCams, DiskCam, FeedDrive, OscillatingRoller, SpeedReducer
from camcore.report.limits import CRITERIA, Survey, judged, unit_of, verdict
from camcore.report.summary import DEGREES

_SIZES = ("base_radius", "center_distance", "inner_radius", "base_angle", "travel")


class _Lever(NamedTuple):
    """A number of the design file, and which way to move it. `turned` gives the design and the changed keys."""

    value: float
    direction: int
    turned: Callable[[float], tuple[Design, dict[str, tuple[float, str]]]]


def hint(survey: Survey, key: str) -> str:
    """Up to two ways to meet a limit that the design fails."""
    criterion = CRITERIA[key]
    ways = remedies(survey, criterion.levers, lambda other: verdict(other, key).passed)
    return ways or criterion.advice


def remedies(survey: Survey, levers: Iterable[str], cured: Callable[[Survey], bool]) -> str:
    met = [key for key in judged(survey) if verdict(survey, key).passed]

    def works(design: Design) -> bool:
        tried = Survey(design)
        return (tried.sound or not survey.sound) and cured(tried)

    ways = []
    for words, design in _changes(survey.design, levers, works):
        broken = [key for key in met if not _quietly(lambda d, key=key: verdict(Survey(d), key).passed, design)]  # type: ignore[misc]
        ways.append(words + (f" (which breaks the limit on {' and '.join(broken)})" if broken else ""))
        if len(ways) == 2:
            break
    return ", or ".join(ways)


def _changes(design: Design, levers: Iterable[str], works: Callable[[Design], bool]) -> Iterator[tuple[str, Design]]:
    mechanism = design.mechanism
    for name in levers:
        if name == "counterweights" and works(fitted := replace(design, counterweights=True)):
            yield "fit the counterweights and set counterweights = true", fitted
        elif name == "third_cam" and isinstance(mechanism, SpeedReducer):
            if works(three := replace(design, mechanism=replace(mechanism, cam_count=3))):
                yield "set cam_count to 3", three
        elif name == "farther_pivot" and _suits_its_arm(design, works):
            continue
        elif (lever := _lever(design, name)) and (value := _least_change(lever, works)):
            changed, keys = lever.turned(value)
            targets = (
                f"{key} to {to:g}{'°' if unit == DEGREES else f' {unit}'}".strip() for key, (to, unit) in keys.items()
            )
            yield f"{'raise' if lever.direction > 0 else 'reduce'} {' and '.join(targets)}", changed


def _quietly(test: Callable[[Any], bool], argument: object) -> bool:
    """A design that cannot be built does not pass."""
    try:
        return test(argument)
    except CamError:
        return False


def _least_change(lever: _Lever, works: Callable[[Design], bool]) -> float | None:
    """The nearest value that works, rounded onwards to the fewest digits, from three, with which it still does."""

    def passes(value: float) -> bool:
        return _quietly(lambda one: works(lever.turned(one)[0]), value)

    steps = np.geomspace(0.004, 5, 40) * lever.direction
    bad = lever.value
    for good in (lever.value * np.exp(steps) if lever.value else np.geomspace(1e-3, 1e12, 31)).tolist():
        if passes(good):
            break
        bad = good
    else:
        return None
    while abs(good - bad) > 1e-5 * good:
        middle = (good + bad) / 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    for digits in (3, 4, 5, 6):
        grain = 10.0 ** (math.floor(math.log10(good)) + 1 - digits)
        for edge in (bad, good):
            rounded = float(f"{lever.direction * math.ceil(lever.direction * edge / grain) * grain:.6g}")
            if passes(rounded):
                return rounded
    return None


def _lever(design: Design, name: str) -> _Lever | None:
    mechanism = design.mechanism
    turning = "follower" in mechanism.angular
    keyed = {
        "rpm": ("loads", "rpm", -1, ""),
        "balancing_rpm": ("balancing", "rpm", -1, ""),
        "width": ("loads", "width", 1, design.units),
        "preload": ("loads", "preload", 1, unit_of(design, "torque" if turning else "force")),
        "smaller_bore": ("plate", "bore_radius", -1, design.units),
        "lighten_wall": ("lighten", "wall", 1, design.units),
    }
    if name in keyed:
        table, key, direction, unit = keyed[name]
        keys = getattr(design, table)
        if key not in keys or (direction < 0 and not keys[key]):
            return None

        def rekeyed(to: float) -> tuple[Design, dict[str, tuple[float, str]]]:
            changes: dict[str, Any] = {table: {**keys, key: to}}
            shown = f"{table}.{key}" if table in ("balancing", "lighten") else key  # Other tables have these keys too.
            if table == "balancing" and design.loads.get("rpm") == keys[key]:  # It is the machine's one speed.
                changes["loads"], shown = {**design.loads, key: to}, key
            return replace(design, **changes), {shown: (to, unit)}

        return _Lever(keys[key], direction, rekeyed)
    if name == "farther_pivot":
        return _farther_pivot(design)
    if name in ("larger", "smaller"):
        key = next((key for key in _SIZES if vars(mechanism).get(key)), "")
    elif name.startswith("less_"):
        key = name.removeprefix("less_")
    else:
        key = "roller_circle_radius" if "circle" in name else "roller_radius" if "roller" in name else ""
    owner = mechanism if key in vars(mechanism) else getattr(mechanism, "follower", None)
    if not getattr(owner, key, None):
        return None

    def turned(size: float) -> tuple[Design, dict[str, tuple[float, str]]]:
        to = math.copysign(size, getattr(owner, key))
        changes = {key: to} | _companions(mechanism, key, to)
        parts: dict[str, Any] = changes if owner is mechanism else {"follower": replace(owner, **changes)}  # type: ignore[type-var]
        units = {one: (value, DEGREES if one.endswith("angle") else design.units) for one, value in changes.items()}
        return replace(design, mechanism=replace(mechanism, **parts)), units

    return _Lever(abs(getattr(owner, key)), 1 if name.startswith("larger") or name.endswith("up") else -1, turned)


def _farther_pivot(design: Design) -> _Lever | None:
    """An arm suits one base radius best, so a cam that must be larger than that needs its pivot moved too."""
    from scipy.optimize import minimize_scalar

    cam = design.mechanism
    if not (isinstance(cam, DiskCam) and isinstance(follower := cam.follower, OscillatingRoller)):
        return None

    def turned(to: float) -> tuple[Design, dict[str, tuple[float, str]]]:
        moved = replace(follower, pivot_distance=to)

        def steepest(base_radius: float) -> float:
            try:
                check = replace(cam, follower=moved, base_radius=base_radius).check()
            except CamError:
                return 90 + base_radius
            return max(check.rise_pressure_angle.value, check.return_pressure_angle.value)

        reach = np.array([abs(to - moved.arm_length), to + moved.arm_length]) - moved.roller_radius
        radius = float(f"{minimize_scalar(steepest, bounds=tuple(reach)).x:.4g}")
        keys: dict[str, tuple[float, str]] = {
            "pivot_distance": (to, design.units),
            "base_radius": (radius, design.units),
        }
        return replace(design, mechanism=replace(cam, follower=moved, base_radius=radius)), keys

    return _Lever(follower.pivot_distance, 1, turned)


def _suits_its_arm(design: Design, works: Callable[[Design], bool]) -> bool:
    """Whether a base radius alone is enough, so that the pivot can stay."""
    lever = _farther_pivot(design)
    return lever is not None and _quietly(lambda to: works(lever.turned(to)[0]), lever.value)


def _companions(mechanism: Any, key: str, to: float) -> dict[str, float]:  # noqa: ANN401
    """What must change with a size for the rest of the design to keep its shape."""
    found = {}
    if key == "inner_radius":
        found["outer_radius"] = mechanism.outer_radius + to - mechanism.inner_radius
    elif key == "center_distance" and isinstance(mechanism, SpeedReducer):
        found["roller_circle_radius"] = mechanism.roller_circle_radius * to / mechanism.center_distance
    elif key == "base_radius" and isinstance(mechanism, ConjugateCams | FeedDrive):
        # Both followers move outwards alike.
        pair = mechanism if isinstance(mechanism, ConjugateCams) else mechanism.pair
        before, after = (_rest(cam) for cam in (pair.a, replace(pair.a, base_radius=to)))
        lean = math.cos(math.radians(getattr(pair.follower, "face_angle", 0)))
        found[pair._separation] = getattr(pair, pair._separation) + 2 * (after - before) * lean
    return {name: float(f"{value:.5g}") for name, value in found.items()}


def _rest(cam: DiskCam) -> float:
    return float(cam._core.nominal(0, 0, np.zeros(1))[0])
