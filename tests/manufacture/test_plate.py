"""Plates and their balance, against sums over a grid of cells."""

import numpy as np
import pytest
from matplotlib.path import Path

import camcore as cc
from tests.designs import random_cam
from tests.geometry import pairs

LEE = cc.example("speed_reducer").mechanism


def circle(radius=30, eccentricity=8):
    """A harmonic motion under a flat follower is an eccentric circle."""
    halves = [kind(2 * eccentricity, 180, "harmonic") for kind in (cc.Rise, cc.Fall)]
    return cc.DiskCam(cc.Motion(halves), cc.TranslatingFlat(), radius - eccentricity)


def rim(cam, points=1500):
    profile = cam.profile(points=points)
    return profile.x + 1j * profile.y


def cells(plate):
    """The centres of the cells that lie in the material, and the area of one."""
    edge = rim(plate.cam, 400)
    side = (np.arange(-350, 350) + 0.5) * (step := np.abs(edge).max() / 349)
    grid = (side + 1j * side[:, None]).ravel()
    for x, y, radius in [(0, 0, plate.bore_radius), *plate.holes]:
        grid = grid[np.abs(grid - complex(x, y)) > radius]
    return grid[Path(pairs(edge)).contains_points(pairs(grid))], step**2


def test_an_eccentric_circle():
    plate = cc.Plate(circle(), thickness=10, bore_radius=6, holes=[(0, 14, 3)])
    area = np.pi * (900 - 36 - 9)
    assert plate.area == pytest.approx(area, rel=1e-12)
    assert plate.centroid == pytest.approx((-8 * 900 * np.pi / area, -14 * 9 * np.pi / area), rel=1e-12)
    assert plate.mass == pytest.approx(area * 10 * 7.85e-6, rel=1e-12)
    polar = np.pi * (900 * (450 + 64) - 36 * 18 - 9 * (4.5 + 196))
    assert plate.inertia == pytest.approx(polar * 10 * 7.85e-6, rel=1e-12)
    assert plate.min_wall == pytest.approx(5)
    assert cc.Plate(circle(), 10, 6).min_wall == pytest.approx(16)


@pytest.mark.parametrize("cam", [*map(random_cam, (0, 3, 5, 6)), LEE])
def test_a_lightened_plate(cam):
    least = cam.check().min_radius.value
    solid = cc.Plate(cam, 8, least / 2)
    plate = solid.lightened(wall=least / 8, nose_wall=least / 4)
    material, cell = cells(plate)
    assert plate.area == pytest.approx(len(material) * cell, rel=1e-3)
    assert complex(*plate.centroid) == pytest.approx(material.mean(), abs=2e-3 * least)
    assert plate.inertia / plate.mass == pytest.approx(np.mean(np.abs(material) ** 2), rel=1e-3)

    assert 1 <= len(plate.holes) <= 3
    assert plate.area * np.hypot(*plate.centroid) < 0.8 * solid.area * np.hypot(*solid.centroid)
    edge = rim(cam, 20_000)
    walls = [np.abs(edge - complex(x, y)).min() - radius for x, y, radius in plate.holes]
    assert min(walls) > least / 8 - 1e-9
    assert walls[0] > least / 4 - 1e-9
    assert plate.min_wall > least / 8 - 1e-9


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_shaking_before_and_after(count, rotation):
    cam = random_cam(2) if count == 1 else cc.SpeedReducer(5, 75, 52.08, 8, cam_count=count, rotation=rotation)
    plate = cc.Plate(cam, 6, 9.5, holes=[(0, 13, 1.2)])
    found = cc.balance(plate, 1500, spacing=26, overhang=12.5, thickness=8, wall=1)
    material, cell = cells(plate)
    pull = 7850e-9 * (1500 * np.pi / 30) ** 2 * 1e-3
    # A cam that lags has still to turn, so it stands behind in the sense of rotation.
    behind = np.exp((1 if rotation == "cw" else -1) * 2j * np.pi / count)
    forces = [pull * 6 * cell * material.sum() * behind**k for k in range(count)]
    places = [26 * k for k in range(count)]
    scale = abs(forces[0])

    def shaking():
        return abs(sum(forces)) / scale, abs(np.dot(forces, np.array(places) - 13 * (count - 1))) / scale / 26

    assert (found.shaking_force / scale, found.shaking_moment / scale / 26) == pytest.approx(shaking(), abs=3e-3)
    for weight in found.counterweights:
        assert weight.radius - weight.offset == pytest.approx(10.5)
        centre = weight.offset * np.exp(1j * np.radians(weight.direction))
        forces.append(pull * 8 * np.pi * weight.radius**2 * centre)
        places.append(weight.position)
    assert places[count:] == [-12.5, 26 * (count - 1) + 12.5]
    assert shaking() == pytest.approx((0, 0), abs=3e-3)
    assert max(found.shaking_force_after, found.shaking_moment_after) < 1e-10 * scale


def test_inches_give_the_same_physics():
    metric = cc.Plate(circle(25.4, 5.08), 12.7, 7.62)
    inch = cc.Plate(circle(1, 0.2), 0.5, 0.3, units="inch")
    assert inch.mass * 0.45359237 == pytest.approx(metric.mass, rel=1e-5)
    newtons = cc.balance(inch, 900).shaking_force * 4.4482216
    assert newtons == pytest.approx(cc.balance(metric, 900).shaking_force, rel=1e-5)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: cc.Plate(circle(), 10, 23), "the bore breaks through the outline, by 1"),
        (lambda: cc.Plate(circle(), 10, 6, [(8, 0, 3)]), "hole 1 breaks through the bore"),
        (lambda: cc.Plate(circle(), 10, 6, [(80, 0, 3)]), "hole 1 breaks through the outline"),
        (lambda: cc.Plate(circle(), 10, 6, [(8, 0)]), r"\(x, y, radius\)"),
        (lambda: cc.Plate(circle(), 0), "thickness"),
        (lambda: cc.Plate(cc.example("conjugate").mechanism, 5), r"one of its \.cams"),
        (lambda: cc.balance(cc.Plate(LEE, 6), 100, spacing=5), "overlap"),
        (lambda: cc.balance([], 100), "plates must be"),
    ],
)
def test_what_is_refused(build, message):
    with pytest.raises(cc.DesignError, match=message):
        build()
