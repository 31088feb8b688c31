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
        ({"profile": "tight"}, "must be a number, a pair or a grade"),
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


@pytest.mark.parametrize("seed", range(8))
def test_errors_of_velocity_and_acceleration_are_differences_of_exact_errors(seed):
    cam, size, step = random_cam(seed), 1e-3, 0.02
    angles = np.random.default_rng(seed).uniform(0, 360, 40)
    breaks = np.array([jump.angle for jump in cam.motion.jumps])
    angles = angles[(np.abs(angles[:, None] - breaks) > 0.2).all(axis=1)]
    options = {"angles": angles, "rpm": 2, "angular_acceleration": 50}
    for name in cam.parameters:
        more, less = (
            cc.simulate(cam, {name: d}, angles=np.add.outer([-step, 0, step], angles)).error for d in (size, -size)
        )
        before, here, after = (more - less) / (2 * size)
        slope, bend = (after - before) / (2 * step), (after - 2 * here + before) / step**2
        for derivative, expected in ((1, 12 * slope), (2, 144 * bend + 50 * slope)):
            found = cc.analyze(cam, {name: 1}, derivative=derivative, **options).terms[name]
            np.testing.assert_allclose(found, expected, atol=1e-5 if derivative == 1 else 3e-4, rtol=1e-3)


def test_a_phase_error_shows_as_the_velocity():
    np.testing.assert_allclose(cc.analyze(CAM, {"phase": 1}).terms["phase"], CAM.motion.evaluate().velocity, atol=1e-14)


def test_extremes_are_refined_on_either_side_of_a_jump():
    budget = cc.analyze(CAM, {"profile": 0.019, "arm_length": 0.019}, points=6, derivative=2)
    angles = np.concatenate([np.arange(0, 360, 0.002), np.array([120, 160, 280, 360]) - 1e-9])
    dense = cc.analyze(CAM, {"profile": 0.019, "arm_length": 0.019}, angles=angles, derivative=2).to_dict()
    for column in ("worst_case", "rss", "arm_length"):
        assert budget.maximum(column).value == pytest.approx(dense[column].max(), rel=1e-7)
    assert budget.minimum("profile").value == pytest.approx(dense["profile"].min(), rel=1e-7)


def test_contributors_are_ranked_by_their_share():
    budget = cc.analyze(CAM, {"arm_length": 0.019, "profile": 0.019, "pivot_distance": cc.Uniform(0.019)}, angles=41)
    terms = {name: term[0] for name, term in budget.terms.items()}
    ranked = budget.contributors(angle=41)
    assert [contributor.parameter for contributor in ranked] == ["pivot_distance", "profile", "arm_length"]
    assert ranked[0].share == pytest.approx(3 * terms["pivot_distance"] ** 2 / budget.rss[0] ** 2)
    assert budget.contributors("worst_case", 41)[0] == pytest.approx(
        ("profile", terms["profile"] / budget.worst_case[0], terms["profile"])
    )
    assert sum(contributor.share for contributor in budget.contributors()) == pytest.approx(1)


def test_relative_sensitivities_on_a_dwell():
    """There the follower is at sqrt((40 + 10)² - 12²)."""
    relative = cc.sensitivities(cc.example("translating_roller").mechanism, angles=300).relative
    assert (relative["offset"], relative["roller_radius"]) == pytest.approx((-144 / 2356, 500 / 2356))


@pytest.mark.parametrize(
    ("options", "message"),
    [({"derivative": 3}, "derivative is 3"), ({"angular_acceleration": 1}, "needs rpm"), ({"rpm": 0}, "rpm is 0")],
)
def test_bad_rates(options, message):
    with pytest.raises(cc.CamError, match=message):
        cc.analyze(CAM, {"profile": 1}, **options)
