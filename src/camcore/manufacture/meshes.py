"""Cams as closed meshes of triangles."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import manifold3d
import numpy as np
from numpy.typing import NDArray

from camcore._arguments import Floats
from camcore.errors import CamError
from camcore.manufacture.drum import Drum, Track
from camcore.manufacture.plate import Hole
from camcore.manufacture.polyline import knots, outline_curve, polyline
from camcore.mechanisms import PlanarCam

_IDLE = 10  # Each curvature of the blank, which no roller touches, may take this many tolerances.
_MOST_CELLS = 2_000_000


class Mesh(NamedTuple):
    vertices: Floats
    triangles: NDArray[np.intp]

    def welded(self) -> "Mesh":
        """With equal vertices as one, and without the triangles that then have no area."""
        vertices, index = np.unique(self.vertices + 0.0, axis=0, return_inverse=True)
        corners = index.reshape(-1)[self.triangles]
        return Mesh(vertices, corners[(corners != np.roll(corners, 1, axis=1)).all(axis=1)])

    @property
    def watertight(self) -> bool:
        """Whether every edge is run along once each way."""
        starts, ends = self.triangles.reshape(-1), np.roll(self.triangles, -1, axis=1).reshape(-1)
        forth, back = np.sort(starts * len(self.vertices) + ends), np.sort(ends * len(self.vertices) + starts)
        return bool(forth.size and (forth == back).all() and np.diff(forth).all())


def section(cam: PlanarCam, tolerance: float) -> tuple[manifold3d.CrossSection, float]:
    """The material inside the outline, which leaves out the loops of an undercut, and the deviation."""
    curve = outline_curve(cam)
    angles, deviation = polyline(curve, knots(cam.motion), tolerance)
    points = curve(angles[:-1])[0]
    clockwise = (points[:, 0] * np.roll(points[:, 1], -1) - points[:, 1] * np.roll(points[:, 0], -1)).sum() < 0
    return manifold3d.CrossSection([np.ascontiguousarray(points[::-1] if clockwise else points)]), deviation


def plate_mesh(
    cam: PlanarCam, openings: Sequence[Hole], thickness: float, tolerance: float
) -> tuple[manifold3d.Manifold, float]:
    face, deviation = section(cam, tolerance)
    for x, y, radius in openings:
        face -= _circle(radius, tolerance).translate((x, y))
    return face.extrude(thickness), deviation


def drum_mesh(drum: Drum, bore_radius: float, tolerance: float) -> tuple[manifold3d.Manifold, float]:
    meridian = drum.meridian()
    bent = np.where(meridian.bulge == 0, 0, meridian.radius)
    steps = [_steps(radius, sweep, _IDLE * tolerance) for radius, sweep in zip(bent, meridian.sweep, strict=True)]
    points = np.concatenate([meridian._points(np.arange(count) / count)[k] for k, count in enumerate(steps)])
    half = manifold3d.CrossSection([np.column_stack([points.real, points.imag])])
    body, deviation = half.revolve(_steps(meridian.x.max(), 360, _IDLE * tolerance)).rotate((0, 0, 0.123)), 0.0
    for track in drum.tracks:
        tool, missed = _track_mesh(track, tolerance)
        body, deviation = body - tool, max(deviation, missed)
    if bore_radius:
        length = float(np.ptp(meridian.y))
        body -= _circle(bore_radius, tolerance).extrude(3 * length).translate((0, 0, meridian.y.min() - length))
    return body, deviation


def _steps(radius: float, sweep: float, tolerance: float) -> int:
    return 1 + int(abs(math.radians(sweep)) * max(math.sqrt(radius / (8 * tolerance)), 3))


def _circle(radius: float, tolerance: float) -> manifold3d.CrossSection:
    return manifold3d.CrossSection.circle(radius, _steps(radius, 360, tolerance))


def _track_mesh(track: Track, tolerance: float) -> tuple[manifold3d.Manifold, float]:
    flanks = [side for side in track.sides if track.is_flank(side)]

    def rails(angles: Floats) -> Floats:
        return np.concatenate([track.flank(side, angles, np.linspace(0, 1, 3))[0] for side in flanks])

    angles = polyline(rails, knots(track.cam.motion, track.start, track.end), 0.8 * tolerance)[0]
    corners = track.corners(angles)
    if not np.isfinite(corners).all():
        raise CamError("a roller has no line of contact on part of its way through the blank, so there is no solid.")
    if track.closed:
        corners[:, -1] = corners[:, 0]
    vertices, triangles, deviation = [corners[:, [0, -1]].mean(axis=0)], [], 0.0
    for side in track.sides:
        edges = corners[[side, (side + 1) % len(corners)]]
        grid, rows, own, missed = _side(track, side, angles, edges, tolerance)
        first = sum(map(len, vertices))
        used, index = np.unique(own, return_inverse=True)
        vertices.append(grid.reshape(-1, 3)[used])
        triangles.append(index.reshape(-1, 3) + first)
        deviation = max(deviation, missed)
        for cap, column in () if track.closed else enumerate((0, len(angles) - 1)):
            rim = first + np.searchsorted(used, np.unique(rows[:, column]) * len(angles) + column)
            fan = np.column_stack([rim[1:], rim[:-1], np.full(len(rim) - 1, cap)])
            triangles.append(fan[:, ::-1] if cap else fan)
    points, faces = Mesh(np.concatenate(vertices), np.concatenate(triangles)).welded()
    if np.linalg.det(points[faces]).sum() < 0:
        faces = faces[:, ::-1]
    try:
        return manifold3d.Manifold(manifold3d.Mesh64(points, np.ascontiguousarray(faces, np.uint64))), deviation
    except manifold3d.ManifoldError as error:
        raise CamError(f"the roller's track is not a closed surface ({error}), so there is no solid.") from None


def _side(
    track: Track, side: int, angles: Floats, edges: Floats, tolerance: float
) -> tuple[Floats, NDArray[np.intp], NDArray[np.intp], float]:
    """A grid, the rows of it that each angle uses, triangles as flat indices, and their deviation.

    A twisted flank needs many rows and a dwell only one, so each angle's are doubled until its triangles fit.
    """
    counts, columns = np.ones(len(angles), dtype=np.intp), len(angles)
    halves = np.interp(np.arange(2 * columns - 1) / 2, np.arange(columns), angles)
    while (most := int(counts.max())) * columns <= _MOST_CELLS:
        rows = (np.arange(most + 1)[:, None] * counts + most // 2) // most * (most // counts)
        index = rows * columns + np.arange(columns)
        quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=-1)
        quads = quads[(quads[..., 0] != quads[..., 1]) | (quads[..., 2] != quads[..., 3])]
        if not track.is_flank(side):
            return edges, rows, quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), 0.0
        fine, normals = track.flank(side, halves, np.linspace(0, 1, 2 * most + 1))
        triangles, misses = _split(quads, fine, normals)
        strips = (triangles % columns).min(axis=1)
        misses[np.diff(angles)[strips] < 1e-7] = 0  # Across a jump.
        coarse = np.unique(strips[misses > tolerance])
        if not coarse.size:
            grid = fine[::2, ::2].copy()
            grid[[0, -1]] = edges
            if track.closed:
                grid[:, -1] = grid[:, 0]
            return grid, rows, triangles, float(misses.max())
        wanted = 2 * np.minimum(counts[coarse], counts[coarse + 1])
        for end in (coarse, coarse + 1):
            counts[end] = np.maximum(counts[end], wanted)
        if track.closed:
            counts[[0, -1]] = counts[[0, -1]].max()
    raise CamError("this tolerance takes millions of triangles on one flank. Give a larger one, or write STEP.")


def _split(quads: NDArray[np.intp], fine: Floats, normals: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Cuts each quadrilateral along the diagonal nearer to the surface, and measures each triangle's distance from it."""
    columns = (fine.shape[1] + 1) // 2

    def sag(first: NDArray[np.intp], second: NDArray[np.intp]) -> Floats:
        (i, j), (k, m) = np.divmod(first, columns), np.divmod(second, columns)
        chord = (fine[2 * i, 2 * j] + fine[2 * k, 2 * m]) / 2
        return np.asarray(np.einsum("...i,...i", fine[i + k, j + m] - chord, normals[i + k, j + m]))

    other = np.abs(sag(quads[:, 1], quads[:, 3])) < np.abs(sag(quads[:, 0], quads[:, 2]))
    triangles = np.where(other[:, None], np.roll(quads, 1, axis=1), quads)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    sags = sag(triangles, np.roll(triangles, 1, axis=1))
    # The quadratic through the edges' sags has 4/9 of their sum at the centroid. Its peak may be a little off either.
    return triangles, 1.03 * np.maximum(np.abs(sags).max(axis=1), np.abs(sags.sum(axis=1)) * 4 / 9)
