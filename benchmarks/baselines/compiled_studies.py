"""Exact Monte-Carlo studies in parallel Numba. Each is handed its draws, a row per sample."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import camcore as cc
from benchmarks.baselines import formulas
from benchmarks.baselines.compiled import CHUNKS, motion, outline, parallel, prange, serial
from benchmarks.baselines.formulas import Cam, Floats


def _seating(moving: Callable[[Any, float], tuple[float, float, float]]) -> Callable[..., float]:
    @serial
    def seat(cam: Cam, angle: float, error: float, pivot: float, arm: float) -> float:
        """The as-built arm's angle: Newton's method finds the outline point whose normal meets the roller's centre."""
        at = angle
        for _ in range(30):
            swing, rate, acceleration = moving(cam, at)
            x, y, normal_x, normal_y, speed, pitch_speed = formulas.outline_point(
                cam, at - angle, swing, rate, acceleration
            )
            square = x * x + y * y
            growth = error / np.sqrt(square)
            lean = growth * (y * normal_x - x * normal_y) / square
            tangent_x, tangent_y = -normal_y * (1 + growth) - lean * x, normal_x * (1 + growth) - lean * y
            across, up = pivot - x * (1 + growth), y * (1 + growth)
            square = across * across + up * up
            inner = (arm * arm + square - cam.roller * cam.roller) / (2 * square)
            outer = np.sqrt(arm * arm / square - inner * inner)
            arm_x, arm_y = across * inner - up * outer, up * inner + across * outer
            step = ((across - arm_x) * tangent_x + (arm_y - up) * tangent_y) / pitch_speed
            if abs(step) < 1e-6 * min(speed / cam.arm, 1.0):
                return np.arctan2(arm_y, arm_x)  # type: ignore[no-any-return]
            at += step
        return np.nan

    return seat


def _sampling(
    solve: Callable[[Any, Floats, Floats, Floats], None], model: object
) -> Callable[[Floats, Floats], tuple[Floats, ...]]:
    """From `solve(model, angles, draw, out)`, which writes one sample's output. The model is compiled in."""

    @serial
    def one(angles: Floats, draw: Floats, out: Floats) -> None:
        solve(model, angles, draw, out)

    @parallel
    def sample(angles: Floats, draws: Floats, nominal: Floats, moments: Floats) -> None:
        for chunk in prange(CHUNKS):
            total, squares, least, most = moments[0, chunk], moments[1, chunk], moments[2, chunk], moments[3, chunk]
            built = np.empty_like(angles)
            for row in range(chunk, len(draws), CHUNKS):
                one(angles, draws[row], built)
                for i in range(len(angles)):
                    error = built[i] - nominal[i]
                    total[i] += error
                    squares[i] += error * error
                    least[i], most[i] = min(least[i], error), max(most[i], error)

    def study(degrees: Floats, draws: Floats) -> tuple[Floats, ...]:
        angles, nominal, moments = np.radians(degrees), np.empty_like(degrees), np.empty((4, CHUNKS, len(degrees)))
        moments.T[:] = 0, 0, 1e300, -1e300
        one(angles, np.zeros_like(draws[0]), nominal)
        sample(angles, draws, nominal, moments)
        mean = moments[0].sum(axis=0) / len(draws)
        variance = (moments[1].sum(axis=0) - len(draws) * mean**2) / (len(draws) - 1)
        return degrees.copy(), mean, np.sqrt(variance), moments[2].min(axis=0), moments[3].max(axis=0)

    return study


_seat = _seating(motion)


@serial
def _solve_cam(cam: Cam, angles: Floats, draw: Floats, out: Floats) -> None:
    """The draw is of the profile, the pivot distance and the arm."""
    for i in range(len(angles)):
        out[i] = np.degrees(_seat(cam, angles[i], draw[0], cam.pivot + draw[1], cam.arm + draw[2]))


