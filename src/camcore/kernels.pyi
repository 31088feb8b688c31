"""camcore's kernels as NumPy ufuncs, and as calls for your own ``nogil`` Cython loops."""

import numpy as np

from camcore.curves import HermiteCurve
from camcore.mechanisms import DiskCam

class Outline: ...

class Cam(Outline):
    def __init__(self, cam: DiskCam) -> None: ...

class Curve(Outline):
    def __init__(self, curve: HermiteCurve) -> None: ...

def profile_ufunc(cam: DiskCam) -> np.ufunc: ...
def hermite_ufunc(curve: HermiteCurve, derivative: int = 0) -> np.ufunc: ...
def intersection_ufunc(outline: DiskCam | HermiteCurve, rays: bool = False) -> np.ufunc: ...

normal_from_radial: np.ufunc
radial_from_normal: np.ufunc
tolerance_draw: np.ufunc
