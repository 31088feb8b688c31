"""A centred knife edge shows the radial error as it is, so its error has the profile's own distribution."""

import numpy as np
import pytest
from scipy import stats

import camcore as cc
from tests import geometry
from tests.designs import EXAMPLES, motion, random_cam

KNIFE = cc.DiskCam(motion(), cc.TranslatingRoller(0), 40)
ROLLER = cc.example("oscillating_roller").mechanism
ZONE = (-0.01, 0.05)


@pytest.mark.parametrize("sampling", ["random", "sobol"])
@pytest.mark.parametrize(
    ("tolerance", "expected"),
    [
        (ZONE, stats.norm(0.02, 0.01)),
        (cc.Normal(ZONE, truncated=True), stats.truncnorm(-3, 3, 0.02, 0.01)),
        (cc.Uniform(ZONE), stats.uniform(-0.01, 0.06)),
        (cc.Triangular(ZONE), stats.triang(0.5, -0.01, 0.06)),
        (stats.rayleigh(0, 0.01), stats.rayleigh(0, 0.01)),
    ],
    ids=["normal", "truncated", "uniform", "triangular", "scipy"],
)
def test_the_error_has_the_distribution(tolerance, expected, sampling):
    study = cc.monte_carlo(KNIFE, {"profile": tolerance}, samples=2**16, angles=50, seed=1, sampling=sampling)
    shares = np.linspace(0.01, 0.99, 25)
    np.testing.assert_allclose(
        expected.cdf(study.quantile(shares)[:, 0]), shares, atol=0.006 if sampling == "random" else 5e-4
    )
    budget = cc.analyze(KNIFE, {"profile": tolerance}, angles=50)
    assert (budget.mean[0], budget.rss[0]) == pytest.approx((expected.mean(), 3 * expected.std()))
    assert (study.minimum[0] < -0.01) == (tolerance is ZONE)


def test_resampled_measurements():
    study = cc.monte_carlo(KNIFE, {"profile": cc.Resampled([0.04, -0.02, 0.01, 0.01])}, angles=50, seed=1, limit=0.015)
    assert (study.minimum[0], study.maximum[0]) == pytest.approx((-0.02, 0.04))
    assert study.yield_fraction == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("correlation", [-1, -0.4, 0.9])
def test_correlated_parameters(correlation):
    tolerances = {"profile": 0.02, "pivot_distance": 0.02}
    a, b = cc.analyze(ROLLER, tolerances, points=12).terms.values()
    study = cc.monte_carlo(
        ROLLER, tolerances, samples=50_000, points=12, seed=1, correlations={("pivot_distance", "profile"): correlation}
    )
    np.testing.assert_allclose(3 * study.std, np.sqrt(a**2 + b**2 + 2 * correlation * a * b), rtol=0.015)


@pytest.mark.parametrize("method", ["exact", "shift_angle"])
@pytest.mark.parametrize("shape", [{"harmonics": {2: 3, 3: 1, 50: 0.5}}, {"correlation_length": 15}])
def test_waves_have_their_zone_at_every_angle(shape, method):
    waves = {"profile": cc.Waviness(ZONE, size=0.04, **shape)}
    study = cc.monte_carlo(KNIFE, waves, samples=8000, points=24, seed=1, method=method)
    np.testing.assert_allclose(3 * study.std, cc.analyze(KNIFE, waves, points=24).rss, rtol=0.035)
    np.testing.assert_allclose([3 * study.std, study.mean], [np.full(24, 0.05), np.full(24, 0.02)], atol=0.002)


def test_the_correlation_length():
    """Two normal numbers of correlation r are both positive with probability 1/4 + asin(r) / 2π."""
    waves = {"profile": cc.Waviness(0.03, correlation_length=15)}
    study = cc.monte_carlo(KNIFE, waves, samples=40_000, angles=[50, 65], seed=1, limit=(0, 1), method="shift_angle")
    assert study.yield_fraction == pytest.approx(0.25 + np.arcsin(np.exp(-0.5)) / (2 * np.pi), abs=0.008)


@pytest.mark.parametrize("orders", [(1, 2, 3, 4), (7, 60), (150, 151)])
@pytest.mark.parametrize("seed", range(8))
def test_wavy_outlines_against_a_search(seed, orders):
    cam, rng = random_cam(seed), np.random.default_rng(seed)
    waves = cc.Harmonics(0.05, [(order, *rng.normal(0, 0.01, 2)) for order in orders])
    deviations = dict.fromkeys(cam.parameters, 0.1) | {"profile": waves}
    angles = np.concatenate([rng.uniform(-360, 720, 12), [0, 0, 360 - 1e-12]])
    expected = geometry.as_built_error(cam, deviations, angles, steps=18_000)
    np.testing.assert_allclose(cc.simulate(cam, deviations, angles=angles).error, expected, atol=1e-9, rtol=0)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_follower_rides_on_the_crests_of_short_waves(name):
    cam, waves = cc.example(name).mechanism, {"profile": cc.Waviness(0.05, harmonics=[200])}
    exact, linear = (
        cc.monte_carlo(cam, waves, samples=300, points=50, seed=1, method=m) for m in ("exact", "shift_angle")
    )
    assert exact.mean.min() > 0.3 * linear.std.min() > np.abs(linear.mean).max()
    worst = exact.worst_assemblies[0]
    assert cc.simulate(cam, worst.deviations, points=50).error.max() == worst.error
    by_search = cc.simulate(cam, {"profile": lambda angle: worst.deviations["profile"](angle)}, points=50)
    assert by_search.error.max() == pytest.approx(worst.error, abs=1e-9)


@pytest.mark.parametrize(
    ("tolerance", "options", "message"),
    [
        (lambda: cc.Uniform(-1), {}, "cannot be negative"),
        (lambda: cc.Resampled([]), {}, "at least one"),
        (lambda: cc.Waviness(1), {}, "either harmonics or"),
        (lambda: cc.Waviness(1, harmonics=[2.5]), {}, "harmonic is 2.5"),
        (lambda: cc.Waviness(1, correlation_length=0), {}, "at least 0.3°"),
        (lambda: stats.norm, {}, "must be frozen"),
        (lambda: stats.norm(0, -1), {}, "valid, scalar arguments"),
        (lambda: 1, {"correlations": {("profile", "phase"): 0.5}}, "unknown toleranced parameter 'phase'"),
        (lambda: 1, {"correlations": {("profile", "arm_length"): 2}}, "from -1 to 1"),
        (
            lambda: 1,
            {"correlations": {("profile", "arm_length"): 0.9, ("profile", "roller_radius"): 0.9}},
            "contradict",
        ),
    ],
)
def test_bad_distributions(tolerance, options, message):
    with pytest.raises(cc.CamError, match=message):
        cc.monte_carlo(ROLLER, {"profile": tolerance(), "arm_length": 0.1, "roller_radius": 0.1}, **options)
