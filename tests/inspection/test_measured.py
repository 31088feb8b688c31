from pathlib import Path

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import cam_a, lobes, random_cam

SURFACE = Path(__file__).parents[1] / "data" / "surface.csv"
CAM = cam_a()
ANGLES = np.arange(3600) / 10
POINTS = geometry.probed(CAM, lobes, ANGLES)


def miss(found):
    """The farthest from the truth, in µm."""
    return 1000 * np.abs(found.radial_error - lobes(found.angle)).max()


@pytest.mark.parametrize("with_angles", [True, False])
@pytest.mark.parametrize("jitter", [0, 0.45])
@pytest.mark.parametrize("seed", range(16))
def test_3600_points_give_the_truth(seed, jitter, with_angles):
    cam = random_cam(seed)
    angles = ANGLES + np.random.default_rng(seed).uniform(-jitter, jitter, 3600) / 10
    points = geometry.probed(cam, lobes, angles)
    found = cc.inspect_profile(cam, points, angles=angles if with_angles else None)
    # Where the acceleration jumps in mid-move the part has a corner, which a C2 curve rounds off.
    corners = [jump.angle for jump in cam.motion.jumps if jump.quantity == "acceleration"]
    corners = np.compress(np.abs(cam.motion.evaluate(corners).velocity) > 1e-9, corners)
    smooth = (np.abs(angles[:, None] - corners) > 0.5).all(axis=1)
    assert 1000 * np.abs(found.radial_error - lobes(angles))[smooth].max() < 0.01
    assert miss(found) < 0.05
    assert not found.estimated.any()
    np.testing.assert_allclose((found.angle - angles + 180) % 360, 180, atol=1e-9, rtol=0)
    nominal = cam.profile(angles)
    height = (points[:, 0] - nominal.x) * nominal.normal_x + (points[:, 1] - nominal.y) * nominal.normal_y
    np.testing.assert_allclose(found.normal_error, height, atol=1e-10, rtol=0)


def test_the_synthetic_file_by_both_methods():
    measured = cc.read_points(SURFACE)
    for points in (measured, measured.xy):
        assert miss(cc.inspect_profile(CAM, points)) < 0.005
        assert miss(cc.inspect_profile(CAM, points, method="shift_angle")) == pytest.approx(0.18, abs=0.005)


def test_the_shift_angle_method_divides_by_the_cosine():
    found = cc.inspect_profile(CAM, POINTS, angles=ANGLES, method="shift_angle")
    cosine = np.cos(np.radians(CAM.profile(ANGLES).shift_angle))
    np.testing.assert_allclose(found.radial_error, found.normal_error / cosine, rtol=1e-13)
    assert found.estimated.all()


@pytest.mark.parametrize("with_angles", [True, False])
@pytest.mark.parametrize(
    "order",
    [
        np.roll(np.arange(3600), 1234),
        np.arange(3600)[::-1],
        np.random.default_rng(0).permutation(3600),
        np.arange(3601) % 3600,
        np.arange(4000) % 3600,
        np.arange(3600).repeat(2),
    ],
    ids=["rolled", "reversed", "shuffled", "closed", "overlapping", "doubled"],
)
def test_points_in_any_order(order, with_angles):
    found = cc.inspect_profile(CAM, POINTS[order], angles=ANGLES[order] if with_angles else None)
    np.testing.assert_allclose(found.radial_error, lobes(ANGLES[order]), atol=1e-7, rtol=0)


def test_a_gap_in_the_scan_is_not_bridged():
    kept = (ANGLES < 50) | (ANGLES > 220)
    found = cc.inspect_profile(CAM, POINTS[kept])
    assert 0 < found.estimated.sum() < 5
    assert np.abs(found.radial_error - lobes(found.angle))[~found.estimated].max() < 1e-7
    assert miss(found) < 0.2


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
def test_ball_centres(rotation):
    cam = cc.DiskCam(CAM.motion, CAM.follower, 60, rotation)
    centres = geometry.ball_centres(cam, lobes, ANGLES + 0.05, 2)
    assert miss(cc.inspect_profile(cam, centres, probe_radius=2)) < 0.01
    assert 0.01 < miss(cc.inspect_profile(cam, centres, probe_radius=2, method="shift_angle")) < 0.5


