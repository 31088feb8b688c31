"""The summaries of a planar cam's check, and of a design's balance, loads and limits."""

import math
from dataclasses import replace

from camcore.files import Design
from camcore.manufacture import machinability
from camcore.manufacture.units import unit_system
from camcore.mechanisms import DiskCam, Extreme, PlanarCam, SpeedReducer
from camcore.report import hints
from camcore.report.limits import CRITERIA, Survey, judged, unit_of, verdict
from camcore.report.summaries import arc, defects, jumps_of, no_defects, of_cam, titled
from camcore.report.summary import DEGREES, PERCENT, Figure, Summary


def of_check(design: Design, name: str, cam: PlanarCam) -> Summary:
    check, length = cam.check(), design.units
    sprung = isinstance(cam, DiskCam)
    rows: list[tuple[str, str, Extreme | None, str]] = [
        ("max_pressure_angle", "Pressure angle, highest", check.max_pressure_angle, DEGREES),
        ("min_pressure_angle", "Pressure angle, lowest", check.min_pressure_angle, DEGREES),
        ("max_shift_angle", "Shift angle, highest", check.max_shift_angle, DEGREES),
        ("min_shift_angle", "Shift angle, lowest", check.min_shift_angle, DEGREES),
        ("max_radius", "Radius, largest", check.max_radius, length),
        ("min_radius", "Radius, least", check.min_radius, length),
        ("min_convex_radius", "Radius of curvature, least convex", check.min_convex_radius, length),
        ("min_concave_radius", "Radius of curvature, least concave", check.min_concave_radius, length),
        ("min_face_contact", "Contact on the face, from", check.min_face_contact, length),
        ("max_face_contact", "Contact on the face, to", check.max_face_contact, length),
    ]
    if isinstance(cam, SpeedReducer):
        rows[:2] = [("max_pressure_angle", "Pressure angle, steepest", check.rise_pressure_angle, DEGREES)]
    figures = [Figure(key, label, found.value, unit, found.angle) for key, label, found, unit in rows if found]
    if check.face_width is not None:
        figures.append(Figure("face_width", "Face width", check.face_width, length))
    facts, remarks = jumps_of(cam) if sprung else ({}, [])
    if isinstance(cam, SpeedReducer):
        figures += [
            Figure("extension_angle", "Extension angle", cam.extension_angle, DEGREES),
            Figure("service_factor", "Service factor", cam.service_factor, PERCENT),
            Figure("convex_limit", "Roller circle at the convex limit", cam.convex_limit, length),
            Figure("undercut_limit", "Roller circle at the undercut limit", cam.undercut_limit, length),
        ]
    if check.passed:
        cut = machinability(cam, orders=0)
        figures += [
            Figure("loss_of_circularity", "Loss of circularity", cut.loss_of_circularity, ""),
            Figure("machinability", "Machinability", cut.index, PERCENT),
        ]
        facts["concave_arcs"] = cut.concave_arcs
        if cut.concave_arcs:
            figures.append(Figure("max_cutter_radius", "Cutter radius, largest", cut.max_cutter_radius, length))
        arcs = ", ".join(arc(*ends) for ends in cut.concave_arcs[:6]) + (" and more" * (len(cut.concave_arcs) > 6))
        remarks.append(f"Concave {arcs}." if arcs else "The outline is convex, so any cutter or wheel fits.")
    remarks += defects(cam) or [no_defects(design)]
    return titled(design, "check" + of_cam(design, name), figures, facts, remarks, check.passed)


def sections(design: Design) -> dict[str, Summary]:
    """Of all that the design file gives data for, beyond the shape of its cams."""
    survey, found = Survey(design), {}
    if survey.sound:
        for name in design.plates:
            found["plate" if len(design.plates) == 1 else f"plate_{name}"] = _of_plate(design, name)
        if design.balancing:
            found["balance"] = _of_balance(survey)
        if design.loads:
            found["loads"] = _of_loads(survey)
    limits = _of_limits(survey)
    return found | ({"limits": limits} if limits.table or limits.remarks else {})


