import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import random_pair

PAIR = cc.example("conjugate").mechanism
GAUGE = cc.Gauge(PAIR)
FIXTURE = {"arm_length_a": -0.016, "arm_length_b": -0.068, "roller_radius_a": -0.011}
TURN = np.arange(360.0)


def own_error(angle):
    return 0.05 + 0.1 * np.sin(np.radians(2 * angle + 20)) + 0.01 * np.cos(np.radians(9 * angle))


def master_error(angle):
    return 0.02 * np.cos(np.radians(3 * angle))


def readings(gauge, deviations, angles=TURN):
    return cc.Readings(angles, cc.simulate(gauge, deviations, angles=angles, output="reading").error)


@pytest.mark.parametrize("kind", ["subtending_angle", "center_distance"])
def test_pairs_within_tolerance_stay_within_the_limits(kind):
    gauge, rng = cc.Gauge(PAIR, kind), np.random.default_rng(0)
    zones = {"profile_a": (-0.01, 0.03), "profile_b": 0.022}
    for a, b, order in zip(rng.uniform(0, 360, 4), rng.uniform(0, 360, 4), (1, 2, 3, 7), strict=True):
        parts = {
            "profile_a": lambda at, a=a, k=order: 0.01 + 0.0199 * np.cos(np.radians(k * at + a)),
            "profile_b": lambda at, b=b, k=order: 0.0219 * np.cos(np.radians(k * at + b)),
        }
        assert cc.inspect_gauge(gauge, readings(gauge, FIXTURE | parts), zones, fixture=FIXTURE).passed
    for a, b in ((0.0301, 0.022), (-0.01, -0.0221)):
        found = cc.inspect_gauge(
            gauge, readings(gauge, FIXTURE | {"profile_a": a, "profile_b": b}), zones, fixture=FIXTURE
        )
        assert (found.passed, found.out_of_limits) == (False, ((0, 360),))


def test_errors_that_cancel_pass():
    assert cc.inspect_gauge(GAUGE, readings(GAUGE, {"profile_a": 0.1, "profile_b": -0.1}), 0.022).passed


def test_the_bands_need_no_zero():
    limits = cc.gauge_limits(GAUGE, 0.022, fixture=FIXTURE)
    assert limits.narrowest_band == pytest.approx((limits.upper - limits.lower).min(), abs=1e-8)
    assert limits.common_band == pytest.approx(limits.upper.min() - limits.lower.max(), abs=1e-7)
    spread = (limits.narrowest_band + limits.common_band) / 2
    table = np.column_stack([TURN, 5 + spread / 2 * np.cos(np.radians(TURN))])
    found = cc.inspect_gauge(GAUGE, table, 0.022, fixture=FIXTURE, criterion="narrowest_band")
    assert found.passed
    assert found.criteria == {"limits": False, "narrowest_band": True, "common_band": False}


@pytest.mark.parametrize("step", [1, 1.003, -0.997])
def test_turns_are_averaged(step):
    angle = np.arange(9 * 360) * step
    truth = 0.02 * np.sin(np.radians(angle))
    found = cc.inspect_gauge(
        GAUGE, cc.Readings(angle, truth + np.random.default_rng(0).normal(0, 0.003, angle.size)), 1
    )
    assert found.turns == 9
    assert found.repeatability == pytest.approx(0.003, rel=0.05)
    assert np.std(found.reading - 0.02 * np.sin(np.radians(found.angle))) == pytest.approx(0.001, rel=0.15)


def test_a_dial_reads_travel_unless_the_unit_is_an_angle():
    gauge, travel = cc.Gauge(PAIR, dial_arm=76), np.full(360, 76 * np.tan(np.radians(0.03)))
    for table in (cc.Readings(TURN, travel), cc.Readings(TURN, np.full(360, 0.03), "angle")):
        assert cc.inspect_gauge(gauge, table, 0.022).reading == pytest.approx(0.03)
    with pytest.raises(cc.CamError, match="dial_arm"):
        cc.inspect_gauge(GAUGE, cc.Readings(TURN, travel, "length"), 0.022)


