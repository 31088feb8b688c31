import numpy as np
import pytest

import camcore as cc
from tests.designs import motion, random_cam
from tests.manufacture.test_plate import circle, rim


def test_a_circle_is_perfect():
    found = cc.machinability(circle())
    assert (found.index, found.perimeter, found.spectrum.amplitude[0]) == pytest.approx((1, 60 * np.pi, 1 / 30))
    assert (found.concave_arcs, found.max_cutter_radius) == ((), np.inf)


@pytest.mark.parametrize("seed", range(8))
def test_against_a_fine_polygon(seed):
    cam = random_cam(seed)
    sides = np.diff(points := rim(cam, 72_000), append=points[0])
    lengths = (np.abs(sides) + np.abs(np.roll(sides, 1))) / 2
    turns = np.angle(sides / np.roll(sides, 1))
    curvature = turns / lengths * np.sign(turns.sum())
    mean = np.average(curvature, weights=lengths)
    loss = np.sqrt(np.average((curvature - mean) ** 2, weights=lengths)) / mean
    found = cc.machinability(cam, orders=6)
    assert (found.loss_of_circularity, found.index) == pytest.approx((loss, np.exp(-loss)), rel=1e-3)

    phase = 2 * np.pi * (np.cumsum(lengths) - lengths / 2) / lengths.sum()
    waves = [2 * abs(np.average(curvature * np.exp(1j * order * phase), weights=lengths)) for order in range(1, 7)]
    np.testing.assert_allclose(found.spectrum.amplitude[1:], waves, atol=1e-5 * mean)

    angles = np.arange(72_000) / 200
    listed = sum(((angles - start) % 360 < end - start for start, end in found.concave_arcs), np.zeros(72_000))
    assert np.count_nonzero((listed > 0) != (curvature < 0)) <= 2 * len(found.concave_arcs)


@pytest.mark.parametrize(
    "cam",
    [
        cc.DiskCam(motion(20, spans=(60, 100, 60, 140)), cc.TranslatingRoller(6), 25),
        cc.DiskCam(motion(60, spans=(25, 300, 25, 10)), cc.TranslatingRoller(2, 25), 30),
        cc.SpeedReducer(8, 100, 82, 8),
    ],
)
def test_the_largest_cutter_just_fits(cam):
    profile = cam.profile(points=4000)
    points, normals = profile.x + 1j * profile.y, profile.normal_x + 1j * profile.normal_y

    def gouge(radius):
        return radius - min(np.abs(points - centre).min() for centre in points + radius * normals)

    largest = cc.machinability(cam).max_cutter_radius
    assert gouge(0.999 * largest) < 1e-9 < gouge(1.03 * largest)


def test_an_undercut_cam_is_refused():
    with pytest.raises(cc.DesignError, match="undercut"):
        cc.machinability(cc.DiskCam(motion(), cc.TranslatingFlat(), 3))
