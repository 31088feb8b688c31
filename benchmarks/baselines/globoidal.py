"""The flank of a clockwise globoidal cam in closed form, as the offset of its ruled pitch surface.

What depends on the cam angle alone is computed once for all rows. Angles are radians here.
"""

import numpy as np
from numba.extending import register_jitable

from benchmarks.baselines import compiled, vectorised
from benchmarks.baselines.compiled import parallel, prange
from benchmarks.baselines.formulas import Cam, Floats, Real

_BLOCK = 512


@register_jitable
def _stance(cam: Cam, angle: Real, swing: Real, rate: Real, acceleration: Real) -> tuple[Real, ...]:
    """`cam.arm` is the middle of the roller, where it rolls."""
    sine, cosine = np.sin(swing), np.cos(swing)
    rolling = np.sqrt((cam.arm * rate) ** 2 + (cam.pivot - cam.arm * cosine) ** 2)
    return np.sin(angle), np.cos(angle), sine, cosine, rate, acceleration, rolling


@register_jitable
def _point(cam: Cam, along: Real, stance: tuple[Real, ...]) -> tuple[Real, ...]:
    turn_sine, turn_cosine, sine, cosine, rate, acceleration, rolling = stance
    radius, lift = cam.pivot - along * cosine, along * rate
    speed = np.sqrt(radius * radius + lift * lift)
    scale = 1 / speed
    ahead, normal_y = radius * scale, -lift * scale
    normal_x, normal_z = ahead * sine, ahead * cosine
    x, y = radius - cam.roller * normal_x, -cam.roller * normal_y
    pitching = ahead * rate - normal_y * cosine
    mean = (sine * (speed - lift * normal_y) - ahead * along * acceleration) * (0.5 * scale * scale)
    spread = np.sqrt(mean * mean + (pitching * scale) ** 2)
    least, most = mean - spread, mean + spread
    pressure = np.degrees(np.arctan(np.abs(lift) / radius))
    return (
        x * turn_cosine - y * turn_sine,
        x * turn_sine + y * turn_cosine,
        along * sine - cam.roller * normal_z,
        normal_x * turn_cosine - normal_y * turn_sine,
        normal_x * turn_sine + normal_y * turn_cosine,
        normal_z,
        pressure,
        90 - pressure,
        np.sqrt((speed - rolling) ** 2 + (cam.roller * pitching) ** 2) * (np.pi / 180),
        least / (1 - cam.roller * least),
        most / (1 - cam.roller * most),
    )


def vectorised_surface(cam: Cam, degrees: Floats, along: Floats) -> tuple[Floats, ...]:
    angle = np.radians(degrees)
    return tuple(_point(cam, along[:, None], _stance(cam, angle, *vectorised.motion(cam, angle))))


@parallel
def _fill(cam: Cam, degrees: Floats, along: Floats, out: Floats) -> None:
    for block in prange(-(-len(degrees) // _BLOCK)):
        first = block * _BLOCK
        s = np.empty((min(_BLOCK, len(degrees) - first), 7))
        for i in range(len(s)):
            angle = np.radians(degrees[first + i])
            swing, rate, acceleration = compiled.motion(cam, angle)
            s[i] = _stance(cam, angle, swing, rate, acceleration)
        for row in range(len(along)):
            for i in range(len(s)):
                point = _point(cam, along[row], (s[i, 0], s[i, 1], s[i, 2], s[i, 3], s[i, 4], s[i, 5], s[i, 6]))
                for column in range(11):
                    out[column, row, first + i] = point[column]


def compiled_surface(cam: Cam, degrees: Floats, along: Floats) -> Floats:
    _fill(cam, degrees, along, out := np.empty((11, len(along), len(degrees))))
    return out
