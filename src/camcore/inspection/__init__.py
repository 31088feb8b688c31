"""How far another outline lies from a cam's nominal one. Extra material is a positive error."""

from camcore.inspection.compare import ProfileGap, compare_profiles
from camcore.inspection.measured import Inspection, MeasuredPoints, inspect_profile

__all__ = ["Inspection", "MeasuredPoints", "ProfileGap", "compare_profiles", "inspect_profile"]
