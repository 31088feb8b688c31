"""The follower's displacement over one turn of the cam."""

from camcore.motion.constrained import Constraint, Polynomial, Spline
from camcore.motion.cycle import Jump, Kinematics, Motion
from camcore.motion.segments import LAWS, Dwell, Fall, Feed, Piece, Retract, Rise, Segment

__all__ = [
    "LAWS",
    "Constraint",
    "Dwell",
    "Fall",
    "Feed",
    "Jump",
    "Kinematics",
    "Motion",
    "Piece",
    "Polynomial",
    "Retract",
    "Rise",
    "Segment",
    "Spline",
]
