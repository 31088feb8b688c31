import numpy as np
import pytest

import camcore as cc
from tests.designs import random_cam

CAM = cc.example("oscillating_roller").mechanism


@pytest.mark.parametrize("seed", range(16))
def test_terms_are_the_slopes_of_the_exact_error(seed):
    cam, step = random_cam(seed), 1e-5
    angles = np.random.default_rng(seed).uniform(0, 360, 100)
    budget = cc.analyze(cam, dict.fromkeys(cam.parameters, 1), angles=angles)
    for name, term in budget.terms.items():
        more, less = (cc.simulate(cam, {name: size}, angles=angles).error for size in (step, -step))
        np.testing.assert_allclose(term, (more - less) / (2 * step), atol=1e-7, rtol=0)


def test_sums_of_an_uneven_zone():
    unit = cc.analyze(CAM, {"profile": 1, "arm_length": 1}).terms
    budget = cc.analyze(CAM, {"profile": (-0.01, 0.05), "arm_length": 0.02})
    np.testing.assert_allclose(budget.mean, 0.02 * unit["profile"])
    np.testing.assert_allclose(budget.rss, np.hypot(0.03 * unit["profile"], 0.02 * unit["arm_length"]))
    corners = [a * unit["profile"] + b * unit["arm_length"] for a in (-0.01, 0.05) for b in (-0.02, 0.02)]
    np.testing.assert_allclose(budget.worst_case, np.abs(corners).max(axis=0))
    assert list(budget.to_dict()) == ["angle", "profile", "arm_length", "mean", "worst_case", "rss"]


@pytest.mark.parametrize("study", [cc.analyze, cc.monte_carlo])
@pytest.mark.parametrize(
    ("tolerances", "message"),
    [
        ({"arm_lenght": 0.1}, "Did you mean 'arm_length'"),
        ({"offset": 0.1}, "The choices are: profile, pivot_distance"),
        ({"profile": -0.1}, "cannot be negative"),
        ({"profile": (0.2, 0.1)}, "lower limit must come first"),
        ({"profile": np.inf}, "must be finite"),
        ({"profile": (0, np.nan)}, "must be finite"),
        ({"profile": "tight"}, "must be a number t"),
        ({"profile": True}, "must be a number"),
    ],
)
def test_bad_tolerances(study, tolerances, message):
    with pytest.raises(cc.DesignError, match=message):
        study(CAM, tolerances)


def test_outputs_by_name():
    assert cc.analyze(CAM, {"profile": 1}, output="follower").rss.shape == (3600,)
    with pytest.raises(cc.DesignError, match="unknown output 'lift'"):
        cc.analyze(CAM, {"profile": 1}, output="lift")
