"""Exact geometry, tolerance analysis and inspection of cam mechanisms.

Angles are degrees, lengths are in any one unit, and extra material is a positive error.
"""

from camcore import _core
from camcore._build import build_info
from camcore.curves import Crossings, HermiteCurve
from camcore.errors import CamError, CamWarning, DesignError, MeasurementError
from camcore.files import Design, example, load, read_points
from camcore.inspection import Inspection, MeasuredPoints, ProfileGap, compare_profiles, inspect_profile
from camcore.mechanisms import (
    CamCheck,
    DiskCam,
    Extreme,
    Mechanism,
    OscillatingFlat,
    OscillatingRoller,
    PitchCurve,
    Profile,
    TranslatingFlat,
    TranslatingRoller,
)
from camcore.motion import LAWS, Dwell, Fall, Jump, Kinematics, Motion, Piece, Rise
from camcore.tolerance import Budget, MonteCarlo, Simulation, analyze, monte_carlo, simulate

__version__: str = _core.version

__all__ = [
    "LAWS",
    "Budget",
    "CamCheck",
    "CamError",
    "CamWarning",
    "Crossings",
    "Design",
    "DesignError",
    "DiskCam",
    "Dwell",
    "Extreme",
    "Fall",
    "HermiteCurve",
    "Inspection",
    "Jump",
    "Kinematics",
    "MeasuredPoints",
    "MeasurementError",
    "Mechanism",
    "MonteCarlo",
    "Motion",
    "OscillatingFlat",
    "OscillatingRoller",
    "Piece",
    "PitchCurve",
    "Profile",
    "ProfileGap",
    "Rise",
    "Simulation",
    "TranslatingFlat",
    "TranslatingRoller",
    "__version__",
    "analyze",
    "build_info",
    "compare_profiles",
    "example",
    "inspect_profile",
    "load",
    "monte_carlo",
    "read_points",
    "simulate",
]
