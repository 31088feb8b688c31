import dataclasses

import numpy as np
import pytest

import camcore as cc
from tests.designs import motion, random_cam

QUARTERS = motion(20, spans=(90, 90, 90, 90))


def steepest(cam):
    return np.abs(cam.profile(points=100_000).pressure_angle).max()


def test_the_closed_forms_without_an_offset():
    moving = QUARTERS.evaluate(points=360_000, rpm=30 / np.pi)
    roller = cc.size_cam(QUARTERS, cc.TranslatingRoller(10), pressure_angle=30)
    assert roller.base_radius == pytest.approx((np.sqrt(3) * moving.velocity - moving.displacement).max() - 10)
    flat = cc.size_cam(QUARTERS, cc.TranslatingFlat(), radius_of_curvature=5)
    assert flat.base_radius == pytest.approx(5 - (moving.displacement + moving.acceleration).min())
    found = roller.base_radius, flat.base_radius, flat.check().face_width
    assert found == pytest.approx((25.0189, 37.8526, 50.9296), abs=5e-5)


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("offset", [-8, 5, 15])
def test_with_an_offset_the_cam_sits_on_the_limit(offset, rotation):
    cam = cc.size_cam(QUARTERS, cc.TranslatingRoller(10, offset), pressure_angle=30, rotation=rotation)
    assert steepest(cam) == pytest.approx(30, abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_any_follower_is_sized_to_the_edge(seed):
    given = random_cam(seed)
    angle, radius = steepest(given) + 0.5, 0.9 * given.check().min_convex_radius.value

    def meets(cam):
        curvature = cam.profile(points=100_000).curvature
        return steepest(cam) < angle + 1e-9 and curvature.max() < (1 + 1e-9) / radius

    cam = cc.size_cam(
        given.motion, given.follower, pressure_angle=angle, radius_of_curvature=radius, rotation=given.rotation
    )
    assert cam.base_radius <= given.base_radius
    assert meets(cam)
    assert not meets(dataclasses.replace(cam, base_radius=0.998 * cam.base_radius))


def test_the_best_offset_beats_a_scan():
    limits = {"pressure_angle": 25, "return_pressure_angle": 40}
    best = cc.size_cam(QUARTERS, cc.TranslatingRoller(10), vary={"offset": (-20, 20)}, **limits)
    scan = [cc.size_cam(QUARTERS, cc.TranslatingRoller(10, e), **limits).base_radius for e in range(-20, 21, 2)]
    assert min(scan) - 1.5 < best.base_radius <= min(scan)
    check = best.check()
    assert (check.rise_pressure_angle.value, check.return_pressure_angle.value) == pytest.approx((25, 40), abs=1e-3)


def test_the_best_arm_beats_the_given_one():
    arm = cc.OscillatingRoller(80, 52, 8)
    given = cc.size_cam(motion(), arm, pressure_angle=30)
    best = cc.size_cam(motion(), arm, pressure_angle=30, vary={"pivot_distance": (60, 120), "arm_length": (50, 90)})
    assert best.base_radius < 0.9 * given.base_radius
    assert steepest(best) == pytest.approx(30, abs=1e-4)


def test_a_cutter_sets_the_size():
    cam = cc.size_cam(motion(20, spans=(60, 100, 60, 140)), cc.TranslatingRoller(6), cutter_radius=40)
    assert -1 / cam.profile(points=100_000).curvature.min() == pytest.approx(40, rel=1e-6)


@pytest.mark.parametrize(
    ("follower", "limits", "error", "message"),
    [
        (cc.TranslatingRoller(10), {}, cc.DesignError, "no limit"),
        (cc.TranslatingRoller(10), {"pressure_angle": 95}, cc.DesignError, "below 90"),
        (cc.TranslatingRoller(10), {"pressure_angle": 30, "vary": {"ofset": (0, 1)}}, cc.DesignError, "offset"),
        (cc.OscillatingRoller(80, 52, 8), {"pressure_angle": 5}, cc.LimitError, "The nearest is"),
    ],
)
def test_what_is_refused(follower, limits, error, message):
    with pytest.raises(error, match=message):
        cc.size_cam(QUARTERS, follower, **limits)
