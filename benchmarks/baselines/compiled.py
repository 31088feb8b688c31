"""Parallel Numba loops, with fast maths. NumPy allocates their results, as it does camcore's."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from benchmarks.baselines import formulas
from benchmarks.baselines.formulas import Cam, Floats

_F = TypeVar("_F", bound=Callable[..., Any])
prange: Any = numba.prange
CHUNKS = 64


def serial(function: _F) -> _F:
    return cast("_F", numba.njit(fastmath=True, error_model="numpy")(function))


def parallel(function: _F) -> _F:
    return cast("_F", numba.njit(fastmath=True, error_model="numpy", parallel=True)(function))


def _columns(count: int, degrees: Floats) -> tuple[Floats, ...]:
    return tuple(np.empty_like(degrees) for _ in range(count))


@serial
def motion(cam: Cam, angle: float) -> tuple[float, float, float]:
    turned = angle - 2 * np.pi * np.floor(angle / (2 * np.pi))
    if turned < cam.rise:
        change, rate, acceleration = formulas.cycloid(cam.lift, cam.rise, turned)
        return cam.rest + change, rate, acceleration
    if turned < cam.fall_start:
        return cam.rest + cam.lift, 0.0, 0.0
    if turned < cam.fall_start + cam.fall:
        change, rate, acceleration = formulas.cycloid(-cam.lift, cam.fall, turned - cam.fall_start)
        return cam.rest + cam.lift + change, rate, acceleration
    return cam.rest, 0.0, 0.0


@serial
def outline(cam: Cam, angle: float, turn: float) -> tuple[float, ...]:
    swing, rate, acceleration = motion(cam, angle)
    return formulas.outline_point(cam, turn, swing, rate, acceleration)


@parallel
def _profile(
    cam: Cam,
    degrees: Floats,
    copy: Floats,
    x: Floats,
    y: Floats,
    normal_x: Floats,
    normal_y: Floats,
    pressure: Floats,
    shift: Floats,
    curvature: Floats,
) -> None:
    for i in prange(len(degrees)):
        copy[i] = degrees[i]
        angle = np.radians(degrees[i])
        swing, rate, acceleration = motion(cam, angle)
        point = formulas.profile_point(cam, angle, swing, rate, acceleration)
        x[i], y[i], normal_x[i], normal_y[i], pressure[i], shift[i], curvature[i] = point


def profile(cam: Cam, degrees: Floats) -> tuple[Floats, ...]:
    _profile(cam, degrees, *(out := _columns(8, degrees)))
    return out


@serial
def _cross_outline(cam: Cam, angle: float, x: float, y: float, along_x: float, along_y: float) -> float:
    for _ in range(30):
        point_x, point_y, normal_x, normal_y, speed, _ = outline(cam, angle, angle)
        slide = ((point_x - x) * along_y - (point_y - y) * along_x) / (normal_x * along_x + normal_y * along_y)
        if abs(slide) < 1e-7 * speed:
            return (point_x - slide * normal_y - x) * along_x + (point_y + slide * normal_x - y) * along_y
        angle += slide / speed
    return np.nan


@parallel
def _compare(cam: Cam, other: Cam, degrees: Floats, copy: Floats, radial: Floats, normal: Floats) -> None:
    for i in prange(len(degrees)):
        copy[i] = degrees[i]
        angle = np.radians(degrees[i])
        x, y, normal_x, normal_y, _, _ = outline(cam, angle, angle)
        radius = np.sqrt(x * x + y * y)
        radial[i] = _cross_outline(other, angle, x, y, x / radius, y / radius)
        normal[i] = _cross_outline(other, angle, x, y, normal_x, normal_y)


def compare(cam: Cam, other: Cam, degrees: Floats) -> tuple[Floats, ...]:
    _compare(cam, other, degrees, *(out := _columns(3, degrees)))
    return out


@parallel
def _inspect_shift_angle(cam: Cam, xy: Floats, degrees: Floats, copy: Floats, radial: Floats, normal: Floats) -> None:
    for i in prange(len(degrees)):
        copy[i] = degrees[i]
        angle = np.radians(degrees[i])
        x, y, normal_x, normal_y, _, _ = outline(cam, angle, angle)
        normal[i] = (xy[i, 0] - x) * normal_x + (xy[i, 1] - y) * normal_y
        radial[i] = normal[i] * np.sqrt(x * x + y * y) / (x * normal_x + y * normal_y)


def inspect_shift_angle(cam: Cam, xy: Floats, degrees: Floats) -> tuple[Floats, ...]:
    _inspect_shift_angle(cam, xy, degrees, *(out := _columns(3, degrees)))
    return out


@serial
def _chord(xy: Floats, i: int) -> tuple[float, float, float]:
    """The length and direction from point i to the next. Negative indices wrap round."""
    across, up = xy[i + 1, 0] - xy[i, 0], xy[i + 1, 1] - xy[i, 1]
    length = np.sqrt(across * across + up * up)
    return length, across / length, up / length


@parallel
def _fit(xy: Floats, nodes: Floats) -> None:
    count = len(xy)
    for chunk in prange(CHUNKS):
        first, end = chunk * count // CHUNKS, (chunk + 1) * count // CHUNKS
        start = first - count if first > 2 else first
        b, c, d = _chord(xy, start - 2), _chord(xy, start - 1), _chord(xy, start)
        for i in range(start, start + end - first):
            a, b, c, d = b, c, d, _chord(xy, i + 1)
            steps = a[0], b[0], c[0], d[0]
            nodes[i, 0], nodes[i, 2] = formulas.node_derivatives(steps, (a[1], b[1], c[1], d[1]))
            nodes[i, 1], nodes[i, 3] = formulas.node_derivatives(steps, (a[2], b[2], c[2], d[2]))
            nodes[i, 4] = c[0]


@serial
def _quintic(xy: Floats, nodes: Floats, i: int, j: int, axis_x: float, axis_y: float) -> tuple[float, ...]:
    """The coefficients of the segment from node i to node j, along an axis."""
    step = nodes[i, 4]
    slopes = (
        (nodes[i, 0] * axis_x + nodes[i, 1] * axis_y) * step,
        (nodes[j, 0] * axis_x + nodes[j, 1] * axis_y) * step,
    )
    bends = (
        (nodes[i, 2] * axis_x + nodes[i, 3] * axis_y) * step * step,
        (nodes[j, 2] * axis_x + nodes[j, 3] * axis_y) * step * step,
    )
    change = (xy[j, 0] - xy[i, 0]) * axis_x + (xy[j, 1] - xy[i, 1]) * axis_y
    third, fourth, fifth = formulas.upper_terms(change, slopes, bends)
    return xy[i, 0] * axis_x + xy[i, 1] * axis_y, slopes[0], bends[0] / 2, third, fourth, fifth


@serial
def _horner(c: tuple[float, ...], u: float) -> float:
    return c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5]))))


@parallel
def _cross_rays(
    cam: Cam, xy: Floats, nodes: Floats, degrees: Floats, copy: Floats, radial: Floats, normal: Floats
) -> None:
    count = len(xy)
    for chunk in prange(CHUNKS):
        first = chunk * count // CHUNKS
        at = first - count if 2 * first > count else first  # Negative indices wrap round.
        for i in range(first, (chunk + 1) * count // CHUNKS):
            copy[i] = degrees[i]
            angle = np.radians(degrees[i])
            x, y, normal_x, normal_y, _, _ = outline(cam, angle, angle)
            normal[i] = (xy[i, 0] - x) * normal_x + (xy[i, 1] - y) * normal_y
            while xy[at + 1, 1] * x <= xy[at + 1, 0] * y:
                at += 1
            while xy[at, 1] * x > xy[at, 0] * y:
                at -= 1
            c = _quintic(xy, nodes, at, at + 1, -y, x)
            u = -c[0] / c[1]
            for _ in range(30):
                step = _horner(c, u) / (c[1] + u * (2 * c[2] + u * (3 * c[3] + u * (4 * c[4] + u * 5 * c[5]))))
                u -= step
                if abs(step) < 1e-7:
                    break
            radius = np.sqrt(x * x + y * y)
            radial[i] = _horner(_quintic(xy, nodes, at, at + 1, x, y), u) / radius - radius


def inspect_hermite(cam: Cam, xy: Floats, degrees: Floats) -> tuple[Floats, ...]:
    _fit(xy, nodes := np.empty((len(xy), 5)))
    _cross_rays(cam, xy, nodes, degrees, *(out := _columns(3, degrees)))
    return out