class Crank(NamedTuple):
    """A cam of the pick-and-place device. `moves` has a row per cycloidal move: its start, span and lift."""

    pivot: float
    arm: float
    roller: float
    square: float  # The follower's angle when the output arm is square to its slide.
    sense: float
    home: float  # The sine of the output arm's lean.
    moves: Floats


@serial
def _crank_motion(crank: Crank, backwards: float) -> tuple[float, float, float]:
    """A counter-clockwise cam is a clockwise one with its motion run backwards."""
    angle = -backwards - 2 * np.pi * np.floor(-backwards / (2 * np.pi))
    sine, rate, acceleration = crank.home, 0.0, 0.0
    for k in range(len(crank.moves)):
        start, span, lift = crank.moves[k, 0], crank.moves[k, 1], crank.moves[k, 2]
        if angle >= start + span:
            sine += lift
        elif angle >= start:
            change, rate, acceleration = formulas.cycloid(lift, span, angle - start)
            sine += change
    secant = 1 / np.sqrt(1 - sine * sine)
    bend = (acceleration + sine * (rate * secant) ** 2) * secant
    return crank.square + crank.sense * np.arcsin(sine), -crank.sense * rate * secant, crank.sense * bend


_seat_crank = _seating(_crank_motion)


def plain_device(device: cc.PickAndPlace) -> tuple[Crank, Crank, Floats]:
    sizes = np.array([*list(device.dimensions.values())[:12], 0, 0])
    pivot, bearing = np.hypot(*sizes[:2]), np.arctan2(sizes[1], sizes[0])
    cranks = []
    for k, (path, radius) in enumerate(
        ((device.horizontal, device.home_radius_a), (device.vertical, device.home_radius_b))
    ):
        spans = np.radians([vars(segment)["over"] for segment in path.segments])
        lifts = [
            vars(segment).get("lift", 0) * (-1 if isinstance(segment, cc.Fall) else 1) for segment in path.segments
        ]
        moves = np.column_stack([np.cumsum(spans) - spans, spans, lifts / sizes[4 + k]])[np.nonzero(lifts)]
        arm, square, sense = sizes[2 + k], bearing + np.radians(sizes[6 + k] - 90 * (1 - k)), 1.0 - 2 * k
        home = np.arccos((pivot**2 + arm**2 - (radius + device.roller_radius) ** 2) / (2 * pivot * arm))
        cranks.append(Crank(pivot, arm, device.roller_radius, square, sense, sense * np.sin(home - square), moves))
    return cranks[0], cranks[1], sizes


@serial
def _solve_device(device: tuple[Crank, Crank, Floats], angles: Floats, draw: Floats, out: Floats) -> None:
    """The horizontal output, from a draw of all 14 parameters."""
    a, b, drawn = device
    s = drawn + draw
    pivot, bearing = np.hypot(s[0], s[1]), np.arctan2(s[1], s[0])
    lag = bearing - np.arctan2(drawn[1], drawn[0])
    sine, cot = np.sin(np.radians(s[11])), 1 / np.tan(np.radians(s[11]))
    reach_a, reach_b = (s[8] + a.roller) / sine - s[0], (s[9] - b.roller) / sine - s[1]
    for i in range(len(angles)):
        turn_a = bearing + np.radians(s[6]) - _seat_crank(a, lag - angles[i], s[12], pivot, s[2])
        turn_b = bearing + np.radians(s[7]) - _seat_crank(b, lag - angles[i], s[13], pivot, s[3])
        across = reach_a + s[4] * np.cos(turn_a) + (s[1] - s[4] * np.sin(turn_a)) * cot
        down = reach_b + s[5] * np.sin(turn_b) - (s[0] - s[5] * np.cos(turn_b)) * cot
        out[i] = (across + down * cot) * sine * sine


class Wavy(NamedTuple):
    """A cam, and what its samples share on a grid: the outline, and each harmonic's cosine and sine."""

    cam: Cam
    orders: Floats
    grid: Floats
    outline: Floats
    waves: Floats