@pytest.mark.parametrize("cam", ["a", "b"])
@pytest.mark.parametrize(
    ("seed", "kind"), [(0, None), (5, None), (2, None), (7, None), (6, "center_distance"), (3, "center_distance")]
)
def test_a_master_cam_gives_the_other_by_round_trip(seed, kind, cam):
    gauge = cc.Gauge(random_pair(seed), kind)
    fixture = {gauge.parameters[2]: 0.02, "phase_b": 0.01}
    truth = {"profile_a": master_error, "profile_b": master_error} | {f"profile_{cam}": own_error}
    table = readings(gauge, fixture | truth)
    exact, first_order = (
        np.abs(
            cc.estimate_profile(gauge, table, cam=cam, master=master_error, fixture=fixture, method=method).radial_error
            - own_error(TURN)
        ).max()
        for method in ("exact", "shift_angle")
    )
    assert exact < 2e-5
    assert 3 * exact < first_order < 2e-3


def test_the_first_order_estimate_is_the_weighted_difference():
    """Chang 2007, eq. 7.7."""
    table = readings(GAUGE, {"profile_a": own_error, "profile_b": 0.02})
    a, b = (cam.profile(TURN) for cam in (PAIR.a, PAIR.b))
    gain_a, gain_b = (np.cos(np.radians(p.shift_angle)) / (66 * np.cos(np.radians(p.pressure_angle))) for p in (a, b))
    found = cc.estimate_profile(GAUGE, table, master=0.02, method="shift_angle")
    np.testing.assert_allclose(found.radial_error, (np.radians(table.value) - gain_b * 0.02) / gain_a, atol=1e-12)


def test_a_measured_master_noisy_readings_and_part_of_a_turn():
    angles = np.arange(200, 420, 0.5)
    table = readings(GAUGE, {"profile_a": own_error, "profile_b": master_error}, angles)
    noisy = cc.Readings(angles, table.value + np.random.default_rng(0).normal(0, 0.001, angles.size))
    inspected = cc.inspect_profile(PAIR.b, geometry.probed(PAIR.b, master_error, TURN))
    for master in (inspected, cc.Readings(TURN, master_error(TURN))):
        found = cc.estimate_profile(GAUGE, table, master=master)
        assert np.abs(found.radial_error - own_error(found.angle)).max() < 1e-4
    found = cc.estimate_profile(GAUGE, noisy, master=inspected)
    assert np.std(found.radial_error - own_error(found.angle)) == pytest.approx(66 * np.radians(0.001), rel=0.15)
    with pytest.raises(cc.MeasurementError, match="must be cam a"):
        cc.estimate_profile(GAUGE, table, cam="b", master=inspected)


def test_two_gauges_cannot_give_both_cams():
    both = GAUGE, cc.Gauge(PAIR, "center_distance")
    one, other = (cc.sensitivities(gauge, output="reading").absolute for gauge in both)
    np.testing.assert_allclose(one["profile_a"] * other["profile_b"], one["profile_b"] * other["profile_a"], rtol=1e-12)
    tables = [readings(gauge, {"profile_a": 0.01}) for gauge in both]
    for arguments, options in (((both, tables), {"master": 0}), ((GAUGE, tables[0]), {})):
        with pytest.raises(cc.MeasurementError, match="singular"):
            cc.estimate_profile(*arguments, **options)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (np.zeros((5, 3)), {}, "rows of angle and value"),
        ([[0, 0], [1, np.nan], [2, 0]], {}, r"value\[1\] is nan"),
        (np.column_stack([TURN[:90], TURN[:90] * 0]), {"criterion": "common_band"}, "needs a whole turn"),
        (np.column_stack([np.tile(TURN, 2), np.repeat([0.06, -0.06], 360)]), {}, "turns disagree"),
        ([[0, 0]], {"fixture": {"subtending_angle": 1}}, "what this gauge measures"),
        ([[0, 0]], {"fixture": {"arm_lenght_a": 1}}, "arm_length_a"),
        ([[0, 0]], {"tolerance": {"profile_a": 1}}, "tolerance of profile_b"),
    ],
)
def test_bad_readings(table, options, message):
    with pytest.raises(cc.CamError, match=message):
        cc.inspect_gauge(GAUGE, table, **{"tolerance": 0.022} | options)
