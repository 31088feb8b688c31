"""Distances between a cam's exact curves and paths of arcs, worked out apart from the package's own measure."""

import numpy as np
from scipy.spatial import KDTree


def arc_points(start, end, bulge, sag=2e-7):
    """By the textbook centre and radius, in steps that sag this much. The end is left out."""
    if abs(bulge) < 1e-9:
        return np.array([start])
    sweep = 4 * np.arctan(bulge)
    centre = (start + end) / 2 + 1j * (end - start) / 2 / np.tan(sweep / 2)
    steps = 1 + int(abs(sweep) / np.sqrt(8 * sag / abs(start - centre)))
    return centre + (start - centre) * np.exp(1j * sweep * np.arange(steps) / steps)


def flattened(x, y, bulge):
    starts = np.asarray(x) + 1j * np.asarray(y)
    return np.concatenate([arc_points(*arc) for arc in zip(starts, np.roll(starts, -1), bulge, strict=True)])


def exact(cam, offset=0.0, points=60_000):
    """With each joint, where there may be a corner."""
    angles = np.union1d(cam.pitch_curve(points=points).angle, [jump.angle for jump in cam.motion.jumps])
    found = cam.profile(angles)
    return found.x + 1j * found.y + offset * (found.normal_x + 1j * found.normal_y)


def distances(points, polygon, longest=0.05):
    """From each point to a closed polygon."""
    ends = np.roll(polygon, -1)
    parts = 1 + (abs(ends - polygon) / longest).astype(int)
    owner = np.repeat(np.arange(len(polygon)), parts)
    fraction = (np.arange(len(owner)) - (parts.cumsum() - parts)[owner]) / parts[owner]
    starts = polygon[owner] + fraction * (ends - polygon)[owner]
    near = KDTree(np.c_[starts.real, starts.imag]).query(np.c_[points.real, points.imag], 3)[1]
    near = np.hstack([near, near - 1])
    chord, offset = (np.roll(starts, -1) - starts)[near], points[:, None] - starts[near]
    along = np.clip((offset * chord.conj()).real / (abs(chord) ** 2 + 1e-300), 0, 1)
    return abs(offset - along * chord).min(axis=1)


def apart(first, second):
    """The Hausdorff distance of two closed polygons."""
    middles = [np.append(one, (one + np.roll(one, 1)) / 2) for one in (first, second)]
    return max(distances(middles[0], second).max(), distances(middles[1], first).max())


def area(polygon):
    return (polygon.conj() * np.roll(polygon, -1)).imag.sum() / 2
