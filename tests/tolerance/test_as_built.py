import math

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import EXAMPLES, joints, lobes, motion, random_cam

CAM = cc.example("translating_roller").mechanism


def assert_matches_search(cam, deviations, angles, steps=7200, accuracy=1e-9):
    expected = geometry.as_built_error(cam, deviations, angles, steps)
    np.testing.assert_allclose(cc.simulate(cam, deviations, angles=angles).error, expected, atol=accuracy, rtol=0)


@pytest.mark.parametrize("size", [0.02, 0.5])
@pytest.mark.parametrize("seed", range(24))
def test_against_a_search_of_the_outline_also_across_joints(seed, size):
    cam, rng = random_cam(seed), np.random.default_rng(seed)
    deviations = {name: size * rng.choice([-1, 1]) for name in cam.parameters}
    near_joints = np.add.outer(joints(cam), size * np.array([-1, -0.2, 0, 0.2, 1])).ravel()
    assert_matches_search(cam, deviations, np.concatenate([rng.uniform(-360, 720, 10), near_joints]))


@pytest.mark.parametrize("name", EXAMPLES)
def test_gross_deviations(name):
    cam = cc.example(name).mechanism
    assert_matches_search(cam, dict.fromkeys(cam.parameters, 6.0), np.arange(0.0, 360, 17))


def test_an_oversize_roller_bridges_a_hollow():
    cam = cc.DiskCam(motion(20, spans=(50, 60, 170, 80)), cc.TranslatingRoller(4), 30)
    hollow = cam.check().min_concave_radius
    assert_matches_search(cam, {"roller_radius": 2 * hollow.value}, hollow.angle + np.arange(-20.0, 20))


@pytest.mark.parametrize("seed", range(8))
def test_a_profile_error_that_varies(seed):
    cam = random_cam(seed)
    deviations = {"profile": lobes, cam.parameters[1]: 0.1}
    assert_matches_search(cam, deviations, np.concatenate([np.arange(1.0, 360, 29), joints(cam)]))


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize(
    "error",
    [
        lambda angle: 0.02 * np.sin(np.radians(150 * angle)),
        lambda angle: np.interp(angle, [0, 31.3, 32, 33.1, 360], [0, 0, 0.05, 0, 0]),
        lambda angle: np.where((angle > 30.1) & (angle < 33.3), -0.03, 0.01),
    ],
    ids=["chatter", "burr", "step"],
)
def test_errors_that_the_follower_bridges(name, error):
    angles = np.arange(26.0, 38, 0.7)
    assert_matches_search(cc.example(name).mechanism, {"profile": error}, angles, steps=36_000, accuracy=2e-9)


def test_a_function_of_one_angle_at_a_time():
    one_by_one = cc.simulate(CAM, {"profile": lambda angle: 0.12 + 0.08 * math.sin(math.radians(3 * angle))})
    np.testing.assert_allclose(one_by_one.error, cc.simulate(CAM, {"profile": lobes}).error, atol=1e-11, rtol=0)
    constant = cc.simulate(CAM, {"profile": lambda angle: 0.1})
    np.testing.assert_allclose(constant.error, cc.simulate(CAM, {"profile": 0.1}).error, atol=1e-11, rtol=0)


def test_a_function_in_single_precision():
    single = cc.simulate(CAM, {"profile": lambda angle: lobes(angle).astype(np.float32)})
    np.testing.assert_allclose(single.error, cc.simulate(CAM, {"profile": lobes}).error, atol=5e-7, rtol=0)


@pytest.mark.parametrize("law", ["cycloidal", "constant_velocity"])
def test_a_centred_knife_edge_shows_the_radial_error_itself(law):
    cam = cc.DiskCam(motion(law=law), cc.TranslatingRoller(0), 40)
    np.testing.assert_allclose(cc.simulate(cam, {"profile": 0.3}).error, 0.3, atol=1e-11, rtol=0)
    found = cc.simulate(cam, {"profile": lobes})
    np.testing.assert_allclose(found.error, lobes(found.angle), atol=1e-10, rtol=0)


def test_a_worn_knife_edge_bridges_corners():
    cam = cc.DiskCam(motion(law="constant_velocity"), cc.TranslatingRoller(0), 40)
    angles = np.add.outer(joints(cam), [-0.5, -0.05, 0, 0.05, 0.5]).ravel()
    assert_matches_search(cam, {"roller_radius": 0.5, "offset": 0.1}, angles)


@pytest.mark.parametrize("seed", range(8))
def test_no_deviation_is_no_error(seed):
    assert np.abs(cc.simulate(random_cam(seed), {}, points=100_000).error).max() < 1e-12


@pytest.mark.parametrize(
    ("deviations", "message"),
    [
        ({"ofset": 0.1}, "unknown parameter 'ofset'. Did you mean 'offset'"),
        ({"base_radius": 0.1}, "is called 'profile'"),
        ({"offset": np.nan}, "deviation of offset is nan"),
        ({"offset": 45}, "cannot be assembled at cam angle"),
        ({"roller_radius": -11}, "cannot be assembled"),
        ({"profile": -41}, "cannot be assembled"),
        ({"profile": lambda angle: lobes(angle) - 45}, "cannot be assembled"),
        ({"offset": lobes}, "only that of the profile can"),
        ({"profile": lambda angle: np.where(angle > 90, np.nan, 0)}, "is nan at cam angle 90"),
        ({"profile": lambda angle: np.zeros(3)}, "one value per angle"),
        ({"profile": lambda angle: np.random.default_rng(0).normal(size=angle.shape)}, "too rough"),
        ([0.1], "must map parameter names"),
    ],
)
def test_bad_deviations(deviations, message):
    with pytest.raises(cc.CamError, match=message):
        cc.simulate(CAM, deviations)


@pytest.mark.parametrize("deviations", [{}, {"profile": 0.02}, {"arm_length": 0.02, "eccentricity_y": -0.03}])
def test_a_long_list_of_angles_gives_the_numbers_of_a_short_one(deviations):
    cam = cc.example("oscillating_roller").mechanism
    long = cc.simulate(cam, deviations, points=72_000)
    assert long.error[::200] == pytest.approx(cc.simulate(cam, deviations, points=360).error, abs=1e-13)
