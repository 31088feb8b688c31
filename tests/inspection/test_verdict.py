"""What follows from a measured part's errors."""

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import cam_a, lobes, random_cam

CAM = cam_a()
ANGLES = np.arange(1440) / 4
POINTS = geometry.probed(CAM, lobes, ANGLES)


def test_extremes_and_the_profile_of_a_line():
    found = cc.inspect_profile(CAM, geometry.probed(CAM, lambda at: 0.05 * np.cos(np.radians(at - 140)) - 0.01, ANGLES))
    assert found.extremes["max_radial_error"] == cc.Extreme(pytest.approx(0.04), pytest.approx(140))
    assert found.extremes["min_normal_error"] == cc.Extreme(pytest.approx(-0.06), pytest.approx(320))
    assert found.line_profile == pytest.approx(0.12)


@pytest.mark.parametrize(
    ("tolerance", "expected"),
    [
        ((None, 0.1601), [(10.25, 49.75), (130.25, 169.75), (250.25, 289.75)]),
        ((0.0799, None), [(70.25, 109.75), (190.25, 229.75), (310.25, 349.75)]),
        ((None, 0.0799), [(110, 190), (230, 310), (350, 430)]),
        ((0, np.inf), []),
        (0.01, [(0, 360)]),
    ],
)
def test_arcs_out_of_tolerance(tolerance, expected):
    found = cc.inspect_profile(CAM, POINTS[::-1], angles=ANGLES[::-1], tolerance=tolerance)
    assert list(found.out_of_tolerance) == expected
    assert found.passed == (not expected)


def test_no_arc_runs_across_a_gap():
    kept = (ANGLES <= 20) | (ANGLES >= 40)
    found = cc.inspect_profile(CAM, POINTS[kept], angles=ANGLES[kept], tolerance=(None, 0.1601))
    assert found.scanned == ((40, 380),)
    assert found.out_of_tolerance[:2] == ((10.25, 20), (40, 49.75))
    with pytest.raises(cc.MeasurementError, match=r"gap from 20.00° to 40.00°"):
        found.harmonics()
    with pytest.raises(cc.MeasurementError, match="not scanned"):
        found.follower_errors([30])
    known = found.follower_errors(points=360)
    assert not ((known.angle > 19) & (known.angle < 41)).any()
    np.testing.assert_allclose(
        known.displacement, cc.simulate(CAM, {"profile": lobes}, angles=known.angle).error, atol=1e-5
    )


def test_harmonics_of_an_uneven_scan():
    def error(at):
        return -0.01 + 0.03 * np.cos(np.radians(2 * at - 40)) + 0.002 * np.cos(np.radians(17 * at + 100))

    angles = ANGLES + 25 * np.sin(np.radians(ANGLES))
    waves = cc.inspect_profile(CAM, geometry.probed(CAM, error, angles)).harmonics()
    expected = np.zeros(31)
    expected[[0, 2, 17]] = -0.01, 0.03, 0.002
    np.testing.assert_allclose(waves.amplitude, expected, atol=1e-7)
    assert waves.phase[[2, 17]] == pytest.approx([40, -100], abs=0.01)
    with pytest.raises(cc.MeasurementError, match="resolves only 17"):
        cc.inspect_profile(CAM, POINTS[::40]).harmonics(18)


@pytest.mark.parametrize("seed", range(8))
def test_the_follower_on_the_measured_outline(seed):
    cam = random_cam(seed)
    angles = np.arange(5, 360, 20.0)
    clear = np.abs(angles[:, None] - [jump.angle for jump in cam.motion.jumps]).min(axis=1) > 1.5
    angles, step = angles[clear], 0.02
    before, here, after = (
        geometry.as_built_error(cam, {"profile": lobes}, angles + shift, 720) for shift in (-step, 0, step)
    )
    found = cc.inspect_profile(cam, geometry.probed(cam, lobes, ANGLES)).follower_errors(angles, rpm=10)
    acceleration = 60**2 * (after - 2 * here + before) / step**2
    np.testing.assert_allclose(found.displacement, here, atol=1e-5, rtol=0)
    np.testing.assert_allclose(found.velocity, 60 * (after - before) / (2 * step), atol=1e-3, rtol=0)
    np.testing.assert_allclose(found.acceleration, acceleration, atol=0.02 * np.abs(acceleration).max(), rtol=0)


def test_noise_does_not_swamp_the_followers_acceleration():
    noisy = POINTS + np.random.default_rng(0).normal(0, 0.001, POINTS.shape)
    found, truth = (cc.inspect_profile(CAM, xy).follower_errors(ANGLES.reshape(2, -1) + 0.1) for xy in (noisy, POINTS))
    assert found.acceleration.shape == (2, 720)
    assert np.abs(found.displacement - truth.displacement).max() < 5e-4
    assert np.std(found.acceleration - truth.acceleration) < 0.05 * np.abs(truth.acceleration).max()


def test_levels_and_their_mean():
    heights = {-2.0: -0.1, -5.0: 0.0, -8.0: 0.04}
    parts = [geometry.probed(CAM, lambda at, s=s: lobes(at) + s, ANGLES + z / 30) for z, s in heights.items()]
    order = np.random.default_rng(0).permutation(3 * 1440)
    z = np.repeat(list(heights), 1440)
    measured = cc.MeasuredPoints(np.concatenate(parts)[order], z=(z + np.resize([-0.002, 0, 0.002], z.size))[order])
    found = cc.inspect_profile(CAM, measured, tolerance=0.22)
    assert {z: level.passed for z, level in found.levels.items()} == {-8: False, -5: True, -2: True}
    assert (found.passed, found.mean.passed) == (False, True)
    assert found.out_of_tolerance == pytest.approx(np.array(found.levels[-8].out_of_tolerance), abs=1e-9)
    np.testing.assert_allclose(
        found.radial_error, lobes(found.angle) + np.repeat([*heights.values()], 1440)[order], atol=1e-6
    )
    np.testing.assert_allclose(found.mean.radial_error, lobes(found.mean.angle) - 0.02, atol=3e-6)
    assert found.to_dict()["z"].tolist() == z[order].tolist()


def test_a_stray_height_joins_its_level():
    z = np.repeat([0.0, -5.0], 1440)
    z[7] = -0.5
    found = cc.inspect_profile(CAM, cc.MeasuredPoints(np.concatenate([POINTS, POINTS]), z=z))
    assert {z: level.angle.size for z, level in found.levels.items()} == {-5: 1440, 0: 1440}


def test_sparse_dwells_are_no_gap():
    moving = (ANGLES <= 120) | ((ANGLES >= 160) & (ANGLES <= 280))
    assert cc.inspect_profile(CAM, POINTS[moving | (ANGLES % 10 == 0)]).scanned == ((0, 360),)


def test_a_helix_is_one_level():
    assert not cc.inspect_profile(CAM, cc.MeasuredPoints(POINTS, z=ANGLES / 36)).levels
