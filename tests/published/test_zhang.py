"""The feed drive of Zhang et al. 2022."""

import dataclasses
import pickle

import numpy as np
import pytest
from scipy.optimize import brentq

import camcore as cc
from tests import geometry

DRIVE = cc.example("feed_drive").mechanism
ANGLES = np.arange(5.0, 360, 10)
HALF_WAY = brentq(lambda angle: DRIVE.motion.evaluate(angle).displacement[0] - 15, 40, 150)


def link(drive, swing, turn, **off):
    """Eq. 29."""
    size = {name: value + off.get(name, 0) for name, value in vars(drive).items() if isinstance(value, float)}
    rocker = size["rocker_length"] * np.exp(1j * np.radians(size["rocker_angle"] + swing))
    crank = size["crank_length"] * np.exp(1j * np.radians(size["crank_angle"] + turn))
    x, y = size["pivot_x"] - size["crank_offset"] - rocker.real, size["pivot_y"] + crank.imag - rocker.imag
    return np.sqrt(x**2 + y**2 + (size["pivot_z"] + crank.real) ** 2)


def test_the_feed_law():
    """Eqs. 4 to 12."""
    fast, slow = 2 * 5 / 42.5 * 110, 2 * 7.5 / 42.5 * 110
    angle = np.linspace(0, 110, 441)
    expected = np.select(
        [angle < fast, angle > 110 - slow],
        [
            5 * (angle / fast - np.sin(np.pi * angle / fast) / np.pi),
            30 - 7.5 * ((110 - angle) / slow - np.sin(np.pi * (110 - angle) / slow) / np.pi),
        ],
        5 + 17.5 * (angle - fast) / (110 - fast - slow),
    )
    motion = cc.Motion([cc.Feed(30, 110, 5, 7.5), cc.Retract(30, 110, 5, 7.5), cc.Dwell(140)])
    np.testing.assert_allclose(
        motion.evaluate([angle, angle + 110]).displacement, [expected, 30 - expected], atol=1e-12
    )
    assert {jump.quantity for jump in motion.jumps} == {"jerk"}
    with pytest.raises(cc.DesignError, match="add up to 31"):
        cc.Feed(30, 110, 20, 11)


def test_the_working_example():
    assert round(DRIVE.link_length, 3) == 947.357
    assert DRIVE.evaluate([HALF_WAY, 180]).crank.round(4).tolist() == [22.0087, 54.2374]
    checks = [cam.check() for cam in DRIVE.cams.values()]
    assert [round(max(c.max_pressure_angle.value, -c.min_pressure_angle.value), 1) for c in checks] == [31.9, 40.4]
    assert pickle.loads(pickle.dumps(DRIVE)) == DRIVE


def test_table_1_is_refused():
    with pytest.raises(cc.DesignError, match=r"base_radius . roller_radius = 70, but pivot_distance - arm_length = 80"):
        dataclasses.replace(DRIVE, base_radius=50)


@pytest.mark.parametrize(("fitted", "expected"), [(True, [1.0306, -1.2453]), (False, [2.1521, -1.9664])])
def test_relative_sensitivities(fitted, expected):
    drive = dataclasses.replace(DRIVE, fitted_link=fitted)
    found = cc.sensitivities(drive, angles=HALF_WAY, output="crank").relative
    assert [round(found[name][0], 4) for name in ("rocker_length", "crank_length")] == expected
    with pytest.raises(cc.CamError, match="no logarithm"):
        _ = cc.sensitivities(drive, angles=350, output="crank").relative


@pytest.mark.parametrize("fitted", [True, False])
def test_as_built_drives_close_their_loop(fitted):
    drive = dataclasses.replace(DRIVE, fitted_link=fitted)
    off = dict(zip(drive.parameters, np.random.default_rng(0).uniform(-0.2, 0.2, 99).tolist(), strict=False))
    nominal = drive.evaluate(ANGLES[::6])
    swing = nominal.rocker + [geometry.pair_errors(drive.pair, off, angle)[0] for angle in nominal.angle]
    turn = (
        nominal.crank + cc.simulate(drive, off, angles=nominal.angle, output="crank").error - off.get("crank_angle", 0)
    )
    length = link(drive, 0, 0, **off) if fitted else drive.link_length + off["link_length"]
    np.testing.assert_allclose(link(drive, swing, turn, **off), length, atol=1e-8, rtol=0)
    for name, row in cc.sensitivities(drive, angles=ANGLES, output="crank").absolute.items():
        up, down = (cc.simulate(drive, {name: x}, angles=ANGLES, output="crank").error for x in (1e-3, -1e-3))
        np.testing.assert_allclose(row, (up - down) / 2e-3, atol=1e-5, rtol=1e-5, err_msg=name)


