import numpy as np
import pytest

import camcore as cc
from tests.designs import motion, random_cam, random_pair
from tests.geometry import in_machine
from tests.manufacture.test_plate import circle

STEEL = 210_000 / (2 * (1 - 0.3**2))


def test_an_eccentric_circle_in_closed_form():
    found = cc.loads(circle(30, 8), 600, mass=2, spring_rate=3, preload=50, damping=0.01, load=20, width=10)
    turn, spin = np.radians(found.angle), 20 * np.pi
    force = 70 + 3 * 8 * (1 - np.cos(turn)) + 0.01 * 8 * spin * np.sin(turn) + 2e-3 * 8 * spin**2 * np.cos(turn)
    np.testing.assert_allclose(found.contact_force, force, rtol=1e-12)
    np.testing.assert_allclose(found.torque, force * 8 * np.sin(turn), atol=1e-9)
    np.testing.assert_allclose(found.contact_stress, np.sqrt(force * STEEL / (np.pi * 10 * 30)), rtol=1e-12)
    swing = np.hypot(2e-3 * 8 * spin**2 - 24, 0.08 * spin)
    assert (found.min_force.value, found.max_force.value) == pytest.approx((94 - swing, 94 + swing))


def test_the_speed_of_separation_in_closed_form():
    found = cc.loads(circle(30, 8), 2000, mass=2, spring_rate=3, preload=50)
    assert found.separation_rpm == pytest.approx(np.sqrt((50 + 48) / (2e-3 * 8)) * 30 / np.pi)
    assert found.separates
    assert cc.loads(circle(), 2000, mass=0, preload=1).separation_rpm == np.inf
    assert cc.loads(circle(), 1, mass=1).separation_rpm == 0


def sprung(seed):
    body = {"mass": 0.5} if seed % 4 < 2 else {"inertia": 2000}
    return body | {"spring_rate": 4, "preload": 300, "damping": 0.05}


@pytest.mark.parametrize("seed", range(8))
def test_the_force_balances_the_follower_and_the_cam(seed):
    """From the contact's point and normal, where `loads` works from rates."""
    cam = random_cam(seed)
    found = cc.loads(cam, 200, **sprung(seed), load=[(0, 0), (100, 80), (200, 0)], width=8, points=720)
    profile, moving = cam.profile(found.angle), cam.motion.evaluate(found.angle, rpm=200)
    point = in_machine(cam, profile.x + 1j * profile.y, found.angle)
    force = found.contact_force * in_machine(cam, profile.normal_x + 1j * profile.normal_y, found.angle)
    resisting = (
        300 + 4 * moving.displacement + 0.05 * moving.velocity + np.interp(found.angle, [0, 100, 200], [0, 80, 0])
    )
    if seed % 4 < 2:
        np.testing.assert_allclose(force.real, resisting + 0.5e-3 * moving.acceleration, atol=1e-8)
    else:
        moment = -((point - cam.follower.pivot_distance).conj() * force).imag
        np.testing.assert_allclose(moment, resisting + 2 * np.radians(moving.acceleration), atol=1e-8)
    np.testing.assert_allclose(
        found.torque, (point.conj() * force).imag * (-1 if cam.rotation == "cw" else 1), atol=1e-7
    )
    curvature = profile.curvature + 1 / getattr(cam.follower, "roller_radius", np.inf)
    pressure = np.sqrt(np.maximum(found.contact_force, 0) * STEEL * curvature / (8 * np.pi))
    np.testing.assert_allclose(found.contact_stress, pressure, rtol=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_the_work_of_a_cycle_goes_into_the_damper(seed):
    cam = random_cam(seed)
    found = cc.loads(cam, 200, **sprung(seed), points=72_000)
    power = 0.05 * cam.motion.evaluate(found.angle, rpm=200).velocity ** 2 * (1 if seed % 4 < 2 else np.pi / 180)
    assert found.torque.mean() * 200 * np.pi / 30 == pytest.approx(power.mean(), rel=1e-3)
    at_the_edge = cc.loads(cam, found.separation_rpm, **sprung(seed))
    assert at_the_edge.min_force.value == pytest.approx(0, abs=1e-7 * at_the_edge.max_force.value)


@pytest.mark.parametrize("seed", range(4))
def test_a_pair_hands_the_load_to_its_second_cam(seed):
    pair = random_pair(seed)
    found = cc.loads(pair, 500, **({"mass": 2} if seed < 2 else {"inertia": 5000}), points=720)
    assert not found.separates
    for cam, carries in ((pair.a, found.contact_force > 0), (pair.b, found.contact_force < 0)):
        profile = cam.profile(found.angle[carries])
        lever = profile.y * profile.normal_x - profile.x * profile.normal_y  # Clockwise.
        assert carries.any()
        np.testing.assert_allclose(found.torque[carries], np.abs(found.contact_force[carries]) * lever, atol=1e-7)


@pytest.mark.parametrize("load", [10_000, -10_000])
def test_a_speed_reducer_divides_the_torque(load):
    reducer = cc.example("speed_reducer").mechanism
    found = cc.loads(reducer, 1500, load=load)
    np.testing.assert_allclose(found.torque, load / 5)
    lever = reducer.roller_circle_radius * np.cos(np.radians(reducer.max_pressure_angle))
    assert found.max_force.value == pytest.approx(10_000 / lever, rel=1e-7)


def test_a_load_for_one_angle_at_a_time_and_a_narrow_peak():
    found = cc.loads(circle(), 100, mass=0, load=lambda angle: 200 if angle < 100 else 0, angles=[50, 150])
    assert found.contact_force == pytest.approx([200, 0])
    spike = [(50, 0), (50.025, 2000), (50.05, 0)]
    assert cc.loads(circle(), 100, mass=0, load=spike).max_force == pytest.approx((2000, 50.025))


def test_inches_give_the_same_physics():
    metric = cc.loads(circle(25.4, 5.08), 900, mass=0.45359237, preload=44.482216, width=12.7)
    inch = cc.loads(circle(1, 0.2), 900, mass=1, preload=10, width=0.5, units="inch")
    assert inch.separation_rpm == pytest.approx(metric.separation_rpm)
    assert inch.max_stress.value * 6.894757e-3 == pytest.approx(metric.max_stress.value, rel=1e-4)


@pytest.mark.parametrize(
    ("cam", "keys", "message"),
    [
        (circle(), {}, "mass is missing"),
        (circle(), {"inertia": 1}, "give its mass"),
        (random_cam(2), {"mass": 1}, "give its inertia"),
        (circle(), {"mass": 1, "load": [(90, 1), (10, 2)]}, "must rise"),
        (circle(), {"mass": 1, "load": lambda angle: np.nan}, "finite"),
        (circle(), {"mass": 1, "width": 1, "poisson": 0.7}, "poisson"),
        (cc.DiskCam(motion(), cc.TranslatingRoller(0), 50), {"mass": 1, "width": 1}, "knife edge"),
        (cc.DiskCam(motion(law="constant_velocity"), cc.TranslatingRoller(0), 50), {"mass": 1}, "infinite force"),
        (cc.example("barrel").mechanism, {"mass": 1}, "not BarrelCam"),
    ],
)
def test_what_is_refused(cam, keys, message):
    with pytest.raises(cc.DesignError, match=message):
        cc.loads(cam, 100, **keys)
