"""The summaries of a cam's profile and defects."""

from collections.abc import Mapping

from camcore._arguments import Floats
from camcore.files import Design
from camcore.files.text import printable
from camcore.mechanisms import PlanarCam, Profile
from camcore.mechanisms.spatial import SurfaceCam
from camcore.report.summary import Figure, Summary


def no_defects(design: Design) -> str:
    return "No undercut and no cusp." + (
        "" if "pressure_angle" in design.limits else " The pressure angle has no limit."
    )


def jumps_of(cam: PlanarCam | SurfaceCam) -> tuple[dict[str, object], list[str]]:
    """The facts and remarks on where a cam or its motion is not smooth."""
    check = cam.check()
    jumps = cam.motion.jumps
    remarks = [
        f"The {quantity} jumps at {listed(angles)}."
        for quantity in ("velocity", "acceleration", "jerk")
        if (angles := [jump.angle for jump in jumps if jump.quantity == quantity])
    ]
    facts: dict[str, object] = {
        "undercuts": check.undercuts,
        "cusps": check.cusps,
        "jumps": [jump._asdict() for jump in jumps],
    }
    return facts, remarks


def bounds(axes: Mapping[str, Floats], angles: Floats, unit: str) -> list[Figure]:
    return [
        Figure(f"{end}_{axis}", f"{axis}, {word}", float(values[index]), unit, float(angles[index]))
        for axis, values in axes.items()
        if values.size
        for end, word, index in (("min", "lowest", values.argmin()), ("max", "highest", values.argmax()))
    ]


def of_profile(design: Design, name: str, profile: Profile) -> Summary:
    figures = bounds({"x": profile.x, "y": profile.y}, profile.angle, design.units)
    title = f"profile{of_cam(design, name)} at {profile.angle.size:,} points"
    faults = defects(design.mechanism.cams[name])
    return titled(design, title, figures, {"points": profile.angle.size}, faults, False if faults else None)


def titled(
    design: Design, title: str, figures: list[Figure], facts: dict[str, object], remarks: list[str], passed: bool | None
) -> Summary:
    name = printable(design.name)
    heading = f"{name}: {title}" if name else title[0].upper() + title[1:]
    return Summary(heading, figures, {"name": design.name, "units": design.units} | facts, remarks, passed)


def listed(angles: list[float] | tuple[float, ...]) -> str:
    shown = ", ".join(f"{round(angle, 2):g}°" for angle in angles[:12])
    return shown if len(angles) <= 12 else f"{shown} and {len(angles) - 12} more"


def arc(start: float, end: float) -> str:
    if end - start >= 360:
        return "all the way round"
    return f"from {start:.2f}° to {end - 360 * (end > 360):.2f}°" if end > start else f"at {start:.2f}°"


def of_cam(design: Design, name: str) -> str:
    return f" of cam {name}" if len(design.mechanism.cams) > 1 else ""


def defects_of(design: Design, cusps: bool = True) -> list[str]:
    """Remarks on every undercut cam of a design, and if asked on every one with cusps."""
    return [
        f"Cam {name}: {remark}" if of_cam(design, name) else remark
        for name, cam in design.mechanism.cams.items()
        if cusps or cam.check().undercut
        for remark in defects(cam)
    ]


def defects(cam: PlanarCam | SurfaceCam) -> list[str]:
    check = cam.check()
    remarks = [f"Undercut {arc(*ends)}." for ends in check.undercuts]
    if check.cusps:
        remarks.append(f"Cusps at {listed(check.cusps)}.")
    if any(jump.quantity == "velocity" for jump in cam.motion.jumps):
        remarks.append("Use a law that starts and ends at rest, such as modified_constant_velocity.")
    elif isinstance(cam, SurfaceCam) and (wall := cam.check().min_wall) and wall.value <= 0:
        remarks.append("No wall is left between the rollers. Use smaller rollers, or set them farther apart.")
    elif check.undercut and isinstance(cam, SurfaceCam):
        remarks.append("Make the cam larger or the roller smaller, or spread the lift over a longer angle.")
    elif check.undercut:
        roller = ", use a smaller roller" if "roller_radius" in cam.parameters else ""
        remarks.append(f"Raise base_radius{roller} or spread the lift over a longer angle.")
    return remarks