def _of_plate(design: Design, name: str) -> Summary:
    plate, length, mass = design.plates[name], design.units, unit_system(design.units).mass
    figures = [
        Figure("area", "Area", plate.area, f"{length}²"),
        Figure("centroid_x", "Centroid, x", plate.centroid[0], length),
        Figure("centroid_y", "Centroid, y", plate.centroid[1], length),
        Figure("mass", "Mass", plate.mass, mass),
        Figure("inertia", "Inertia about the axis", plate.inertia, f"{mass}·{length}²"),
    ]
    if math.isfinite(plate.min_wall):
        figures.append(Figure("min_wall", "Wall, least", plate.min_wall, length))
    added = plate.holes[len(design.plate["holes"]) :]
    remarks = [f"Lightening hole of radius {r:.3f} {length} at ({x:z.3f}, {y:z.3f})." for x, y, r in added]
    if design.lighten and not added:
        remarks.append("No lightening hole both fits within these walls and helps the balance.")
    return Summary(
        f"Plate{of_cam(design, name)}", figures, {"holes": [hole._asdict() for hole in plate.holes]}, remarks
    )


def _of_balance(survey: Survey) -> Summary:
    design, found = survey.design, survey.balance
    stages = {"": ("", found.shaking_force, found.shaking_moment)}
    if design.lighten:
        solid = Survey(replace(design, lighten={})).balance
        stages = {"_before": (", before lightening", solid.shaking_force, solid.shaking_moment)} | stages
    stages["_after"] = ", with counterweights", found.shaking_force_after, found.shaking_moment_after
    figures = []
    for kind, unit in (("force", unit_of(design, "force")), ("moment", unit_of(design, "torque"))):
        for suffix, (words, force, moment) in stages.items():
            value = round(force if kind == "force" else moment, 9)
            figures.append(Figure(f"shaking_{kind}{suffix}", f"Shaking {kind}{words}", value, unit))
    remarks = [
        f"Counterweight at {one.position:g} {design.units}: radius {one.radius:.3f}, thickness {one.thickness:g}, "
        f"centre {one.offset:.3f} from the axis towards {round(one.direction, 2) % 360:.2f}°."
        for one in found.counterweights
    ]
    facts: dict[str, object] = {"counterweights": [one._asdict() for one in found.counterweights]}
    return Summary(
        f"Balance at {design.balancing['rpm']:g} rpm", figures, facts, remarks or ["It needs no counterweight."]
    )


def _of_loads(survey: Survey) -> Summary:
    design, found = survey.design, survey.loads
    sprung = isinstance(design.mechanism, DiskCam)
    rows = [
        ("max_force", "Contact force, highest", found.max_force, "force"),
        ("min_force", "Contact force, lowest", found.min_force if sprung else None, "force"),
        ("max_torque", "Camshaft torque, highest", found.max_torque, "torque"),
        ("max_stress", "Hertz stress, highest", found.max_stress, "stress"),
    ]
    figures = [Figure(key, label, one.value, unit_of(design, kind), one.angle) for key, label, one, kind in rows if one]
    remarks = ["The parts are taken to be rigid, and free of friction."]
    if math.isfinite(found.separation_rpm):
        figures.append(Figure("separation_rpm", "Speed of separation", found.separation_rpm, "rpm"))
    if found.separates:
        remarks.append("The follower leaves the cam, so the forces hold only until it does.")
    return Summary(f"Loads at {design.loads['rpm']:g} rpm", figures, {}, remarks)


def _of_limits(survey: Survey) -> Summary:
    table, remarks, facts = [], [], {}
    undercut = any(cam.check().undercut for cam in survey.cams)
    if undercut and (cure := hints.remedies(survey, ("larger", "smaller_roller"), lambda other: other.sound)):
        remarks.append(f"To remove the undercut, {cure}.")
    verdicts = [verdict(survey, key) for key in judged(survey)]
    for key, value, limit, passed in verdicts:
        criterion = CRITERIA[key]
        unit = unit_of(survey.design, criterion.unit)
        hint = None if passed or value is None else hints.hint(survey, key)
        shown = (
            "" if value is None else "infinite" if math.isinf(value) else Figure("", "", round(value, 9), unit).text()
        )
        bound = f"{'≤' if criterion.at_most else '≥'} {Figure('', '', limit, unit).text()}"
        table.append([criterion.label, shown, bound, "not judged" if value is None else "pass" if passed else "FAIL"])
        facts[key] = {"value": value, "limit": limit, "unit": unit, "passed": passed, "hint": hint}
        if hint:
            remarks.append(f"{criterion.label}: {hint}.")
    heading = [["", "Value", "Limit", ""]] if table else []
    return Summary(
        "Limits", [], dict(facts), remarks, all(one.passed for one in verdicts) if verdicts else None, heading + table
    )
