"""Curves through points, and where lines cross curves."""

from camcore.curves.crossings import Crossings
from camcore.curves.hermite import HermiteCurve

__all__ = ["Crossings", "HermiteCurve"]
