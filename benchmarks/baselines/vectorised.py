"""NumPy and SciPy, on whole arrays. Neither threads these operations."""

import math
from collections.abc import Callable

import numpy as np
from scipy.interpolate import PPoly
from scipy.optimize import newton

from benchmarks.baselines import formulas
from benchmarks.baselines.formulas import Cam, Floats


def motion(cam: Cam, angle: Floats) -> tuple[Floats, Floats, Floats]:
    turned = angle % (2 * np.pi)
    swing = np.where((turned >= cam.rise) & (turned < cam.fall_start + cam.fall), cam.rest + cam.lift, cam.rest)
    rate, acceleration = np.zeros_like(angle), np.zeros_like(angle)
    for start, span, lift in ((0, cam.rise, cam.lift), (cam.fall_start, cam.fall, -cam.lift)):
        moving = (turned >= start) & (turned < start + span)
        change, rate[moving], acceleration[moving] = formulas.cycloid(lift, span, turned[moving] - start)
        swing[moving] += change
    return swing, rate, acceleration


def _nominal(cam: Cam, angle: Floats) -> tuple[Floats, ...]:
    swing, rate, _ = motion(cam, angle)
    return tuple(formulas.on_cam(angle, *formulas.contact(cam, swing, rate)[:4]))


def _cross(
    curve: Callable[[Floats], tuple[Floats, ...]], guess: Floats, line: tuple[Floats, ...], tolerance: float
) -> Floats:
    """The distance along unit lines to a curve, which gives its point and tangent. Each step evaluates it once."""
    x, y, along_x, along_y = line
    last: list[Floats] = []

    def side(at: Floats) -> Floats:
        last[:] = at.copy(), *curve(at)
        return (last[2] - y) * along_x - (last[1] - x) * along_y

    def slope(_at: Floats) -> Floats:
        return last[4] * along_x - last[3] * along_y

    root = newton(side, guess, slope, tol=tolerance)
    at, point_x, point_y, tangent_x, tangent_y = last
    step = np.asarray(root) - at
    return np.asarray((point_x + step * tangent_x - x) * along_x + (point_y + step * tangent_y - y) * along_y)


def profile(cam: Cam, degrees: Floats) -> tuple[Floats, ...]:
    angle = np.radians(degrees)
    return degrees.copy(), *formulas.profile_point(cam, angle, *motion(cam, angle))


def compare(cam: Cam, other: Cam, degrees: Floats) -> tuple[Floats, ...]:
    def outline(at: Floats) -> tuple[Floats, ...]:
        x, y, normal_x, normal_y, speed, _ = formulas.outline_point(other, at, *motion(other, at))
        return x, y, -normal_y * speed, normal_x * speed

    angle = np.radians(degrees)
    x, y, normal_x, normal_y = _nominal(cam, angle)
    radius = np.sqrt(x * x + y * y)
    radial = _cross(outline, angle, (x, y, x / radius, y / radius), 1e-7)
    return degrees.copy(), radial, _cross(outline, angle, (x, y, normal_x, normal_y), 1e-7)


def inspect_hermite(cam: Cam, xy: Floats, degrees: Floats) -> tuple[Floats, ...]:
    count = len(xy)
    chords = np.diff(np.concatenate([xy[-2:], xy, xy[:3]]).T)
    steps = np.sqrt(chords[0] ** 2 + chords[1] ** 2)
    slopes = chords / steps
    slope, bend = formulas.node_derivatives(
        tuple(steps[k : k + count + 1] for k in range(4)), tuple(slopes[:, k : k + count + 1] for k in range(4))
    )
    step = steps[2:-2]
    square = step * step
    third, fourth, fifth = formulas.upper_terms(
        chords[:, 2:-2], (slope[:, :-1] * step, slope[:, 1:] * step), (bend[:, :-1] * square, bend[:, 1:] * square)
    )
    terms = fifth / (square * square * step), fourth / square**2, third / (square * step), bend[:, :-1] / 2
    knots = np.concatenate([[0], np.cumsum(step)])
    curve = PPoly.construct_fast(np.array([term.T for term in (*terms, slope[:, :-1], xy.T)]), knots, "periodic")

    x, y, normal_x, normal_y = _nominal(cam, np.radians(degrees))
    radius = np.sqrt(x * x + y * y)
    radial = _cross(lambda at: (*curve(at).T, *curve(at, 1).T), knots[:-1], (x, y, x / radius, y / radius), 1e-5)
    return degrees.copy(), radial, (xy[:, 0] - x) * normal_x + (xy[:, 1] - y) * normal_y


def budget(sizes: tuple[float, float, float], base_radius: float, lift: float, limit: float) -> tuple[Floats, ...]:
    """A 360-point budget from plain numbers, with ±limit on the profile, the pivot distance and the arm."""
    pivot, arm, roller = sizes
    rest = math.acos((pivot**2 + arm**2 - (base_radius + roller) ** 2) / (2 * pivot * arm))
    cam = Cam(pivot, arm, roller, rest, *map(math.radians, (lift, 120, 160, 120)))
    degrees = np.arange(360.0)
    swing, rate, _ = motion(cam, np.radians(degrees))
    x, y, normal_x, normal_y, _, sine, cosine = formulas.contact(cam, swing, rate)
    travel = math.degrees(limit / arm) / (normal_x * sine + normal_y * cosine)
    terms = (
        travel * (x * normal_x + y * normal_y) / np.hypot(x, y),
        -travel * normal_x,
        travel * (normal_x * cosine - normal_y * sine),
    )
    return degrees, *terms, np.zeros(360), np.abs(terms).sum(axis=0), np.sqrt(np.square(terms).sum(axis=0))
