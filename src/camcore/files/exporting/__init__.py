"""Files for CAD programs, machine tools and servo drives."""

from camcore.files.exporting.formats import export
from camcore.files.exporting.request import Export

__all__ = ["Export", "export"]