@pytest.mark.parametrize("order", [1, 2])
def test_rates_and_their_sensitivities(order):
    here, after, before = (
        cc.sensitivities(DRIVE, angles=ANGLES + 0.5 + shift, output="crank", derivative=k).to_dict()
        for shift, k in ((0, order), (1e-4, order - 1), (-1e-4, order - 1))
    )
    for column in list(here)[1:]:
        np.testing.assert_allclose(here[column], (after[column] - before[column]) / 2e-4, atol=1e-8, rtol=1e-5)
    moving = DRIVE.evaluate(ANGLES + 0.5, rpm=10)
    np.testing.assert_allclose(
        (moving.velocity, moving.acceleration)[order - 1], here["nominal"] * 60**order, atol=1e-9
    )


@pytest.mark.filterwarnings("ignore:the cam is undercut")  # As those for a constant feed can be.
@pytest.mark.parametrize("seed", range(40))
def test_random_linkages_stay_on_their_branch_or_name_their_dead_point(seed):
    names = ("rocker_length", "rocker_angle", "crank_length", "crank_angle", "pivot_x", "pivot_y", "pivot_z")
    sizes = np.random.default_rng(seed).uniform(
        (50, -180, 60, -180, -300, -600, -200), (250, 180, 200, 180, 300, 600, 200)
    )
    changes = dict(zip(names, sizes.tolist(), strict=True))
    drawn = type("Drawn", (), {})()
    vars(drawn).update(vars(DRIVE), **changes)
    lengths = link(drawn, np.linspace(0, 30, 301)[:, None], np.arange(0, 360, 0.1))
    if not ((lengths.min(axis=1) < link(drawn, 0, 0)) & (link(drawn, 0, 0) < lengths.max(axis=1)))[1:].all():
        with pytest.raises(cc.DesignError, match="dead point"):
            dataclasses.replace(DRIVE, **changes)
        return
    drive = dataclasses.replace(DRIVE, **changes)
    moving = drive.evaluate(points=7200)
    np.testing.assert_allclose(link(drive, moving.rocker, moving.crank), drive.link_length, rtol=1e-12)
    assert np.abs(np.diff(moving.crank)).max() < 1
    assert drive.check().passed == (np.ptp(np.sign(moving.velocity[900:2900])) == 0)
    if drive.check().passed:
        assert abs(drive.with_constant_feed().evaluate(180).crank[0] - moving.crank[3600]) < 1e-9


def test_dead_points_beyond_the_stroke():
    check = DRIVE.check()
    assert check.dead_points[0] < 0 < 30 < check.dead_points[1]
    for swing in check.dead_points:
        lengths = link(DRIVE, swing, np.arange(0, 360, 0.001))
        assert min(abs(lengths.min() - DRIVE.link_length), abs(lengths.max() - DRIVE.link_length)) < 1e-6
    moving = DRIVE.evaluate(points=720)
    along = link(DRIVE, moving.rocker, moving.crank + 1e-4) - link(DRIVE, moving.rocker, moving.crank - 1e-4)
    least = np.degrees(np.arcsin(np.abs(along).min() / (150 * np.radians(2e-4))))
    assert check.min_transmission_angle.value == pytest.approx(least, abs=1e-4)


def test_cams_for_a_constant_feed():
    even = DRIVE.with_constant_feed()
    working = np.linspace(75, 95, 50)
    assert np.ptp(DRIVE.evaluate(working).velocity) > 0.05
    assert np.ptp(even.evaluate(working).velocity) < 1e-9
    moving, wanted = even.evaluate(), even.motion.evaluate()
    np.testing.assert_allclose(link(even, moving.rocker, wanted.displacement), DRIVE.link_length, atol=1e-9, rtol=0)
    np.testing.assert_allclose(moving.acceleration, wanted.acceleration, atol=1e-8)
    assert even.pair.motion.stroke == pytest.approx(30)
    assert all(cam.check().passed for cam in even.cams.values())
