"""Cams with their followers."""

from camcore.mechanisms.check import CamCheck, Extreme
from camcore.mechanisms.disk_cam import DiskCam, PitchCurve, Profile
from camcore.mechanisms.followers import OscillatingFlat, OscillatingRoller, TranslatingFlat, TranslatingRoller
from camcore.mechanisms.mechanism import Mechanism

__all__ = [
    "CamCheck",
    "DiskCam",
    "Extreme",
    "Mechanism",
    "OscillatingFlat",
    "OscillatingRoller",
    "PitchCurve",
    "Profile",
    "TranslatingFlat",
    "TranslatingRoller",
]
