"""Inspects a synthetic scan: the centres of a 2 mm ball on a cam that has 0.02 mm of extra material."""

import numpy as np

import camcore as cc

motion = cc.Motion([cc.Rise(25, over=120), cc.Dwell(40), cc.Fall(25, over=120), cc.Dwell(80)])
cam = cc.DiskCam(motion, cc.OscillatingRoller(pivot_distance=80, arm_length=52, roller_radius=8), base_radius=40)

p = cam.profile(points=720)
probe_radius = 1
reach = probe_radius + 0.02
centres = np.column_stack([p.x + reach * p.normal_x, p.y + reach * p.normal_y])

# Without angles, each point is projected onto the nominal outline.
for method in ("hermite", "shift_angle"):
    found = cc.inspect_profile(cam, centres, method=method, probe_radius=probe_radius)
    for i in (120, 400):
        print(
            f"{method} at {found.angle[i]:.3f} deg: "
            f"normal error {found.normal_error[i]:.8f} mm, radial error {found.radial_error[i]:.8f} mm"
        )