@pytest.mark.parametrize("radius", [0, 1.5])
@pytest.mark.parametrize(
    "angles",
    [
        np.arange(370.0),
        np.arange(720.0),
        np.append(np.arange(360.0), 60),
        np.random.default_rng(0).uniform(0, 360, 3600),
        np.concatenate([np.arange(0, 50, 0.01), np.arange(50, 360, 2)]),
        np.arange(20, 90, 0.01),
        np.arange(3600) / 10,
        np.arange(360_000) / 1000,
    ],
    ids=["overlap", "two turns", "probed twice", "random", "dense and sparse", "arc", "even", "dense"],
)
def test_noise_is_not_magnified(angles, radius):
    nominal = CAM.profile(angles)
    points = np.column_stack([nominal.x + radius * nominal.normal_x, nominal.y + radius * nominal.normal_y])
    points += np.random.default_rng(1).normal(0, 0.001, points.shape)
    found = cc.inspect_profile(CAM, points, probe_radius=radius)
    estimate = cc.inspect_profile(CAM, points, probe_radius=radius, method="shift_angle")
    assert np.abs(found.radial_error).max() < 1.3 * np.abs(estimate.radial_error).max()
    assert found.radial_error.std() == pytest.approx(0.001, rel=0.15)


def test_points_left_out_of_the_curve_keep_their_accuracy_and_their_own_reading():
    angles = np.random.default_rng(0).uniform(0, 360, 3600)
    assert miss(cc.inspect_profile(CAM, geometry.probed(CAM, lobes, angles), angles=angles)) < 0.001
    burr = geometry.probed(CAM, lambda angle: lobes(angle) + 0.05, np.array([50.001]))
    found = cc.inspect_profile(CAM, np.concatenate([POINTS, burr]))
    assert found.radial_error[-1] == pytest.approx(lobes(50.001) + 0.05, abs=3e-4)


def test_a_path_that_no_ball_can_roll_is_refused():
    with pytest.raises(cc.MeasurementError, match="Check probe_radius"):
        cc.inspect_profile(CAM, POINTS, probe_radius=70)


def test_the_curve_does_not_round_the_corners_of_a_heart_cam():
    motion = cc.Motion([cc.Rise(20, 180, "constant_velocity"), cc.Fall(20, 180, "constant_velocity")])
    cam = cc.DiskCam(motion, cc.TranslatingRoller(0), 30)
    found = cc.inspect_profile(cam, geometry.pairs(geometry.outline(cam, ANGLES + 0.05, 0.01)))
    np.testing.assert_allclose(found.radial_error, 0.01, atol=1e-6, rtol=0)


@pytest.mark.parametrize(
    ("tolerance", "passed"), [(None, None), (0.22, True), (0.19, False), ((0.03, 0.21), True), ((0.05, 0.3), False)]
)
def test_the_verdict(tolerance, passed):
    assert cc.inspect_profile(CAM, POINTS, tolerance=tolerance).passed is passed


@pytest.mark.parametrize("method", ["hermite", "shift_angle"])
@pytest.mark.parametrize("scale", [1 / 25.4, 0.5, 25.4])
def test_a_part_of_the_wrong_size_fails(scale, method):
    assert cc.inspect_profile(CAM, POINTS * scale, method=method, tolerance=0.22).passed is False


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (POINTS[:4], {}, "too few points"),
        (POINTS[:0], {"method": "shift_angle"}, "too few points"),
        (np.insert(POINTS, 7, np.nan, axis=0), {}, r"points\[7\] is \(nan"),
        (POINTS, {"angles": ANGLES[1:]}, "one angle per point"),
        (POINTS, {"angles": []}, "one angle per point"),
        (POINTS, {"angles": np.degrees(np.arctan2(POINTS[:, 1], POINTS[:, 0]))}, "not polar ones"),
        (POINTS, {"probe_radius": -1}, "probe_radius is -1"),
        (POINTS, {"tolerance": -1}, "tolerance is -1"),
    ],
)
def test_bad_measurements(points, options, message):
    with pytest.raises(cc.MeasurementError, match=message):
        cc.inspect_profile(CAM, points, **options)
