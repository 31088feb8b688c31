"""The follower's displacement over one turn of the cam."""

from camcore.motion.cycle import Jump, Kinematics, Motion
from camcore.motion.segments import LAWS, Dwell, Fall, Piece, Rise, Segment

__all__ = ["LAWS", "Dwell", "Fall", "Jump", "Kinematics", "Motion", "Piece", "Rise", "Segment"]
