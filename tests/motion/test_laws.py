import numpy as np
import pytest

import camcore as cc

U = np.linspace(0, 1, 64_001)
PI = np.pi
CLOSED_FORMS = {
    "constant_velocity": U,
    "parabolic": np.where(U < 0.5, 2 * U**2, 1 - 2 * (1 - U) ** 2),
    "harmonic": (1 - np.cos(PI * U)) / 2,
    "double_harmonic": (1 - np.cos(PI * U)) / 2 - (1 - np.cos(2 * PI * U)) / 8,
    "cycloidal": U - np.sin(2 * PI * U) / (2 * PI),
    "polynomial_345": 10 * U**3 - 15 * U**4 + 6 * U**5,
    "polynomial_4567": 35 * U**4 - 84 * U**5 + 70 * U**6 - 20 * U**7,
    "modified_sine": np.select(
        [U < 1 / 8, U < 7 / 8],
        [PI * U - np.sin(4 * PI * U) / 4, 2 + PI * U - 9 / 4 * np.sin(PI / 3 + 4 * PI * U / 3)],
        4 + PI * U - np.sin(4 * PI * U) / 4,
    )
    / (4 + PI),
}


def unit_rise(law):
    """Unit lift over one degree, up to its very end."""
    motion = cc.Motion([cc.Rise(1, 1, law), cc.Dwell(179), cc.Fall(1, 1, law), cc.Dwell(179)])
    return motion, motion.evaluate(U * (1 - 1e-15))


def test_there_are_ten_laws():
    assert set(cc.LAWS) == {*CLOSED_FORMS, "modified_trapezoid", "modified_constant_velocity"}


@pytest.mark.parametrize("law", CLOSED_FORMS)
def test_textbook_forms(law):
    np.testing.assert_allclose(unit_rise(law)[1].displacement, CLOSED_FORMS[law], atol=1e-13, rtol=0)


@pytest.mark.parametrize(
    ("law", "peaks"),
    [
        ("harmonic", (1.5708, 4.9348, 15.503)),
        ("cycloidal", (2, 6.2832, 39.478)),
        ("polynomial_345", (1.875, 5.7735, 60)),
        ("polynomial_4567", (2.1875, 7.5132, 52.5)),
        ("modified_sine", (1.7596, 5.5280, 69.466)),
        ("modified_trapezoid", (2, 4.8881, 61.426)),
        ("modified_constant_velocity", (1.2753, 8.0127, 201.38)),
    ],
)
def test_law_constants(law, peaks):
    rise = unit_rise(law)[1]
    assert tuple(float(f"{np.abs(x).max():.5g}") for x in (rise.velocity, rise.acceleration, rise.jerk)) == peaks


@pytest.mark.parametrize("law", cc.LAWS)
def test_each_derivative_integrates_to_the_one_before(law):
    motion, rise = unit_rise(law)
    middles = motion.evaluate((U[1:] + U[:-1]) / 2)
    pairs = [(rise.displacement, middles.velocity), (rise.velocity, middles.acceleration)]
    if law != "parabolic":  # Its acceleration jumps half way.
        pairs.append((rise.acceleration, middles.jerk))
    for value, rate in pairs:
        np.testing.assert_allclose(value[0] + np.cumsum(rate * np.diff(U)), value[1:], atol=1e-6)


@pytest.mark.parametrize("law", cc.LAWS)
def test_a_fall_is_the_rise_run_backwards(law):
    motion, rise = unit_rise(law)
    np.testing.assert_allclose(motion.evaluate(181 - U).displacement, rise.displacement, atol=1e-12, rtol=0)
