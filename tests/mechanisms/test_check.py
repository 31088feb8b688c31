import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import joints, motion, random_cam

QUARTERS = motion(20, spans=(90, 90, 90, 90))


@pytest.mark.parametrize("seed", range(16))
def test_extremes_bound_a_dense_grid_and_are_reached(seed):
    cam = random_cam(seed)
    check = cam.check()
    breaks = np.concatenate([joints(cam), [jump.angle for jump in cam.motion.jumps]])
    dense = cam.profile(np.concatenate([np.arange(0, 360, 0.002), breaks + 1e-9, breaks - 1e-9]))
    for name, values in [
        ("pressure_angle", dense.pressure_angle),
        ("shift_angle", dense.shift_angle),
        ("radius", np.hypot(dense.x, dense.y)),
    ]:
        assert -1e-11 < getattr(check, f"max_{name}").value - values.max() < 1e-6
        assert -1e-11 < values.min() - getattr(check, f"min_{name}").value < 1e-6
    assert check.min_convex_radius.value == pytest.approx(1 / dense.curvature.max(), rel=1e-6)
    if dense.curvature.min() < 0:
        assert check.min_concave_radius.value == pytest.approx(-1 / dense.curvature.min(), rel=1e-4)
    else:
        assert check.min_concave_radius is None


def test_sizes_from_an_independent_model():
    roller = cc.DiskCam(QUARTERS, cc.TranslatingRoller(10), 25.0189).check()
    flat = cc.DiskCam(QUARTERS, cc.TranslatingFlat(), 37.8526).check()
    assert roller.max_pressure_angle.value == pytest.approx(30, abs=1e-4)
    assert flat.min_convex_radius.value == pytest.approx(5, abs=1e-4)


def test_a_flat_followers_undercut_is_where_its_radius_of_curvature_is_negative():
    check = cc.DiskCam(QUARTERS, cc.TranslatingFlat(), 25).check()
    assert check.undercut
    assert not check.passed
    assert len(check.undercuts) == 2
    assert check.cusps == tuple(np.ravel(check.undercuts))
    at = QUARTERS.evaluate(check.cusps)
    np.testing.assert_allclose(25 + at.displacement + at.acceleration * np.degrees(1) ** 2, 0, atol=1e-9)


def test_the_faintest_undercut_is_found():
    limit = 25 - cc.DiskCam(QUARTERS, cc.TranslatingFlat(), 25).check().min_convex_radius.value
    assert cc.DiskCam(QUARTERS, cc.TranslatingFlat(), limit - 1e-7).check().undercut
    assert cc.DiskCam(QUARTERS, cc.TranslatingFlat(), limit + 1e-7).check().passed


@pytest.mark.filterwarnings("ignore::camcore.CamWarning")
@pytest.mark.parametrize("seed", range(30))
def test_undercut_means_that_the_roller_enters_the_outline(seed):
    rng = np.random.default_rng(seed)
    rise, dwell, fall = rng.uniform((20, 1, 20), (70, 30, 70))
    cycle = motion(rng.uniform(5, 40), spans=(rise, dwell, fall, 360 - rise - dwell - fall))
    cam = cc.DiskCam(cycle, cc.TranslatingRoller(rng.uniform(2, 20), rng.uniform(-5, 5)), rng.uniform(10, 40))
    angles = np.arange(0, 360, 0.25)
    points = geometry.in_machine(cam, geometry.outline(cam, angles), angles[:, None])
    deepest = geometry.clearance(cam.follower, geometry.nominal_position(cam, angles)[:, None], points).min()
    assert cam.check().undercut == (deepest < -1e-9)


def test_a_jump_in_velocity_is_a_cusp():
    roller = cc.DiskCam(motion(law="constant_velocity"), cc.TranslatingRoller(5), 40).check()
    knife = cc.DiskCam(motion(law="constant_velocity"), cc.TranslatingRoller(0), 40).check()
    assert roller.cusps == knife.cusps == (0, 120, 160, 280)
    assert roller.undercuts == ((120, 120), (160, 160))
    assert not knife.undercut


def test_an_undercut_cam_warns_and_the_exact_solvers_refuse_it():
    cam = cc.DiskCam(QUARTERS, cc.TranslatingFlat(), 25)
    for estimate in (cam.profile, lambda: cc.analyze(cam, {"profile": 0.1})):
        with pytest.warns(cc.CamWarning, match="undercut") as caught:
            estimate()
        assert caught[0].filename == __file__
    for solve in (
        lambda: cc.simulate(cam, {"profile": 0.1}),
        lambda: cc.monte_carlo(cam, {"profile": 0.1}),
        lambda: cc.compare_profiles(cam, cam),
        lambda: cam.intersect((0, 0), (1, 0)),
    ):
        with pytest.raises(cc.DesignError, match="undercut from"):
            solve()
