"""Design files, measurement files and tables."""

from camcore.files.design import Design, example, load
from camcore.files.exporting import Export, export
from camcore.files.plans import write_plan
from camcore.files.points import read_points
from camcore.files.readings import read_readings

__all__ = ["Design", "Export", "example", "export", "load", "read_points", "read_readings", "write_plan"]