def plain_wavy(cam: Cam, orders: Floats) -> Wavy:
    grid = np.linspace(0, 2 * np.pi, 32 * int(orders.max()) + 1) + 1e-4  # No wanted angle falls on the seam.
    phases = np.outer(grid, orders)
    waves = np.stack([np.cos(phases), np.sin(phases)], axis=-1).reshape(len(grid), -1)
    return Wavy(cam, orders, grid, np.array([outline(cam, angle, 0.0) for angle in grid]), waves)


@serial
def _meeting(wavy: Wavy, at: float, point: Any, waves: Floats, draw: Floats) -> tuple[float, float]:  # noqa: ANN401
    """The cam angle at which an outline point meets the roller, and the cosine of the arm's angle then."""
    cam, error, slope = wavy.cam, draw[0], 0.0
    for k in range(len(wavy.orders)):
        error += draw[2 * k + 1] * waves[2 * k] + draw[2 * k + 2] * waves[2 * k + 1]
        slope += wavy.orders[k] * (draw[2 * k + 2] * waves[2 * k] - draw[2 * k + 1] * waves[2 * k + 1])
    x, y, normal_x, normal_y, speed = point[0], point[1], point[2], point[3], point[4]
    inverse = 1 / np.sqrt(x * x + y * y)
    growth = 1 + error * inverse
    outward = (slope - error * speed * (y * normal_x - x * normal_y) * inverse * inverse) * inverse
    tangent_x, tangent_y = outward * x - normal_y * speed * growth, outward * y + normal_x * speed * growth
    reach = cam.roller / np.sqrt(tangent_x * tangent_x + tangent_y * tangent_y)
    x, y = x * growth + tangent_y * reach, y * growth - tangent_x * reach
    cosine = (cam.pivot**2 + cam.arm**2 - x * x - y * y) / (2 * cam.pivot * cam.arm)
    seat_x, seat_y = cam.pivot - cam.arm * cosine, cam.arm * np.sqrt(1 - cosine * cosine)
    return at + np.arctan((seat_x * y - seat_y * x) / (seat_x * x + seat_y * y)), cosine


@serial
def _solve_wavy(wavy: Wavy, angles: Floats, draw: Floats, out: Floats) -> None:
    """Every rising step of the grid that passes an angle is refined by secants. The angles must be equal steps."""
    out[:], waves, step = 1.0, np.empty(2 * len(wavy.orders)), angles[1]
    met, cosine = _meeting(wavy, wavy.grid[0], wavy.outline[0], wavy.waves[0], draw)
    for j in range(1, len(wavy.grid)):
        before, cosine_before = met, cosine
        met, cosine = _meeting(wavy, wavy.grid[j], wavy.outline[j], wavy.waves[j], draw)
        for index in range(int(np.ceil(before / step)), int(np.ceil(met / step))):
            low, high = wavy.grid[j - 1], wavy.grid[j]
            older, newer = (low, before - index * step, cosine_before), (high, met - index * step, cosine)
            for _ in range(60):
                at = newer[0] + newer[1] / (newer[1] - older[1]) * (older[0] - newer[0])
                at = at if low <= at <= high else (low + high) / 2
                for k in range(len(wavy.orders)):
                    waves[2 * k], waves[2 * k + 1] = np.cos(wavy.orders[k] * at), np.sin(wavy.orders[k] * at)
                reached, seat = _meeting(wavy, at, outline(wavy.cam, at, 0.0), waves, draw)
                older, newer = newer, (at, reached - index * step, seat)
                low, high = (at, high) if newer[1] < 0 else (low, at)
                if abs(newer[1] * older[1]) < 3e-15:
                    break
            share = newer[1] / (newer[1] - older[1]) if abs(newer[1]) > 1e-14 else 0.0
            out[index % len(out)] = min(out[index % len(out)], newer[2] + share * (older[2] - newer[2]))
    out[:] = np.degrees(np.arccos(out))


monte_carlo = partial(_sampling, _solve_cam)
pick_and_place = partial(_sampling, _solve_device)
wavy_profile = partial(_sampling, _solve_wavy)
