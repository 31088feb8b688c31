"""A motion, the outline of the cam that gives it, and the check of that cam."""

import camcore as cc

motion = cc.Motion([cc.Rise(25, over=120), cc.Dwell(40), cc.Fall(25, over=120), cc.Dwell(80)])
follower = cc.OscillatingRoller(pivot_distance=80, arm_length=52, roller_radius=8)
cam = cc.DiskCam(motion, follower, base_radius=40)

angles = [30, 75, 200]
moving = motion.evaluate(angles)
profile = cam.profile(angles)
for i, angle in enumerate(angles):
    print(
        f"at {angle:3} deg: swing {moving.displacement[i]:.6f} deg, "
        f"point ({profile.x[i]:.6f}, {profile.y[i]:.6f}) mm, pressure angle {profile.pressure_angle[i]:.6f} deg"
    )

check = cam.check()
print(f"largest pressure angle: {check.max_pressure_angle.value:.6f} deg")
print(f"least convex radius: {check.min_convex_radius.value:.6f} mm")

try:
    cc.DiskCam(motion, follower, base_radius=10)
except cc.DesignError:
    print("a base radius of 10 mm is refused")
