"""Design files, measurement files and tables."""

from camcore.files.design import Design, example, load
from camcore.files.points import read_points

__all__ = ["Design", "example", "load", "read_points"]
