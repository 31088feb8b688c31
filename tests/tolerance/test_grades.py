import itertools
import math

import numpy as np
import pytest

import camcore as cc

SIZES = (1, 3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)


@pytest.mark.parametrize(("low", "high"), list(itertools.pairwise(SIZES)))
def test_the_table_follows_the_standards_formula(low, high):
    """From IT5 on, a grade is a rounded multiple of a unit that grows with the size."""
    size = math.sqrt(low * high)
    unit = 0.45 * size ** (1 / 3) + 0.001 * size if high <= 500 else 0.004 * size + 2.1
    multiples = (7, 10, 16, 25, 40, 64, 100, 160, 250, 400, 640, 1000, 1600, 2500)
    widths = [1000 * cc.grade_limit(f"±IT{grade}", high) for grade in range(1, 19)]
    np.testing.assert_allclose(widths[4:], np.multiply(multiples, unit), rtol=0.17 if high <= 6 else 0.08)
    assert (np.diff(widths) > 0).all()


def test_both_readings_and_the_ends_of_a_range():
    assert [cc.grade_limit(grade, 60) for grade in ("IT6", "±IT6", "+-IT6", " it 6")] == [0.0095, 0.019, 0.019, 0.0095]
    assert [cc.grade_limit("±IT7", size) for size in (0, 50, 50.001, -80, 3150)] == [0.01, 0.025, 0.03, 0.03, 0.21]
    assert cc.grade_limit("±IT7", 3, "inch") == pytest.approx(0.03 / 25.4)


@pytest.mark.parametrize(
    ("width", "size", "text"),
    [
        (0.04511, 72, "between IT7 and IT8"),
        (0.35, 100, "IT12"),
        (0.41447, 100, "between IT12 and IT13"),
        (0.001, 60, "finer than IT1"),
        (5, 60, "coarser than IT18"),
    ],
)
def test_the_reverse_look_up(width, size, text):
    assert cc.describe_grade(width, size) == text


@pytest.mark.parametrize("name", ["translating_roller", "oscillating_roller", "oscillating_flat"])
def test_grades_give_changs_tolerances(name):
    design = cc.example(name)
    by_grade = cc.analyze(design.mechanism, dict.fromkeys(design.tolerances, "±IT6"))
    np.testing.assert_array_equal(by_grade.rss, cc.analyze(design.mechanism, design.tolerances).rss)


@pytest.mark.parametrize(
    ("grade", "size", "message"),
    [("IT0", 5, "not a grade"), ("H7", 5, "not a grade"), ("IT6", 3151, "ends at 3150"), ("IT14", 1, "no IT14")],
)
def test_what_the_standard_lacks(grade, size, message):
    with pytest.raises(cc.DesignError, match=message):
        cc.grade_limit(grade, size)
