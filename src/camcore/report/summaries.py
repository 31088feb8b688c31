"""The summary of each kind of result."""

import numpy as np

from camcore.files import Design
from camcore.inspection import Inspection
from camcore.mechanisms import CamCheck, Extreme, Profile
from camcore.report.summary import DEGREES, Figure, Summary, peak
from camcore.tolerance import Budget, MonteCarlo


def of_check(design: Design, check: CamCheck) -> Summary:
    rows: list[tuple[str, str, Extreme | None, str]] = [
        ("max_pressure_angle", "Pressure angle, highest", check.max_pressure_angle, DEGREES),
        ("min_pressure_angle", "Pressure angle, lowest", check.min_pressure_angle, DEGREES),
        ("max_shift_angle", "Shift angle, highest", check.max_shift_angle, DEGREES),
        ("min_shift_angle", "Shift angle, lowest", check.min_shift_angle, DEGREES),
        ("max_radius", "Radius, largest", check.max_radius, design.units),
        ("min_radius", "Radius, least", check.min_radius, design.units),
        ("min_convex_radius", "Radius of curvature, least convex", check.min_convex_radius, design.units),
        ("min_concave_radius", "Radius of curvature, least concave", check.min_concave_radius, design.units),
    ]
    figures = [Figure(key, label, found.value, unit, found.angle) for key, label, found, unit in rows if found]
    jumps = design.mechanism.motion.jumps
    remarks = [
        f"The {quantity} jumps at {_angles(angles)}."
        for quantity in ("velocity", "acceleration", "jerk")
        if (angles := [jump.angle for jump in jumps if jump.quantity == quantity])
    ]
    facts: dict[str, object] = {
        "undercuts": check.undercuts,
        "cusps": check.cusps,
        "jumps": [jump._asdict() for jump in jumps],
    }
    remarks += _defects(design, check) or ["No undercut and no cusp. The pressure angle is not judged."]
    return _summary(design, "check", figures, facts, remarks, check.passed)


def of_profile(design: Design, profile: Profile, check: CamCheck) -> Summary:
    figures = [
        Figure(f"{end}_{axis}", f"{axis}, {word}", float(values[index]), design.units, float(profile.angle[index]))
        for axis, values in (("x", profile.x), ("y", profile.y))
        for end, word, index in (("min", "lowest", values.argmin()), ("max", "highest", values.argmax()))
    ]
    title = f"profile at {profile.angle.size:,} points"
    return _summary(design, title, figures, {"points": profile.angle.size}, _defects(design, check), _sound(check))


def of_budget(design: Design, budget: Budget, check: CamCheck) -> Summary:
    unit = _output_unit(design)
    figures = [
        peak("worst_case", "Worst case", budget.worst_case, budget.angle, unit),
        peak("rss", "RSS (3σ)", budget.rss, budget.angle, unit),
    ]
    if budget.mean.any():
        figures.append(peak("mean", "Shift of the mean", np.abs(budget.mean), budget.angle, unit))
    for name, term in budget.terms.items():
        figures.append(peak(f"from_{name}", f"From {name}", np.abs(term), budget.angle, unit))
    title = f"largest follower errors to first order, of {budget.angle.size:,} angles"
    return _summary(design, title, figures, {"points": budget.angle.size}, _defects(design, check), _sound(check))


def of_monte_carlo(design: Design, study: MonteCarlo, check: CamCheck) -> Summary:
    unit = _output_unit(design)
    figures = [
        peak("three_sigma", "3σ, largest", 3 * study.std, study.angle, unit),
        peak("mean", "|Mean|, largest", np.abs(study.mean), study.angle, unit),
        peak("maximum", "Highest error", study.maximum, study.angle, unit),
        peak("minimum", "Lowest error", study.minimum, study.angle, unit, lowest=True),
    ]
    facts: dict[str, object] = {name: getattr(study, name) for name in ("samples", "failures", "seed", "method")}
    remarks = _defects(design, check) if check.undercut else []
    if study.failures:
        remarks.append(f"{study.failures:,} samples could not be assembled. The figures leave them out.")
    title = f"follower error of {study.samples:,} assemblies ({study.method}, seed {study.seed})"
    return _summary(design, title, figures, facts | {"points": study.angle.size}, remarks, False if remarks else None)


def of_inspection(design: Design, found: Inspection) -> Summary:
    figures = [
        peak(
            f"{end}_{kind}_error", f"{kind.capitalize()} error, {word}", values, found.angle, design.units, end == "min"
        )
        for kind, values in (("radial", found.radial_error), ("normal", found.normal_error))
        for end, word in (("max", "highest"), ("min", "lowest"))
    ]
    facts: dict[str, object] = {"points": found.angle.size, "method": found.method, "tolerance": found.tolerance}
    remarks = []
    angles = np.sort(found.angle % 360)
    steps = np.diff(angles, append=angles[0] + 360)
    gaps = steps[(steps > max(5, 6 * np.median(steps))) | (steps > 90)]
    facts["covered"] = covered = 360 - float(gaps.sum())
    if gaps.size:
        remarks.append(f"The points cover only {covered:.1f}° of the cam. The rest is not judged.")
    if found.method == "hermite" and found.estimated.any():
        remarks.append(f"At {found.estimated.sum():,} points the ray misses the scan, so the error is an estimate.")
    if found.tolerance is None:
        remarks.append("There is no verdict: give --tolerance, or a profile tolerance in the design.")
    else:
        lower, upper = found.tolerance
        facts["outside"] = outside = int(((found.radial_error < lower) | (found.radial_error > upper)).sum())
        remarks.append(f"{outside:,} points are outside the radial limits of {lower:+g} to {upper:+g} {design.units}.")
    title = f"inspection of {found.angle.size:,} points ({found.method})"
    return _summary(design, title, figures, facts, remarks, found.passed)


def _summary(
    design: Design, title: str, figures: list[Figure], facts: dict[str, object], remarks: list[str], passed: bool | None
) -> Summary:
    name = "".join(letter if letter.isprintable() else " " for letter in design.name)  # No terminal escapes.
    heading = f"{name}: {title}" if name else title[0].upper() + title[1:]
    return Summary(heading, figures, {"name": design.name, "units": design.units} | facts, remarks, passed)


def _output_unit(design: Design) -> str:
    return DEGREES if design.mechanism.outputs[0] in design.mechanism.angular else design.units


def _sound(check: CamCheck) -> bool | None:
    """Commands other than `check` give a verdict only if it is bad."""
    return None if check.passed else False


def _angles(angles: list[float] | tuple[float, ...]) -> str:
    listed = ", ".join(f"{round(angle, 2):g}°" for angle in angles[:12])
    return listed if len(angles) <= 12 else f"{listed} and {len(angles) - 12} more"


def _defects(design: Design, check: CamCheck) -> list[str]:
    remarks = [
        f"Undercut from {start:.2f}° to {end % 360:.2f}°." if end > start else f"Undercut at {start:.2f}°."
        for start, end in check.undercuts
    ]
    if check.cusps:
        remarks.append(f"Cusps at {_angles(check.cusps)}.")
    if any(jump.quantity == "velocity" for jump in design.mechanism.motion.jumps):
        remarks.append("Use a law that starts and ends at rest, such as modified_constant_velocity.")
    elif check.undercut:
        roller = ", use a smaller roller" if "roller_radius" in design.mechanism.parameters else ""
        remarks.append(f"Raise base_radius{roller} or spread the lift over a longer angle.")
    return remarks
