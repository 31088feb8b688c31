"""Closed forms for a clockwise cam with an oscillating roller. They run on arrays, and on scalars inside Numba.

Angles are radians here.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

import camcore as cc

Floats: TypeAlias = NDArray[np.float64]
Real: TypeAlias = Any  # A float or an array of them.


class Cam(NamedTuple):
    """A cycloidal rise from 0, a dwell, a cycloidal fall and a dwell."""

    pivot: float
    arm: float
    roller: float
    rest: float
    lift: float
    rise: float
    fall_start: float
    fall: float


def plain(cam: cc.DiskCam) -> Cam:
    rise, dwell, fall, _ = cam.motion.segments
    assert isinstance(cam.follower, cc.OscillatingRoller)
    assert isinstance(rise, cc.Rise)
    assert isinstance(dwell, cc.Dwell)
    assert isinstance(fall, cc.Fall)
    pivot, arm, roller = cam.follower.pivot_distance, cam.follower.arm_length, cam.follower.roller_radius
    rest = np.arccos((pivot**2 + arm**2 - (cam.base_radius + roller) ** 2) / (2 * pivot * arm))
    return Cam(pivot, arm, roller, rest, *np.radians([rise.lift, rise.over, rise.over + dwell.over, fall.over]))


@register_jitable
def cycloid(lift: float, span: float, turned: Real) -> tuple[Real, Real, Real]:
    phase = turned * (2 * np.pi / span)
    sine = np.sin(phase)
    return (
        (phase - sine) * (lift / (2 * np.pi)),
        (1 - np.cos(phase)) * (lift / span),
        sine * (2 * np.pi * lift / span**2),
    )


@register_jitable
def contact(cam: Cam, swing: Real, rate: Real) -> tuple[Real, ...]:
    """The point and normal in the machine's frame, the pitch curve's speed, and the arm's sine and cosine."""
    sine, cosine = np.sin(swing), np.cos(swing)
    slip = cam.arm * (rate - 1)
    along_x, along_y = slip * sine, cam.pivot + slip * cosine
    speed = np.sqrt(along_x * along_x + along_y * along_y)
    normal_x, normal_y = along_y / speed, -along_x / speed
    x, y = cam.pivot - cam.arm * cosine - cam.roller * normal_x, cam.arm * sine - cam.roller * normal_y
    return x, y, normal_x, normal_y, speed, sine, cosine


@register_jitable
def turning(cam: Cam, rate: Real, acceleration: Real, speed: Real, sine: Real, cosine: Real) -> Real:
    """How fast the normal turns in the cam's frame. The outline's own speed is `speed - roller * turning`."""
    slip = cam.arm * (rate - 1)
    return 1 - (cam.pivot * cam.arm * acceleration * sine + slip * rate * (slip + cam.pivot * cosine)) / (speed * speed)


@register_jitable
def on_cam(angle: Real, x: Real, y: Real, normal_x: Real, normal_y: Real) -> tuple[Real, Real, Real, Real]:
    sine, cosine = np.sin(angle), np.cos(angle)
    return (
        x * cosine - y * sine,
        x * sine + y * cosine,
        normal_x * cosine - normal_y * sine,
        normal_x * sine + normal_y * cosine,
    )


@register_jitable
def profile_point(cam: Cam, angle: Real, swing: Real, rate: Real, acceleration: Real) -> tuple[Real, ...]:
    x, y, normal_x, normal_y, speed, sine, cosine = contact(cam, swing, rate)
    turn = turning(cam, rate, acceleration, speed, sine, cosine)
    pressure = np.degrees(np.arctan2(normal_x * cosine - normal_y * sine, normal_x * sine + normal_y * cosine))
    shift = np.degrees(np.arctan2(normal_x * y - normal_y * x, normal_x * x + normal_y * y))
    x, y, normal_x, normal_y = on_cam(angle, x, y, normal_x, normal_y)
    return x, y, normal_x, normal_y, pressure, shift, turn / (speed - cam.roller * turn)


@register_jitable
def outline_point(cam: Cam, angle: Real, swing: Real, rate: Real, acceleration: Real) -> tuple[Real, ...]:
    """The point and normal turned by `angle`, the outline's speed, and the pitch curve's."""
    x, y, normal_x, normal_y, speed, sine, cosine = contact(cam, swing, rate)
    x, y, normal_x, normal_y = on_cam(angle, x, y, normal_x, normal_y)
    return x, y, normal_x, normal_y, speed - cam.roller * turning(cam, rate, acceleration, speed, sine, cosine), speed


@register_jitable
def node_derivatives(steps: tuple[Real, ...], slopes: tuple[Real, ...]) -> tuple[Real, Real]:
    """Of the quartic through five points, at the middle one, from its four chords' lengths and slopes."""
    (h0, h1, h2, h3), (d0, d1, d2, d3) = steps, slopes
    behind, second, ahead = (d1 - d0) / (h0 + h1), (d2 - d1) / (h1 + h2), (d3 - d2) / (h2 + h3)
    third = (ahead - second) / (h1 + h2 + h3)
    fourth = (third - (second - behind) / (h0 + h1 + h2)) / (h0 + h1 + h2 + h3)
    rest = third - fourth * (h2 + h3)
    return d2 - (second + rest * h1) * h2, 2 * (second + rest * (h1 - h2) - fourth * h1 * h2)


@register_jitable
def upper_terms(change: Real, slopes: tuple[Real, Real], bends: tuple[Real, Real]) -> tuple[Real, Real, Real]:
    """The coefficients of powers 3 to 5 of a quintic Hermite segment on [0, 1]."""
    value, slope, bend = change - slopes[0] - bends[0] / 2, slopes[1] - slopes[0] - bends[0], bends[1] - bends[0]
    return 10 * value - 4 * slope + bend / 2, 7 * slope - 15 * value - bend, 6 * value - 3 * slope + bend / 2
