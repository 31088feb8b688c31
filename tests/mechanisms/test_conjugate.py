import dataclasses
import pickle

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

import camcore as cc
from tests import geometry
from tests.designs import lobes, motion, random_pair

PAIR = cc.example("conjugate").mechanism
ANGLES = np.array([7.0, 61, 133, 204, 290])


def deviations(mechanism, seed, size):
    values = np.random.default_rng(seed).uniform(-size, size, len(mechanism.parameters))
    return dict(zip(mechanism.parameters, values.tolist(), strict=True))


def gauges(seed):
    pair = random_pair(seed)
    return [cc.Gauge(pair), *([cc.Gauge(pair, "center_distance")] if seed % 4 > 1 else [])]


@pytest.mark.parametrize("seed", range(16))
def test_the_follower_touches_both_nominal_cams(seed):
    pair = random_pair(seed)
    np.testing.assert_allclose([geometry.pair_errors(pair, {}, angle) for angle in ANGLES], 0, atol=1e-9)


@pytest.mark.parametrize("lean", [0, 15])
def test_the_breadth_is_square_to_the_faces(lean):
    faces = cc.TranslatingFlat(lean, 4), cc.TranslatingFlat(lean, -9)
    pair = cc.ConjugateCams(motion(10), faces[0], 40, breadth=93, follower_b=faces[1])
    a, b = (geometry.outline(cam, np.arange(0, 360, 0.002)) for cam in (pair.a, pair.b))
    for turned in np.exp(1j * np.radians(ANGLES)):
        assert (a * turned).real.max() - (b * turned).real.min() == pytest.approx(93, abs=1e-7)


@pytest.mark.parametrize("seed", range(16))
def test_as_built_pairs_against_a_search_of_both_outlines(seed):
    pair = random_pair(seed)
    off = deviations(pair, seed, 0.1) | ({"profile_b": lobes} if seed >= 8 else {})
    found = [cc.simulate(pair, off, angles=ANGLES, output=output).error for output in ("follower", "clearance")]
    expected = [geometry.pair_errors(pair, off, angle) for angle in ANGLES]
    np.testing.assert_allclose(np.transpose(found), expected, atol=1e-9, rtol=0)


@pytest.mark.parametrize("seed", range(8))
def test_a_gauge_reads_what_takes_up_the_clearance(seed):
    for gauge in gauges(seed):
        free = "pivot_distance" if gauge.kind == "center_distance" else gauge.kind
        assert set(gauge.pair.parameters) - set(gauge.parameters) == {free}
        off = deviations(gauge, seed, 0.05)
        reading, follower = (
            cc.simulate(gauge, off, angles=ANGLES, output=key).error for key in ("reading", "follower")
        )
        seated = [geometry.pair_errors(gauge.pair, off | {free: x}, at) for x, at in zip(reading, ANGLES, strict=True)]
        np.testing.assert_allclose(seated, np.column_stack([follower, 0 * reading]), atol=2e-8, rtol=0)


def test_a_sliding_pivot_where_the_roller_bridges_waves():
    off = {"profile_a": lambda angle: 0.03 * np.sin(np.radians(150 * angle))}
    angles = np.linspace(30, 32.4, 4)

    def clearance(distance, angle):
        return geometry.pair_errors(PAIR, off | {"pivot_distance": distance}, angle)[1]

    found = cc.simulate(cc.Gauge(PAIR, "center_distance"), off, angles=angles, output="reading").error
    assert found == pytest.approx([brentq(clearance, -0.2, 0.2, (angle,), xtol=1e-10) for angle in angles], abs=2e-8)


@pytest.mark.parametrize("seed", range(8))
def test_sensitivities_are_the_slopes_of_the_exact_errors(seed):
    for mechanism in (random_pair(seed), *gauges(seed)):
        for output in mechanism.outputs:
            rows = cc.sensitivities(mechanism, angles=ANGLES, output=output).absolute
            for name, row in rows.items():
                up, down = (cc.simulate(mechanism, {name: x}, angles=ANGLES, output=output) for x in (1e-3, -1e-3))
                np.testing.assert_allclose(row, (up.error - down.error) / 2e-3, atol=2e-5, rtol=1e-4, err_msg=name)


