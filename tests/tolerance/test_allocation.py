import numpy as np
import pytest
from scipy.optimize import linprog

import camcore as cc
from tests.designs import random_cam

CAM = cc.example("oscillating_roller").mechanism
NAMES = ["profile", "pivot_distance", "arm_length"]
WIDE = dict.fromkeys(NAMES, (1e-4, 1))
ROUND = cc.DiskCam(cc.Motion([cc.Dwell(360)]), CAM.follower, 40)  # Its sensitivities are the same at every angle.
SLOPES = np.abs([term[0] for term in cc.analyze(ROUND, dict.fromkeys(NAMES, 1)).terms.values()])


@pytest.mark.parametrize("power", [0.5, 1, 2])
@pytest.mark.parametrize(("kind", "norm"), [("rss", 2), ("worst_case", 1)])
def test_least_cost_against_lagranges_closed_form(kind, norm, power):
    scales = np.array([5, 1, 2])
    shape = (scales / SLOPES**norm) ** (1 / (power + norm))
    costs = {name: cc.ReciprocalCost(scale, power) for name, scale in zip(NAMES, scales, strict=True)}
    found = cc.allocate(ROUND, WIDE, costs=costs, samples=4000, **{kind: 0.05})
    np.testing.assert_allclose(
        list(found.tolerances.values()), 0.05 * shape / np.linalg.norm(SLOPES * shape, norm), rtol=1e-5
    )
    assert found.active == (f"{kind} of follower",)
    assert found.confirmed


def test_exponential_costs_end_with_equal_marginal_prices():
    rates = np.array([30, 50, 20])
    costs = {name: cc.ExponentialCost(10, rate) for name, rate in zip(NAMES, rates, strict=True)}
    found = cc.allocate(ROUND, WIDE, costs=costs, worst_case=0.2, samples=0)
    prices = rates * np.exp(-rates * list(found.tolerances.values())) / SLOPES
    np.testing.assert_allclose(prices, prices[0], rtol=1e-5)
    assert found.confirmed is None


@pytest.mark.parametrize("seed", range(8))
def test_weights_under_a_worst_case_against_linear_programming(seed):
    cam = random_cam(seed)
    weights = np.random.default_rng(seed).dirichlet(np.ones(len(cam.parameters)))
    slopes = np.abs(list(cc.sensitivities(cam, points=7200).absolute.values())).T
    expected = linprog(-weights, slopes, np.full(7200, 0.1), bounds=(0.001, 0.2))
    bounds, manufacturing = dict.fromkeys(cam.parameters, (0.001, 0.2)), dict(zip(cam.parameters, weights, strict=True))
    found = cc.allocate(cam, bounds, manufacturing=manufacturing, worst_case=0.1, samples=0)
    assert found.ci == pytest.approx(-expected.fun, rel=1e-4)


@pytest.mark.parametrize("reading", ["IT", "±IT"])
@pytest.mark.parametrize("seed", range(8))
def test_rounded_grades_meet_every_limit(seed, reading):
    cam = random_cam(seed)
    limits = {"rss": 0.1, "spread": 0.025, "worst_case": 0.2}
    best, rounded = (
        cc.allocate(cam, cam.parameters, reading=reading, round_to_grades=r, samples=2000, **limits)
        for r in (False, True)
    )
    assert all(rounded.tolerances[name] <= best.tolerances[name] * (1 + 1e-9) for name in cam.parameters)
    assert best.cost <= rounded.cost
    for tolerances in (best.tolerances, rounded.grades):
        budget = cc.analyze(cam, tolerances, points=50_000)
        assert (
            np.array([budget.rss.max(), np.ptp(budget.rss), budget.worst_case.max()]) <= list(limits.values())
        ).all()
    assert best.confirmed
    assert rounded.confirmed


def test_a_spread_is_met_by_widening_a_steady_error():
    """At the tightest tolerances the limit is broken: the phase alone gives an error that comes and goes."""
    cam = cc.DiskCam(CAM.motion, cc.TranslatingRoller(0), 40)
    found = cc.allocate(cam, {"phase": (0.1, 0.1), "profile": (0.001, 1)}, rss=0.2, spread=0.01, samples=0)
    assert found.tolerances == pytest.approx({"phase": 0.1, "profile": np.sqrt(0.2**2 - (0.1 * 50 / 120) ** 2)})
    with pytest.raises(cc.LimitError, match=r"spread limit of 0\.001 on follower cannot be met.*at least 0\.004388"):
        cc.allocate(cam, {"phase": (0.1, 0.1), "profile": (0.001, 1)}, rss=0.2, spread=0.001)


def test_exact_samples_refute_tolerances_too_wide_for_first_order():
    with pytest.warns(cc.CamWarning):
        assert cc.allocate(CAM, {"roller_radius": (0.1, 50)}, rss=30, samples=200).confirmed is False


@pytest.mark.parametrize(
    ("bounds", "options", "message"),
    [
        (NAMES, {"rss": 1, "worst_case": 1e-4}, "worst_case limit of 0.0001 on follower cannot be met"),
        (NAMES, {}, "no limit"),
        (NAMES, {"rss": -1}, "must be positive"),
        (NAMES, {"rss": {"lift": 1}}, "unknown output"),
        (["profil"], {"rss": 1}, "Did you mean 'profile'"),
        ([], {"rss": 1}, "nothing to allocate"),
        ({"profile": (0.2, 0.1)}, {"rss": 1}, "in that order"),
        (NAMES, {"rss": 1, "manufacturing": {"profile": 1}}, "pivot_distance must have a weight"),
        (NAMES, {"rss": 1, "costs": dict.fromkeys(NAMES, 1)}, "must be a ReciprocalCost"),
    ],
)
def test_bad_requests(bounds, options, message):
    with pytest.raises(cc.DesignError, match=message):
        cc.allocate(CAM, bounds, **options)
