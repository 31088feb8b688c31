"""Brute-force geometry, in complex numbers. It knows nothing of velocities, normals or Newton's method."""

import dataclasses

import numpy as np
from scipy.optimize import elementwise

import camcore as cc


def outline(cam, angles, error=0.0):
    """Outline points, moved along their rays by a constant or by a function of the cam angle."""
    profile = cam.profile(angles)
    points = (profile.x + 1j * profile.y).reshape(np.shape(angles))
    return points * (1 + (error(np.mod(angles, 360)) if callable(error) else error) / np.abs(points))


def pairs(points):
    return np.stack([points.real, points.imag], axis=-1)


def in_machine(cam, points, angle):
    return points * np.exp(1j * np.radians(angle) * (-1 if cam.rotation == "cw" else 1))


def nominal_position(cam, angle):
    follower, base = cam.follower, cam.base_radius
    match follower:
        case cc.TranslatingRoller(radius, offset):
            rest = np.sqrt((base + radius) ** 2 - offset**2)
        case cc.TranslatingFlat(tilt, offset):
            rest = base / np.cos(np.radians(tilt)) - offset * np.tan(np.radians(tilt))
        case cc.OscillatingRoller(pivot, arm, radius):
            rest = np.degrees(np.arccos((pivot**2 + arm**2 - (base + radius) ** 2) / (2 * pivot * arm)))
        case cc.OscillatingFlat(pivot, offset):
            rest = np.degrees(np.arcsin((base - offset) / pivot))
    return rest + cam.motion.evaluate(angle).displacement.reshape(np.shape(angle))


def clearance(follower, position, points):
    """From points in the machine's frame to the follower's surface. Negative inside it."""
    match follower:
        case cc.TranslatingRoller(radius, offset):
            return np.abs(points - (position + 1j * offset)) - radius
        case cc.TranslatingFlat(tilt, offset):
            return ((position + 1j * offset - points) * np.exp(-1j * np.radians(tilt))).real
        case cc.OscillatingRoller(pivot, arm, radius):
            return np.abs(points - (pivot - arm * np.exp(-1j * np.radians(position)))) - radius
        case cc.OscillatingFlat(pivot, offset):
            return offset - ((points - pivot) * np.exp(1j * np.radians(position))).imag


def touching_position(follower, points):
    """The position at which the follower, coming in, touches each point. -inf if it never does."""
    with np.errstate(invalid="ignore"):
        match follower:
            case cc.TranslatingRoller(radius, offset):
                position = points.real + np.sqrt(radius**2 - (points.imag - offset) ** 2)
            case cc.TranslatingFlat(tilt, offset):
                position = points.real + (points.imag - offset) * np.tan(np.radians(tilt))
            case cc.OscillatingRoller(pivot, arm, radius):
                reach = np.abs(pivot - points)
                corner = np.arccos((arm**2 + reach**2 - radius**2) / (2 * arm * reach))
                position = np.degrees(corner - np.angle(pivot - points))
            case cc.OscillatingFlat(pivot, offset):
                position = -np.degrees(np.angle(pivot - points) + np.arcsin(offset / np.abs(pivot - points)))
    return np.where(np.isnan(position), -np.inf, position)


def highest(function, steps=7200, peaks=6):
    """The maximum over one turn: a grid, and then ever finer grids round its best peaks."""
    grid = np.arange(steps) * 360 / steps
    values = function(grid)
    local = np.flatnonzero((values >= np.roll(values, 1)) & (values >= np.roll(values, -1)) & np.isfinite(values))
    best, width = grid[local[np.argsort(-values[local])[:peaks]]], 360 / steps
    for _ in range(8):
        grid = best[:, None] + np.linspace(-width, width, 41)
        values = function(grid)
        best, width = grid[np.arange(len(grid)), values.argmax(axis=1)], width / 20
    return values.max()


def as_built_error(cam, deviations, angles, steps=7200):
    sizes = {name: size + deviations.get(name, 0) for name, size in dataclasses.asdict(cam.follower).items()}
    follower = dataclasses.replace(cam.follower, **sizes)
    eccentricity = complex(deviations.get("eccentricity_x", 0), deviations.get("eccentricity_y", 0))

    def seat(angle):
        def position(at):
            points = outline(cam, at, deviations.get("profile", 0)) + eccentricity
            return touching_position(follower, in_machine(cam, points, angle + deviations.get("phase", 0)))

        return highest(position, steps)

    return np.array([seat(angle) for angle in angles]) - nominal_position(cam, angles)


def crossing(cam, error, origins, directions, near, window=8):
    """Where lines meet an outline within `window` degrees of the cam angles `near`."""

    def side(at, x, y, along_x, along_y):
        return ((outline(cam, at, error) - (x + 1j * y)) * (along_x - 1j * along_y)).imag

    lines = (origins.real, origins.imag, directions.real, directions.imag)
    root = elementwise.find_root(side, (near - window, near + window), args=lines)
    assert root.success.all()
    return outline(cam, root.x, error)


def probed(cam, error, angles):
    """The points that a probe finds along the nominal normals, as an (n, 2) array."""
    nominal = cam.profile(angles)
    return pairs(crossing(cam, error, nominal.x + 1j * nominal.y, nominal.normal_x + 1j * nominal.normal_y, angles))


def ball_centres(cam, error, angles, radius):
    """Where a ball's centre is when it touches the as-built outline at these cam angles, as an (n, 2) array."""
    before, here, after = (outline(cam, angles + shift, error) for shift in (-1e-3, 0, 1e-3))
    return pairs(here + radius * (-1j if cam.rotation == "cw" else 1j) * (after - before) / np.abs(after - before))


def pair_errors(pair, deviations, angle):
    """The follower's error against cam a, and its clearance to cam b, by a search of both outlines."""

    def built(follower, side):
        sizes = dataclasses.asdict(follower)
        return {key: size + deviations.get(key, 0) + deviations.get(f"{key}_{side}", 0) for key, size in sizes.items()}

    def seat(cam, side, position):
        own = {key.removesuffix(f"_{side}"): value for key, value in deviations.items() if key.endswith(f"_{side}")}
        shift = complex(own.get("eccentricity_x", 0), own.get("eccentricity_y", 0))
        turned = angle + own.get("phase", 0)
        return highest(lambda at: position(in_machine(cam, outline(cam, at, own.get("profile", 0)) + shift, turned)))

    kind, second = type(pair.follower), built(pair.follower_b or pair.follower, "b")
    name = next(key for key in ("subtending_angle", "roller_distance", "breadth") if getattr(pair, key))
    separation = getattr(pair, name) + deviations.get(name, 0)
    if name == "breadth":  # From square to the faces to along the slide, between the points that they tilt about.
        lean, apart = np.radians(pair.follower.face_angle), second["offset"] - built(pair.follower, "a")["offset"]
        separation = (separation + apart * np.sin(lean)) / np.cos(lean)
    if name != "subtending_angle":
        second["offset"] *= -1  # Seen from the other end of the slide.

    def from_behind(points):
        return touching_position(kind(**second), points.conj() if name == "subtending_angle" else -points)

    first = seat(pair.a, "a", lambda points: touching_position(kind(**built(pair.follower, "a")), points))
    return first - nominal_position(pair.a, angle), separation - first - seat(pair.b, "b", from_behind)
