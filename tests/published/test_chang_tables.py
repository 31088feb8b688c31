"""Chang 2007, Tables 3.1 to 3.4, to the printed digit."""

import functools

import numpy as np
import pytest

import camcore as cc

# Quantity, extreme, printed value, printed angle. Lengths are in µm. "None" is a whole dwell.
TABLES = {
    "translating_roller": """
        worst_case min 18.21 22.97;  rss min 17.04 42.48;  ratio min 0.885 43.71;  profile min 16.81 43.71;
        shift max 30.93 45.13;  pressure max 14.49 47.72;  tangent max 0.2584 47.72;  offset max 2.84 47.72;
        shift min -26.37 204.27;  pressure min -33.74 205.84;  tangent min -0.6679 205.84;  offset min -7.35 205.84;
        worst_case max 27.84 206.9;  rss max 21.77 208.32;  ratio max 1.0809 214.17;  profile max 20.54 214.17""",
    "translating_flat": """
        shift max 22.21 54.84;  along_face max 23.67 63.41;  face_angle max 4.704 63.41;  worst_case max 25.57 71.5;
        rss max 19.87 103.89;  ratio max 1.0353 None;  profile max 19.67 None;  worst_case min 21.99 206.39;
        along_face min -21.27 242.37;  face_angle min -4.23 242.37;  ratio min 0.9297 244.31;  shift min -26.1 244.31;
        profile min 17.66 244.31;  rss min 18.32 245.23""",
    # The thesis prints the minimum of the arm's term without its sign.
    "oscillating_roller": """
        ratio max 1.0704 28.06;  profile max 0.0224 28.06;  rss max 0.0325 41.07;  worst_case max 0.0539 41.24;
        pressure max 26.35 41.49;  tangent max 0.4953 41.49;  arm_length max 0.0104 41.49;
        pivot_distance min -0.0216 47.56;  shift max 23.05 56.84;  pressure min -19.87 209.2;
        tangent min -0.3614 209.2;  arm_length min -0.0076 209.2;  shift min -24.17 227;
        pivot_distance max -0.0105 227.63;  ratio min 0.9391 235.72;  profile min 0.0197 235.72;
        rss min 0.0228 236.24;  worst_case min 0.033 249.1""",
    "oscillating_flat": """
        pivot_distance max -0.0041 31.18;  worst_case min 0.021 52.42;  rss min 0.0128 53.92;  shift max 26.355 55.4;
        product min 0.1476 55.61;  profile min 0.01 55.61;  pressure min 9.355 55.77;  tangent min 0.1647 55.77;
        face_offset max -0.0065 55.77;  pivot_distance min -0.0092 192.72;  worst_case max 0.0382 203.54;
        rss max 0.0231 204.96;  product max 0.2695 207.4;  profile max 0.0183 207.4;  pressure max 15.535 212.11;
        tangent max 0.278 212.11;  face_offset min -0.0109 212.11;  shift min -16.751 227.43""",
}
ROWS = [(name, *row.split()) for name, table in TABLES.items() for row in table.split(";")]


@functools.cache
def curves(name):
    design = cc.example(name)
    cam = design.mechanism
    profile, budget = cam.profile(points=360_000), cc.analyze(cam, design.tolerances, points=360_000)
    scale = 1 if "follower" in cam.angular else 1000
    found = {key: column * scale for key, column in budget.to_dict().items()}
    pressure, shift = np.radians(profile.pressure_angle), np.radians(profile.shift_angle)
    found |= {
        "angle": profile.angle,
        "pressure": profile.pressure_angle,
        "shift": profile.shift_angle,
        "ratio": np.cos(shift) / np.cos(pressure),
        "product": np.cos(shift) * np.tan(pressure),
    }
    if name == "translating_flat":
        found["along_face"] = budget.terms["face_angle"] / np.radians(0.011) * np.cos(pressure)
    return found


@pytest.mark.parametrize(("name", "quantity", "extreme", "printed", "angle"), ROWS)
def test_extreme(name, quantity, extreme, printed, angle):
    found = curves(name)
    if quantity == "tangent":  # The thesis takes the tangent of the pressure angle as it has rounded it.
        pressure = np.round(getattr(found["pressure"], extreme)(), 3 if name == "oscillating_flat" else 2)
        assert round(np.tan(np.radians(pressure)), 4) == float(printed)
        return
    index = np.argmax(found[quantity]) if extreme == "max" else np.argmin(found[quantity])
    assert round(found[quantity][index], len(printed.partition(".")[2])) == float(printed)
    if angle != "None":
        assert found["angle"][index] == pytest.approx(float(angle), abs=0.02)


@pytest.mark.parametrize(
    ("name", "quantity", "extreme", "printed", "angle"), [row for row in ROWS if row[1] in {"pressure", "shift"}]
)
def test_check_finds_the_angles(name, quantity, extreme, printed, angle):
    found = getattr(cc.example(name).mechanism.check(), f"{extreme}_{quantity}_angle")
    assert round(found.value, len(printed.partition(".")[2])) == float(printed)
    assert found.angle == pytest.approx(float(angle), abs=0.02)


@pytest.mark.parametrize(("name", "radius"), list(zip(TABLES, (63.525, 61.25, 62.478, 58.934), strict=True)))
def test_largest_radius(name, radius):
    assert round(cc.example(name).mechanism.check().max_radius.value, len(str(radius)) - 3) == radius


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("translating_roller", (0.196150828, 0.196712731, 0.132212212)),
        ("translating_flat", (0.197956894, 0.205270203, 0.179774709)),
        ("oscillating_roller", (0.103921959, 0.079509964, 0.010381648)),
        ("oscillating_flat", (-0.003491618, -0.011372739, -0.016818655)),
    ],
)
def test_as_built_errors_at_ten_times_the_tolerances(name, errors):
    """The values come from an independent model, by direct search."""
    design = cc.example(name)
    deviations = {parameter: 10 * limit for parameter, limit in design.tolerances.items()}
    assert cc.simulate(design.mechanism, deviations, angles=[45, 60, 200]).error == pytest.approx(errors, abs=1e-9)
