"""Exact geometry, tolerance analysis and inspection of cam mechanisms.

Angles are degrees, lengths are in any one unit, and extra material is a positive error.
"""

import lazy_loader

from camcore._core import version as __version__  # noqa: F401

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
