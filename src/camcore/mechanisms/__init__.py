"""Cams with their followers."""

from camcore.mechanisms.check import CamCheck, Extreme
from camcore.mechanisms.conjugate import ConjugateCams, Gauge
from camcore.mechanisms.disk_cam import DiskCam
from camcore.mechanisms.feed_drive import CrankMotion, FeedDrive, LinkageCheck
from camcore.mechanisms.followers import OscillatingFlat, OscillatingRoller, TranslatingFlat, TranslatingRoller
from camcore.mechanisms.linkage import CamLinkage
from camcore.mechanisms.mechanism import Mechanism
from camcore.mechanisms.pick_and_place import PickAndPlace
from camcore.mechanisms.planar import PitchCurve, PlanarCam, Profile
from camcore.mechanisms.speed_reducer import SpeedReducer

__all__ = [
    "CamCheck",
    "CamLinkage",
    "ConjugateCams",
    "CrankMotion",
    "DiskCam",
    "Extreme",
    "FeedDrive",
    "Gauge",
    "LinkageCheck",
    "Mechanism",
    "OscillatingFlat",
    "OscillatingRoller",
    "PickAndPlace",
    "PitchCurve",
    "PlanarCam",
    "Profile",
    "SpeedReducer",
    "TranslatingFlat",
    "TranslatingRoller",
]
