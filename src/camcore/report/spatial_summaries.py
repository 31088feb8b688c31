"""The summaries of spatial cams, of the pure-rolling indexer, and of the feed drive's linkage."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from camcore.files import Design
from camcore.mechanisms import FeedDrive
from camcore.mechanisms.spatial import DirectContact, Pricam, Surface, SurfaceCam
from camcore.report.summaries import bounds, defects, jumps_of, no_defects, of_cam, titled
from camcore.report.summary import DEGREES, Figure, Summary

Part: TypeAlias = tuple[Summary, Mapping[str, Any]]
_DEAD = 89.99


def of_surface_check(design: Design, name: str, cam: SurfaceCam) -> Summary:
    check = cam.check()
    rows = [
        ("max_pressure_angle", "Pressure angle, highest", check.max_pressure_angle, DEGREES),
        ("max_sliding", "Sliding, highest", check.max_sliding, f"{design.units}/deg"),
        ("min_convex_radius", "Radius of curvature, least convex", check.min_convex_radius, design.units),
        ("min_concave_radius", "Radius of curvature, least concave", check.min_concave_radius, design.units),
        ("min_wall", "Wall between rollers, least", check.min_wall, design.units),
    ]
    figures = [
        Figure(key, label, found.value, unit, found.angle) if abs(found.value) > 1e-12 else Figure(key, label, 0, unit)
        for key, label, found, unit in rows
        if found
    ]
    facts, remarks = jumps_of(cam)
    remarks += defects(cam) or [no_defects(design)]
    if isinstance(cam.general.follower, DirectContact) and check.min_convex_radius:
        remarks.append("A direct contact's lobe may end in a point, where its radius of curvature is 0.")
    if (steepest := check.max_pressure_angle).value > _DEAD:
        remarks.append(
            f"At {steepest.angle:.2f}° the pressure angle reaches 90°. There this cam cannot push the follower."
        )
    return titled(design, "check" + of_cam(design, name), figures, facts, remarks, check.passed)


def of_surface(design: Design, name: str, cam: SurfaceCam, what: str, surface: Surface) -> Summary:
    shown = surface.converged
    figures = bounds({axis: getattr(surface, axis)[shown] for axis in "xyz"}, surface.angle[shown], design.units)
    title = f"{what}{of_cam(design, name)}, {len(surface.x):,} rows of {surface.x.shape[1]:,} points"
    faults = defects(cam)
    missing = [] if shown.all() else [f"At {(~shown).sum():,} points there is no surface. The table leaves them out."]
    return titled(design, title, figures, {"points": int(shown.sum())}, faults + missing, False if faults else None)


def of_pricam(design: Design, pricam: Pricam) -> Part:
    cycle = pricam.cycle((np.arange(6000) + 0.5) * pricam.over / 6000)
    pressures = np.array([cycle.primary_pressure_angle, cycle.secondary_pressure_angle])
    acceleration = pricam.secondary.motion.evaluate(cycle.angle).acceleration
    unit, arm = (design.units, "arm_length") if pricam.center_distance else (DEGREES, "arm_angle")
    figures = [Figure("undercut_limit", f"The {arm} that gives a cusp", pricam.undercut_limit, unit)]
    for key, label, angles, peak in (
        ("driving", "Pressure angle at peak acceleration", pressures.min(axis=0), acceleration.argmax()),
        ("restraining", "Pressure angle at peak deceleration", 180 - pressures.max(axis=0), acceleration.argmin()),
    ):
        figures.append(Figure(key, label, float(angles[peak]), DEGREES, float(cycle.angle[peak])))
    remarks = []
    for name, action in (("primary", cycle.primary_action), ("secondary", cycle.secondary_action)):
        if (driving := cycle.angle[action > 0]).size:
            remarks.append(f"The {name} cam drives from {driving.min():.1f}° to {driving.max():.1f}°.")
    held = bool((cycle.primary_action * cycle.secondary_action <= 0).all())
    remarks.append("One cam always restrains what the other drives." if held else "At times both cams push one way.")
    summary = titled(design, "the two cams together", figures, {}, remarks, held)
    return summary, pricam.cycle(points=360).to_dict()


def of_linkage(design: Design, drive: FeedDrive, points: int = 360) -> Part:
    check, moving = drive.check(), drive.evaluate(points=points)
    stroke, least = drive._core.crank_turn(drive.pair.motion.stroke), check.min_transmission_angle
    figures = [
        Figure("link_length", "Link, length", drive.link_length, design.units),
        Figure("crank_stroke", "Crank, stroke", stroke, DEGREES),
        Figure("min_transmission_angle", "Transmission angle, least", least.value, DEGREES, least.angle),
    ]
    swings = " and ".join(f"{swing:.2f}°" for swing in check.dead_points)
    remarks = [
        f"The rocker swings {drive.pair.motion.stroke:.2f}°. "
        + (f"The dead points are at swings of {swings}." if swings else "The linkage has no dead point.")
    ]
    remarks += [f"The crank turns back at a swing of {swing:.2f}°." for swing in check.reversals]
    facts: dict[str, object] = {"dead_points": check.dead_points, "reversals": check.reversals}
    return titled(design, "the linkage", figures, facts, remarks, check.passed), moving.to_dict()
