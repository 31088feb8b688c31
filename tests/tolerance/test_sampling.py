import numpy as np
import pytest
from scipy import stats

import camcore as cc
from camcore.kernels import tolerance_draw
from tests.designs import EXAMPLES, motion

DESIGN = cc.example("oscillating_roller")
CAM = DESIGN.mechanism


def test_draws_are_box_muller_on_numpys_philox():
    for seed, sample, parameter in [(0, 1, 0), (7, 123_456_789_012, 2), (2**63 - 1, 5, 1)]:
        # NumPy advances its counter before it draws.
        words = np.random.Philox(key=seed, counter=(parameter << 64) + sample - 1).random_raw(2)
        first, second = ((words >> np.uint64(11)) + 1) * 2.0**-53
        normal = np.sqrt(-2 * np.log(first)) * np.cos(2 * np.pi * second)
        assert tolerance_draw(seed, sample, parameter, -1, 5) == pytest.approx(2 + normal, abs=1e-14)


def test_draws_are_normal_and_independent():
    draws = tolerance_draw(1, np.arange(200_000), np.arange(3)[:, None], -3, 3)
    assert all(stats.kstest(row, "norm").pvalue > 0.01 for row in draws)
    assert np.abs(np.corrcoef([*draws, np.roll(draws[0], 1)]) - np.eye(4)).max() < 0.01


@pytest.mark.parametrize("method", ["exact", "shift_angle"])
def test_statistics_are_those_of_the_samples_one_by_one(method):
    zones = {"arm_length": (-0.5, 0.9), "profile": (-0.4, 0.4)}
    slopes = cc.analyze(CAM, dict.fromkeys(zones, 1), points=37).terms
    errors = []
    for sample in range(300):
        drawn = {name: tolerance_draw(5, sample, CAM.parameters.index(name), *zone) for name, zone in zones.items()}
        linear = sum(slopes[name] * drawn[name] for name in zones)
        errors.append(cc.simulate(CAM, drawn, points=37).error if method == "exact" else linear)
    study = cc.monte_carlo(CAM, zones, samples=300, points=37, seed=5, method=method)
    expected = [np.mean(errors, 0), np.std(errors, 0, ddof=1), np.min(errors, 0), np.max(errors, 0)]
    np.testing.assert_allclose([study.mean, study.std, study.minimum, study.maximum], expected, atol=1e-13, rtol=0)


@pytest.mark.parametrize("name", EXAMPLES)
def test_three_sigma_is_the_rss(name):
    design = cc.example(name)
    study = cc.monte_carlo(design.mechanism, design.tolerances, samples=50_000, points=36, seed=1)
    rss = cc.analyze(design.mechanism, design.tolerances, points=36).rss
    np.testing.assert_allclose(3 * study.std, rss, rtol=4 / np.sqrt(2 * 50_000))
    assert (np.abs(study.mean) < 4 * study.std / np.sqrt(50_000)).all()


def test_a_seed_fixes_the_result_whatever_the_threads_and_key_order():
    def run(tolerances=DESIGN.tolerances, **options):
        study = cc.monte_carlo(CAM, tolerances, samples=5003, points=45, **options)
        return np.array(list(study.to_dict().values())), study.seed

    first, seed = run()
    for threads in (1, 2, 7):
        np.testing.assert_array_equal(run(seed=seed, threads=threads)[0], first)
    np.testing.assert_array_equal(run(dict(reversed(DESIGN.tolerances.items())), seed=seed)[0], first)
    assert not np.array_equal(run(seed=seed + 1)[0], first)


def test_the_draws_do_not_depend_on_the_angles():
    few, many = (cc.monte_carlo(CAM, DESIGN.tolerances, samples=500, points=points, seed=3) for points in (4, 8000))
    np.testing.assert_array_equal(few.maximum, many.maximum[::2000])
    np.testing.assert_allclose(few.std, many.std[::2000], rtol=1e-12)


def test_impossible_assemblies_are_counted():
    cam = cc.DiskCam(motion(), cc.TranslatingRoller(0.1), 40)
    with pytest.warns(cc.CamWarning, match="could not be assembled"):
        study = cc.monte_carlo(cam, {"roller_radius": 0.3}, samples=1000, points=12, seed=2)
    assert study.failures == (tolerance_draw(2, np.arange(1000), 1, -0.3, 0.3) < -0.1).sum() > 0
    assert np.isfinite(study.std).all()
    with pytest.raises(cc.DesignError, match="none of the 10 samples"):
        cc.monte_carlo(cam, {"roller_radius": (-2, -1.9)}, samples=10, seed=2)


def test_progress_can_stop_a_study():
    seen = []

    def progress(done):
        seen.append(done)
        if len(seen) == 2:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        cc.monte_carlo(CAM, DESIGN.tolerances, samples=10**9, progress=progress)
    assert 0 <= seen[0] <= seen[1] < 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "samples is 0"),
        ({"samples": 2.5}, "samples is 2.5"),
        ({"seed": -1}, "seed is -1"),
        ({"method": "shift-angle"}, "Did you mean 'shift_angle'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(cc.CamError, match=message):
        cc.monte_carlo(CAM, DESIGN.tolerances, **options)