@pytest.mark.parametrize("derivative", [1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_rates_of_the_sensitivities(seed, derivative):
    for mechanism in (random_pair(seed), *gauges(seed)):
        units = dict.fromkeys(mechanism.parameters, 1)
        for output in mechanism.outputs:
            here, after, before = (
                cc.analyze(mechanism, units, angles=ANGLES + shift, output=output, derivative=order).terms
                for shift, order in ((0, derivative), (1e-4, derivative - 1), (-1e-4, derivative - 1))
            )
            for name, row in here.items():
                np.testing.assert_allclose(row, (after[name] - before[name]) / 2e-4, atol=1e-8, rtol=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_the_second_cam_is_a_cam_like_any_other(seed):
    cam, angles = random_pair(seed).b, np.arange(1800) / 5
    outline, profile = geometry.outline(cam, angles), cam.profile(angles)
    chord = geometry.outline(cam, angles + 1e-5) - geometry.outline(cam, angles - 1e-5)
    outward = chord / np.abs(chord) * (-1j if cam.rotation == "cw" else 1j)
    np.testing.assert_allclose(profile.normal_x + 1j * profile.normal_y, outward, atol=1e-6)
    assert cam.check().min_radius.value == pytest.approx(np.abs(outline).min(), abs=1e-6)
    hits = cam.intersect((0, 0), geometry.pairs(outline[::50]), rays=True)
    np.testing.assert_allclose(hits.x + 1j * hits.y, outline[::50], atol=1e-9)
    found = cc.inspect_profile(cam, geometry.ball_centres(cam, lobes, angles + 0.07, 1), probe_radius=1)
    assert np.quantile(np.abs(found.radial_error - lobes(found.angle)), 0.98) < 1e-5


def test_the_odds_that_a_pair_binds():
    tolerances = {"profile_a": 0.022, "profile_b": 0.022, "subtending_angle": (0.02, 0.04)}
    study = cc.monte_carlo(
        PAIR, tolerances, samples=40_000, angles=[23.34], seed=1, output="clearance", limit=(0, None)
    )
    gains = cc.sensitivities(PAIR, angles=[23.34], output="clearance").absolute
    sigma = np.hypot(0.022 * np.hypot(gains["profile_a"], gains["profile_b"]), 0.01) / 3
    assert study.ppm / 1e6 == pytest.approx(norm.cdf(-0.03 / sigma[0]), abs=8e-4)
    assert study.ppm > 1000


def test_pairs_and_gauges_pickle():
    gauge = cc.Gauge(PAIR, dial_arm=76)
    copy = pickle.loads(pickle.dumps(gauge))
    assert copy == gauge
    assert pickle.loads(pickle.dumps(PAIR.b)).profile(10).x == PAIR.b.profile(10).x


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"subtending_angle": None}, "need subtending_angle"),
        ({"breadth": 100}, "no other separation"),
        ({"subtending_angle": 40}, "no cam b.* about 100 gives cams of one size"),
        ({"subtending_angle": 260}, "points away"),
        ({"subtending_angle": float("nan")}, "subtending_angle is nan"),
        ({"follower_b": cc.OscillatingRoller(121, 66, 16)}, "same pivot_distance"),
        ({"follower_b": cc.OscillatingFlat(120)}, "follower_b"),
    ],
)
def test_bad_pairs(changes, message):
    with pytest.raises(cc.CamError, match=message):
        dataclasses.replace(PAIR, **changes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "breadth"}, "subtending_angle"),
        ({"kind": "center_distance", "dial_arm": 76}, "Leave out dial_arm"),
        ({"dial_arm": 0}, "must be positive"),
    ],
)
def test_bad_gauges(options, message):
    with pytest.raises(cc.DesignError, match=message):
        cc.Gauge(PAIR, **options)
