import pickle

import numpy as np
import pytest
from scipy.interpolate import BPoly

import camcore as cc


def ellipse(count, jitter=0.0, seed=0):
    turn = (np.arange(count) + np.random.default_rng(seed).uniform(-jitter, jitter, count)) * 2 * np.pi / count
    return np.column_stack([60 * np.cos(turn), 40 * np.sin(turn)])


def off_ellipse(curve):
    x, y = curve.evaluate(np.linspace(0, curve.knots[-1], 20_001)).T
    return np.abs(np.hypot(x / 60, y / 40) - 1).max()


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("spacing", ["chord", "even"])
def test_it_passes_through_the_points_and_is_c2(closed, spacing):
    points = ellipse(700, 0.4)
    curve = cc.HermiteCurve(points, closed, spacing)
    np.testing.assert_allclose(curve.evaluate(curve.knots[:700]), points, atol=1e-11, rtol=0)
    inner = curve.knots if closed else curve.knots[1:-1]
    for derivative in range(3):
        before, after = (curve.evaluate(inner + shift, derivative=derivative) for shift in (-1e-9, 1e-9))
        np.testing.assert_allclose(before, after, atol=1e-7, rtol=0)


@pytest.mark.parametrize("closed", [True, False])
def test_against_quartic_fits_and_scipys_hermite_polynomial(closed):
    points = ellipse(37, 0.4)
    curve = cc.HermiteCurve(points, closed)
    run = np.concatenate([points[-2:], points, points[:3]]) if closed else points
    length = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(run, axis=0).T))])
    nodes = np.arange(2, 40) if closed else np.arange(37)
    data = []
    for node in nodes:
        near = slice(first := np.clip(node - 2, 0, len(run) - 5), first + 5)
        quartic = np.polynomial.polynomial.polyfit(length[near] - length[node], run[near], 4)
        data.append([run[node], quartic[1], 2 * quartic[2]])
    expected = BPoly.from_derivatives(length[nodes] - length[nodes[0]], data)
    parameters = np.random.default_rng(1).uniform(0, curve.knots[-1], 500)
    for derivative in range(3):
        found = curve.evaluate(parameters, derivative=derivative)
        np.testing.assert_allclose(found, expected(parameters, derivative), atol=1e-9, rtol=0)


def test_even_spacing_uses_changs_differences():
    points = ellipse(24)
    curve = cc.HermiteCurve(points, spacing="even")
    slope = (np.roll(points, -1, axis=0) - np.roll(points, 1, axis=0)) / 2
    bend = (np.roll(slope, -1, axis=0) - np.roll(slope, 1, axis=0)) / 2
    np.testing.assert_array_equal(curve.knots, np.arange(25))
    np.testing.assert_allclose(curve.evaluate(range(24), derivative=1), slope, atol=1e-12)
    np.testing.assert_allclose(curve.evaluate(range(24), derivative=2), bend, atol=1e-12)


def test_uneven_points_stay_accurate_unless_taken_as_even():
    assert off_ellipse(cc.HermiteCurve(ellipse(3600, 0.45))) < 1e-11
    assert off_ellipse(cc.HermiteCurve(ellipse(3600, 0.45), spacing="even")) > 1e-8


def test_the_error_falls_with_the_fourth_power_of_an_uneven_step():
    counts = [100, 200, 400, 800, 1600]
    errors = [off_ellipse(cc.HermiteCurve(ellipse(count, 0.3))) for count in counts]
    assert np.polyfit(np.log(counts), np.log(errors), 1)[0] == pytest.approx(-4, abs=0.3)


def test_a_closed_curve_is_periodic_and_may_repeat_its_first_point():
    points = ellipse(20)
    curve = pickle.loads(pickle.dumps(cc.HermiteCurve(np.concatenate([points, points[:1]]))))
    assert len(curve.knots) == 21
    np.testing.assert_allclose(curve.evaluate(7 + curve.knots[-1] * np.array([-2, 3])), curve.evaluate([7, 7]))
    assert curve.evaluate(7).shape == (2,)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (ellipse(4), "too few points.*there are 4"),
        ([], "too few points"),
        (ellipse(10)[[0, 1, 2, 2, 3, 4, 5]], "is repeated"),
        (np.where(np.arange(20).reshape(10, 2) == 7, np.nan, ellipse(10)), r"points\[3\].*nan"),
        (ellipse(10).T, "Transpose it"),
        ([[1, 2], [3]], "array of real numbers"),
    ],
)
def test_bad_points(points, message):
    with pytest.raises(cc.MeasurementError, match=message):
        cc.HermiteCurve(points)


def test_bad_parameters():
    curve = cc.HermiteCurve(ellipse(10), closed=False)
    with pytest.raises(cc.CamError, match="open curve runs from 0"):
        curve.evaluate(-1)
    with pytest.raises(cc.CamError, match="derivative is 3"):
        curve.evaluate(1, derivative=3)
