"""The path of a 12 mm cutter round a cam, as tangent-continuous arcs."""

import camcore as cc

motion = cc.Motion([cc.Rise(25, over=120), cc.Dwell(40), cc.Fall(25, over=120), cc.Dwell(80)])
cam = cc.DiskCam(motion, cc.OscillatingRoller(pivot_distance=80, arm_length=52, roller_radius=8), base_radius=40)

for tolerance in (0.01, 0.001):
    arcs = cc.fit_arcs(cam, tolerance, offset=6)
    print(f"within {tolerance:g} mm: {arcs.x.size} arcs, at most {arcs.deviation:.5f} mm off")
    for i in range(2):
        print(f"  from ({arcs.x[i]:.4f}, {arcs.y[i]:.4f}) with bulge {arcs.bulge[i]:.5f}")
