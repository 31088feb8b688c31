"""The follower's displacement over one turn of the cam."""

from camcore.motion.cycle import Jump, Kinematics, Motion
from camcore.motion.segments import LAWS, Dwell, Fall, Feed, Piece, Retract, Rise, Segment

__all__ = ["LAWS", "Dwell", "Fall", "Feed", "Jump", "Kinematics", "Motion", "Piece", "Retract", "Rise", "Segment"]
