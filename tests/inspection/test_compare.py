import dataclasses

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import joints, motion, random_cam


@pytest.mark.parametrize("growth", [1e-3, 1.5])
@pytest.mark.parametrize("seed", range(16))
def test_against_bracketed_roots(seed, growth):
    cam = random_cam(seed)
    other = dataclasses.replace(cam, base_radius=cam.base_radius + growth)
    angles = np.concatenate([np.random.default_rng(seed).uniform(0, 360, 200), joints(cam)])
    nominal = cam.profile(angles)
    point, normal = nominal.x + 1j * nominal.y, nominal.normal_x + 1j * nominal.normal_y
    gap = cc.compare_profiles(cam, other, angles=angles)
    assert gap.converged.all()
    for found, direction in ((gap.radial_error, point / np.abs(point)), (gap.normal_error, normal)):
        expected = ((geometry.crossing(other, 0, point, direction, angles, window=20) - point) / direction).real
        np.testing.assert_allclose(found, expected, atol=1e-11, rtol=0)


def test_a_smaller_roller_on_the_same_pitch_curve_is_a_parallel_curve():
    cam, other = (cc.DiskCam(motion(), cc.TranslatingRoller(roller, 12), 50 - roller) for roller in (10, 7))
    np.testing.assert_allclose(cc.compare_profiles(cam, other).normal_error, 3, atol=1e-12, rtol=0)
    np.testing.assert_allclose(cc.compare_profiles(other, cam).normal_error, -3, atol=1e-12, rtol=0)


@pytest.mark.filterwarnings("ignore::camcore.CamWarning")
@pytest.mark.parametrize("seed", range(8))
def test_unrelated_cams_have_radial_gaps_that_land_on_the_other_outline(seed):
    cam, other = random_cam(seed), random_cam(seed + 5)
    gap = cc.compare_profiles(cam, other, points=500)
    point = geometry.outline(cam, gap.angle)
    reach = other.intersect((0, 0), geometry.pairs(point), rays=True).distance
    np.testing.assert_allclose(np.abs(point) + gap.radial_error, reach, atol=1e-10, rtol=0)


def test_a_normal_that_misses_is_reported():
    cam = cc.example("translating_roller").mechanism
    pin = cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingFlat(), 2)
    with pytest.warns(cc.CamWarning, match="misses the other outline"):
        gap = cc.compare_profiles(cam, pin, angles=[45, 300])
    assert gap.converged.tolist() == [False, True]
    assert np.isnan(gap.normal_error[0])
    assert gap.normal_error[1] == pytest.approx(-38)


def test_a_gap_wider_than_the_cam_is_measured_outwards():
    pin = cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingRoller(0), 10)
    lobe = cc.DiskCam(cc.Motion([cc.Rise(25, 180), cc.Fall(25, 180)]), cc.TranslatingRoller(0), 10)
    gap = cc.compare_profiles(pin, lobe)
    for errors in (gap.radial_error, gap.normal_error):
        np.testing.assert_allclose(errors, lobe.motion.evaluate().displacement, atol=1e-11, rtol=0)
