import pickle

import numpy as np
import pytest
from scipy.interpolate import BPoly, make_interp_spline

import camcore as cc


def moving(segment, angles):
    found = cc.Motion([segment, cc.Fall(segment.lift, 360 - segment.over)]).evaluate(angles)
    start = cc.Motion([segment, cc.Fall(segment.lift, 360 - segment.over)]).evaluate(0).displacement
    return np.array([found.displacement - start, found.velocity, found.acceleration, found.jerk])


@pytest.mark.parametrize(("rest", "law"), [((0, 0), "polynomial_345"), ((0, 0, 0), "polynomial_4567")])
def test_rest_at_both_ends_gives_the_named_laws(rest, law):
    angles = np.linspace(0, 119, 50)
    found = moving(cc.Polynomial(20, 120, start=rest, end=rest), angles)
    np.testing.assert_allclose(found, moving(cc.Rise(20, 120, law), angles), atol=1e-11)


@pytest.mark.parametrize("seed", range(10))
def test_a_polynomial_is_scipys(seed):
    rng = np.random.default_rng(seed)
    start, end = (rng.normal(size=count) * 5 / 100.0 ** np.arange(1, count + 1) for count in rng.integers(0, 7, 2))
    expected = BPoly.from_derivatives([0, 100], [[0, *start], [12, *end]])
    angles = np.linspace(0, 99, 60)
    found = moving(cc.Polynomial(12, 100, start=start, end=end), angles)
    np.testing.assert_allclose(found, [expected(angles, order) for order in range(4)], atol=1e-9)


@pytest.mark.parametrize("degree", [3, 5, 7])
def test_a_spline_through_positions_is_scipys(degree):
    places, lifts = [0, 25, 60, 70, 110, 150], [0, 1, 9, 11, 18.5, 20]
    rest = [(order, 0) for order in range(1, degree // 2 + 1)]
    expected = make_interp_spline(places, lifts, degree, bc_type=(rest, rest))
    through = [cc.Constraint(*row) for row in zip(places[1:-1], lifts[1:-1], strict=True)]
    angles, still = np.linspace(0.5, 149, 70), (0,) * len(rest)
    found = moving(cc.Spline(20, 150, through, still, still, degree), angles)
    np.testing.assert_allclose(found, [expected(angles, order) for order in range(4)], atol=1e-8)


@pytest.mark.parametrize("kind", [cc.Polynomial, cc.Spline])
@pytest.mark.parametrize("seed", range(10))
def test_every_constraint_is_met(kind, seed):
    rng = np.random.default_rng(seed)
    places = np.array([40, 80, 120]) + rng.uniform(-10, 10, 3)
    values = moving(cc.Rise(20, 160), places) * rng.uniform(0.97, 1.03, (4, 3))
    orders = rng.integers(1, 4, 3)
    through = [cc.Constraint(at, *row[:count]) for at, row, count in zip(places, values.T, orders, strict=True)]
    segment = kind(20, 160, through)
    for found, row, count in zip(moving(segment, places).T, values.T, orders, strict=True):
        np.testing.assert_allclose(found[:count], row[:count], rtol=1e-8)
    motion = cc.Motion([segment, cc.Dwell(40), cc.Fall(20, 160)])
    assert {jump.quantity for jump in motion.jumps} == {"jerk"}
    assert {round(jump.angle) for jump in motion.jumps} <= {0, 160, 200}
    assert pickle.loads(pickle.dumps(segment)) == segment


def test_a_spline_drives_a_cam():
    out_and_back = cc.Spline(0, 240, [cc.Constraint(100, displacement=15, velocity=0)])
    cam = cc.DiskCam(cc.Motion([out_and_back, cc.Dwell(120)]), cc.TranslatingRoller(10), 40)
    assert cam.check().max_radius == pytest.approx((55, 100))


@pytest.mark.parametrize("kind", [cc.Rise, cc.Fall])
@pytest.mark.parametrize("law", ["cycloidal", "modified_sine", "polynomial_345", "harmonic", "parabolic"])
def test_a_shifted_inflection_is_two_halves_of_the_law(kind, law):
    def run(segment, angles):
        back = (cc.Fall if kind is cc.Rise else cc.Rise)(segment.lift, 360 - segment.over)
        return cc.Motion([segment, back]).evaluate(angles).acceleration

    shifted = kind(20, 100, law, inflection=0.3)
    early, late = np.linspace(0.1, 29.9, 20), np.linspace(30.1, 99.9, 20)
    np.testing.assert_allclose(run(shifted, early), run(kind(12, 60, law), early), atol=1e-13)
    np.testing.assert_allclose(run(shifted, late), run(kind(28, 140, law), late + 40), atol=1e-13)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: cc.Rise(20, 100, inflection=1), "inflection"),
        (lambda: cc.Constraint(30), "no value"),
        (lambda: cc.Spline(20, 100, [cc.Constraint(130, 5)]), "from the segment's start"),
        (lambda: cc.Spline(20, 100, [cc.Constraint(0, velocity=1)]), "given twice"),
        (lambda: cc.Spline(20, 100, [(30, 5)]), "list of Constraint"),
        (lambda: cc.Spline(20, 100, [cc.Constraint(30, jerk=0)], degree=3), "Raise the degree"),
        (lambda: cc.Spline(20, 100, start=(), end=()), "shape open"),
        (lambda: cc.Polynomial(20, 100, [cc.Constraint(50, velocity=1)]), "contradict"),
        (lambda: cc.Polynomial(20, 100, [cc.Constraint(at, at / 5) for at in range(2, 99, 3)]), "Use a Spline"),
    ],
)
def test_bad_conditions_are_refused(build, message):
    with pytest.raises(cc.DesignError, match=message):
        build()
