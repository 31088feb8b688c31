"""Chang 2007, Tables 5.1, 6.1 to 6.4, 7.2 and 7.3, to the printed digit. Lengths are in µm."""

import functools

import numpy as np
import pytest

import camcore as cc

PAIR = cc.example("conjugate").mechanism
ANGLE_GAUGE, DISTANCE_GAUGE = cc.Gauge(PAIR, dial_arm=76), cc.Gauge(PAIR, "center_distance")
# The deviations by the thesis's subscripts.
IT6 = {
    "r": {"profile_a": 0.022, "profile_b": 0.022},
    "f": {"pivot_distance": 0.022},
    "l": {"arm_length_a": 0.019, "arm_length_b": 0.019},
    "eta": {"subtending_angle": 0.022},
}
TABLE_7_1 = {
    "f": {"pivot_distance": 0.072},
    "l": {"arm_length_a": -0.016, "arm_length_b": -0.068},
    "rf": {"roller_radius_a": -0.011, "roller_radius_b": -0.010},
    "eta": {"subtending_angle": 0.287},
}
FIXTURES = {ANGLE_GAUGE: IT6["f"] | IT6["l"], DISTANCE_GAUGE: IT6["l"] | IT6["eta"]}
# The quantity, its extreme, the printed value and the printed angle.
TABLES = {
    "6.1": """
        r max 0.0408 23.34;  r min 0.0358 220;  f min -0.041 59.92;  f max -0.0234 219.99;  l max 0.0158 59.97;
        l min -0.0078 220;  upper max 0.014 48.07;  upper min 0.0045 220.01;  lower max -0.0643 60.04;
        lower min -0.0694 1.26""",
    "6.3": """
        r max 33.59 219.99;  r min 20.97 60;  eta max -11.79 59.92;  eta min -20.67 219.99;  l max 8.49 59.99;
        l min -7.37 220;  upper max 17.67 58.77;  upper min 5.56 220;  lower max -24.28 59.99;
        lower min -61.63 219.99;  follower_l max 0.0049 7.29;  follower_l min -0.0049 112.72;
        follower_r min -0.0004 22;  follower_r max 0.0004 98;  follower_eta max 0.012 29.97;
        follower_eta min 0.01 90.06""",
    "7.2": """
        rf min -0.0202 53.7;  rf max -0.0186 242.2;  f min -0.1343 59.9;  f max -0.0766 220;  l min -0.04 77.3;
        l max 0.0187 228.7""",
    "7.3": """
        eta max -153.82 59.9;  eta min -269.59 220;  rf max -10.84 62.4;  rf min -17.6 219.9;  l min -22 80.7;
        l max 17.28 226.6""",
}
ANGLES = np.arange(72_000) / 200


@functools.cache
def curves(table):
    gauge, scale = (ANGLE_GAUGE, 1) if table in ("6.1", "7.2") else (DISTANCE_GAUGE, 1000)
    found = {}
    for name, group in (IT6 if table < "7" else TABLE_7_1).items():
        if group.keys() <= set(gauge.parameters):
            first_order = functools.partial(cc.simulate, gauge, group, angles=ANGLES, method="shift_angle")
            found[name] = scale * first_order(output="reading").error
            found[f"follower_{name}"] = first_order(output="follower").error
    limits = cc.gauge_limits(gauge, 0.022, fixture=FIXTURES[gauge], method="shift_angle", angles=ANGLES)
    return found | {"lower": scale * limits.lower, "upper": scale * limits.upper}


@pytest.mark.parametrize(
    ("table", "quantity", "extreme", "printed", "angle"),
    [(name, *row.split()) for name, table in TABLES.items() for row in table.split(";")],
)
def test_extreme(table, quantity, extreme, printed, angle):
    found = curves(table)[quantity]
    index = getattr(found, f"arg{extreme}")()
    assert round(found[index], len(printed.partition(".")[2])) == float(printed)
    assert ANGLES[index] == pytest.approx(float(angle), abs=0.02 if table < "7" else 0.06)


@pytest.mark.parametrize(
    ("side", "radius", "extremes"),
    [
        ("a", 93.793, [(32.37, 37.11), (-16.05, 205), (22.60, 57.94), (-25.17, 226.68)]),
        ("b", 93.859, [(32.30, 82.88), (-16.09, 235.01), (22.60, 62.07), (-25.14, 213.32)]),
    ],
)
def test_table_5_1(side, radius, extremes):
    check = PAIR.cams[side].check()
    found = [check.max_pressure_angle, check.min_pressure_angle, check.max_shift_angle, check.min_shift_angle]
    assert round(check.max_radius.value, 3) == radius
    assert [round(one.value, 2) for one in found] == [value for value, _ in extremes]
    assert [one.angle for one in found] == pytest.approx([angle for _, angle in extremes], abs=0.02)


@pytest.mark.parametrize(
    ("tolerance", "angle", "distance"),
    [(15, 0.0450, 12.47), (22, 0.0688, 29.83), (35, 0.1131, 62.08), (54, 0.1756, 102.97), (87, 0.2829, 165.89)],
)
def test_tables_6_2_and_6_4(tolerance, angle, distance):
    bands = [
        cc.gauge_limits(gauge, tolerance / 1000, fixture=fixture, method="shift_angle", points=1).common_band
        for gauge, fixture in FIXTURES.items()
    ]
    assert (round(bands[0], 4), round(1000 * bands[1], 2)) == (angle, distance)


def test_the_dial_and_the_narrowest_band():
    """The thesis converts the angle, and doubles the distance, as it has rounded them."""
    assert round(1000 * ANGLE_GAUGE.dial_travel(0.0688), 2) == 91.26
    limits = cc.gauge_limits(DISTANCE_GAUGE, 0.022, fixture=FIXTURES[DISTANCE_GAUGE], method="shift_angle", points=1)
    assert 2 * round(500 * limits.narrowest_band, 2) == 41.94
