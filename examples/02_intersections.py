"""Where rays cross a cam's exact outline, and a Hermite curve through 72 of its points."""

import numpy as np

import camcore as cc

motion = cc.Motion([cc.Rise(25, over=120), cc.Dwell(40), cc.Fall(25, over=120), cc.Dwell(80)])
cam = cc.DiskCam(motion, cc.OscillatingRoller(pivot_distance=80, arm_length=52, roller_radius=8), base_radius=40)

profile = cam.profile(points=72)
curve = cc.HermiteCurve(np.column_stack([profile.x, profile.y]))

origins = [(0, 0), (5, -10), (100, 0)]
directions = [(-1, 2), (-1, -2), (0, 1)]


def cross(name: str, outline: cc.DiskCam | cc.HermiteCurve) -> None:
    found = outline.intersect(origins, directions, rays=True)
    for i, distance in enumerate(found.distance):
        if found.converged[i]:
            print(f"ray {i} meets the {name} after {distance:.6f} mm, at ({found.x[i]:.6f}, {found.y[i]:.6f})")
        else:
            print(f"ray {i} misses the {name}")


cross("cam", cam)
cross("curve", curve)
