"""Dense scans, the filter and spikes."""

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import cam_a, lobes, motion

CAM = cam_a()
DENSE = np.arange(48_000) * 360 / 48_000  # About 10 µm a step.


@pytest.mark.parametrize(("smoothing", "scatter", "worst"), [(None, 1.1e-3, 6e-3), (0.8, 1.5e-4, 7e-4)])
def test_a_dense_noisy_scan_of_ball_centres(smoothing, scatter, worst):
    centres = geometry.ball_centres(CAM, lobes, DENSE, 1.5) + np.random.default_rng(0).normal(0, 0.001, (48_000, 2))
    found = cc.inspect_profile(CAM, centres, probe_radius=1.5, smoothing=smoothing)
    miss = found.radial_error - lobes(found.angle)
    assert (miss.std() < scatter, np.abs(miss).max() < worst, abs(miss.mean()) < 3e-5) == (True, True, True)
    assert not found.spike.any()


@pytest.mark.parametrize("method", ["hermite", "shift_angle"])
@pytest.mark.parametrize("order", [20, 100, 200])
def test_the_filter_has_the_gaussian_transmission(order, method):
    """ISO 16610-21: half of a wave as long as the cut-off passes."""
    circle = cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingRoller(5), 40)
    points = geometry.pairs(geometry.outline(circle, DENSE, lambda at: 0.002 * np.cos(np.radians(order * at))))
    found = cc.inspect_profile(circle, points, smoothing=2 * np.pi * 40 / 100, method=method)
    assert found.harmonics(200).amplitude[order] == pytest.approx(0.002 * 0.5 ** ((order / 100) ** 2), abs=1e-5)


def test_the_filter_leaves_a_perfect_cam_and_the_ends_of_an_arc_alone():
    cam = cc.DiskCam(motion(), cc.TranslatingRoller(10), 40)
    arc = DENSE[2000:9000]
    found = cc.inspect_profile(cam, geometry.probed(cam, 0.0, arc), smoothing=8)
    assert np.abs(found.radial_error).max() < 1e-8
    found = cc.inspect_profile(cam, geometry.probed(cam, lobes, arc), smoothing=2.5)
    assert np.abs(found.radial_error - lobes(arc)).max() < 2e-4


@pytest.mark.parametrize("smoothing", [None, 2.5])
@pytest.mark.parametrize("radius", [0, 1])
def test_spikes_are_flagged_and_still_count(radius, smoothing):
    angles, dust = np.arange(3600) / 10, np.zeros(3600)
    dust[[0, 500, 501, 2200]] = 0.02, 0.03, 0.025, -0.02
    nominal = CAM.profile(angles)
    height = radius + dust + np.random.default_rng(0).normal(0, 0.0005, 3600)
    points = np.column_stack([nominal.x + height * nominal.normal_x, nominal.y + height * nominal.normal_y])
    found = cc.inspect_profile(CAM, points, probe_radius=radius, smoothing=smoothing, tolerance=0.01)
    assert found.spike.tolist() == found.outside.tolist() == (dust != 0).tolist()
    np.testing.assert_allclose(found.normal_error, dust, atol=0.0025)
    assert np.abs(found.follower_errors().displacement).max() < 3e-4


@pytest.mark.parametrize("smoothing", [None, 2.5])
@pytest.mark.parametrize("step", [0.1, 0.0125])
def test_a_ball_rolls_over_a_grain_of_dust(step, smoothing):
    circle = cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingRoller(5), 40)
    turn = np.radians(np.arange(0, 360, step))
    over_grain = 40.03 * np.cos(turn - 2) + np.sqrt(np.maximum(1 - (40.03 * np.sin(turn - 2)) ** 2, 0))
    path = (np.maximum(41, over_grain) + np.random.default_rng(0).normal(0, 3e-4, turn.size)) * np.exp(1j * turn)
    found = cc.inspect_profile(circle, geometry.pairs(path), probe_radius=1, smoothing=smoothing)
    assert found.radial_error.max() == pytest.approx(0.03, abs=0.002)
    assert found.spike[found.radial_error.argmax()]
    assert np.ptp(found.angle[found.spike]) < 1


def test_a_step_is_no_spike():
    angles = np.arange(720) / 2
    points = geometry.pairs(geometry.outline(CAM, angles, lambda at: 0.03 * ((at > 130) & (at < 150))))
    assert not cc.inspect_profile(CAM, points).spike.any()


@pytest.mark.parametrize("smoothing", [-1, np.nan, "fine"])
def test_bad_smoothing(smoothing):
    with pytest.raises(cc.MeasurementError, match="smoothing"):
        cc.inspect_profile(CAM, geometry.probed(CAM, 0.0, np.arange(360.0)), smoothing=smoothing)
