import dataclasses
import pickle

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import joints, motion, random_cam


@pytest.mark.parametrize("seed", range(48))
def test_the_follower_touches_the_outline_and_never_enters_it(seed):
    cam = random_cam(seed)
    angles = np.concatenate([np.random.default_rng(seed).uniform(-360, 720, 40), joints(cam)])
    position = geometry.nominal_position(cam, angles)
    touching = geometry.in_machine(cam, geometry.outline(cam, angles), angles)
    assert np.abs(geometry.clearance(cam.follower, position, touching)).max() < 1e-9

    steps = np.geomspace(1e-5, 1, 50)
    everywhere = angles[:, None] + np.concatenate([steps, -steps, np.arange(0, 360, 0.25)])
    others = geometry.in_machine(cam, geometry.outline(cam, everywhere), angles[:, None])
    assert geometry.clearance(cam.follower, position[:, None], others).min() > -1e-9


@pytest.mark.parametrize("seed", range(16))
def test_normal_curvature_and_angles_follow_from_the_points(seed):
    cam = random_cam(seed)
    sense = 1 if cam.rotation == "cw" else -1
    angles, step = np.random.default_rng(seed).uniform(0, 360, 50), 0.005
    before, here, after = (geometry.outline(cam, angles + shift) for shift in (-step, 0, step))
    slope, bend = (after - before) / (2 * step), (after - 2 * here + before) / step**2
    normal = -1j * sense * slope / np.abs(slope)

    profile = cam.profile(angles)
    np.testing.assert_allclose(profile.normal_x + 1j * profile.normal_y, normal, atol=1e-6)
    np.testing.assert_allclose(profile.curvature, sense * (bend / slope).imag / np.abs(slope), atol=1e-6, rtol=1e-4)
    np.testing.assert_allclose(profile.shift_angle, sense * np.angle(here / normal, deg=True), atol=1e-4)

    roller = getattr(cam.follower, "roller_radius", 0)
    driven = geometry.in_machine(cam, here + roller * normal, angles)
    heading = -1j * (driven - cam.follower.pivot_distance) if "pivot_distance" in cam.parameters else 1
    lean = np.angle(heading / geometry.in_machine(cam, normal, angles), deg=True)
    np.testing.assert_allclose(profile.pressure_angle, sense * lean if roller else -lean, atol=1e-4)

    pitch = cam.pitch_curve(angles)
    expected = here + roller * normal if roller else normal * (here / normal).real
    np.testing.assert_allclose(pitch.x + 1j * pitch.y, expected, atol=1e-4)


def test_a_harmonic_flat_follower_has_an_eccentric_circle():
    cycle = cc.Motion([cc.Rise(6, 180, "harmonic"), cc.Fall(6, 180, "harmonic")])
    profile = cc.DiskCam(cycle, cc.TranslatingFlat(), 17).profile()
    np.testing.assert_allclose(np.hypot(profile.x + 3, profile.y), 20, atol=1e-13, rtol=0)
    np.testing.assert_allclose(profile.curvature, 1 / 20, atol=1e-15, rtol=0)


def test_the_other_rotation_mirrors_a_mirrored_follower():
    clockwise = cc.DiskCam(motion(), cc.TranslatingRoller(10, 12), 40).profile()
    other = cc.DiskCam(motion(), cc.TranslatingRoller(10, -12), 40, "ccw").profile()
    for name, column in clockwise.to_dict().items():
        np.testing.assert_allclose(getattr(other, name), -column if name.endswith("y") else column, atol=1e-12)


def test_a_knife_edge_traces_its_pitch_curve():
    cam = cc.DiskCam(motion(law="constant_velocity"), cc.TranslatingRoller(0), 40)
    profile = cam.profile([30, 60, 140])
    assert np.hypot(profile.x, profile.y) == pytest.approx([46.25, 52.5, 65])
    assert cam.pitch_curve([30, 60, 140]).x == pytest.approx(profile.x)


def test_an_arm_that_turns_as_fast_as_the_cam():
    """The instant centre is at infinity there."""
    cam = cc.DiskCam(motion(30, spans=(60, 60, 160, 80)), cc.OscillatingRoller(100, 60, 5), 70)
    assert cam.motion.evaluate(30).velocity == pytest.approx(1)
    angles = np.linspace(29.9, 30.1, 5)
    touching = geometry.in_machine(
        cam, geometry.outline(cam, angles[:, None] + np.linspace(-5, 5, 101)), angles[:, None]
    )
    gaps = geometry.clearance(cam.follower, geometry.nominal_position(cam, angles)[:, None], touching)
    np.testing.assert_allclose(gaps.min(axis=1), 0, atol=1e-9)


def test_cams_are_immutable_values():
    cam = random_cam(2)
    copy = pickle.loads(pickle.dumps(cam))
    assert copy == cam
    np.testing.assert_array_equal(copy.profile().x, cam.profile().x)
    assert dataclasses.replace(cam, base_radius=cam.base_radius + 1).check().min_radius.value > cam.base_radius
    with pytest.raises(dataclasses.FrozenInstanceError):
        cam.base_radius = 1
    assert cam.parameters == (
        "profile",
        "pivot_distance",
        "arm_length",
        "roller_radius",
        "phase",
        "eccentricity_x",
        "eccentricity_y",
    )
    assert cam.outputs == ("follower",)


@pytest.mark.parametrize(
    ("follower", "base_radius", "message"),
    [
        (cc.OscillatingRoller(130, 50, 10), 60, "cannot reach the base circle.*Raise base_radius above 70"),
        (cc.OscillatingRoller(40, 30, 10), 70, "cannot clear the base circle"),
        (cc.OscillatingRoller(50, 40, 10), 79, "cannot swing 25°"),
        (cc.OscillatingRoller(80, -52, 8), 40, "arm_length is -52"),
        (cc.TranslatingRoller(10, 50), 40, "cannot reach the base circle"),
        (cc.TranslatingRoller(-1), 40, "roller_radius is -1"),
        (cc.TranslatingFlat(90), 40, "face_angle is 90"),
        (cc.OscillatingFlat(30), 40, "cannot touch the base circle"),
        (cc.OscillatingFlat(42), 40, "cannot swing 25°"),
        (cc.TranslatingFlat(), 0, "base_radius is 0"),
        (cc.TranslatingFlat(), np.inf, "base_radius is inf"),
        ("roller", 40, "follower must be one of TranslatingRoller"),
    ],
)
def test_impossible_geometry(follower, base_radius, message):
    with pytest.raises(cc.DesignError, match=message):
        cc.DiskCam(motion(), follower, base_radius)


def test_a_face_that_outruns_the_cam():
    with pytest.raises(cc.DesignError, match="times as fast as the cam"):
        cc.DiskCam(motion(25, spans=(40, 120, 120, 80)), cc.OscillatingFlat(100), 40)


def test_bad_names_and_numbers():
    with pytest.raises(cc.DesignError, match="unknown rotation 'clockwise'"):
        cc.DiskCam(motion(), cc.TranslatingFlat(), 40, "clockwise")
    with pytest.raises(cc.DesignError, match="offset is nan"):
        cc.TranslatingRoller(10, np.nan)
