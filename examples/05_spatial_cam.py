"""A flank of a barrel cam's groove, its check, and the backlash of an undersize roller."""

import camcore as cc

motion = cc.Motion([cc.Rise(30, over=120), cc.Dwell(60), cc.Fall(30, over=120), cc.Dwell(60)])
cam = cc.BarrelCam(motion, roller_radius=10, inner_radius=45, outer_radius=60)

# Each column has a row of angles for each place along the roller.
angles = [40, 230]
along = [45, 60]
flank = cam.surface(angles, along=along)
for row, place in enumerate(along):
    for i, angle in enumerate(angles):
        k = row, i
        print(
            f"at {place} mm, {angle:3} deg: point ({flank.x[k]:.6f}, {flank.y[k]:.6f}, {flank.z[k]:.6f}) mm, "
            f"pressure angle {flank.pressure_angle[k]:.6f} deg"
        )
print(f"largest pressure angle: {cam.check().max_pressure_angle.value:.6f} deg")

backlash = cc.simulate(cam, {"roller_radius": -0.01}, angles=angles, output="backlash")
for angle, error in zip(angles, backlash.error, strict=True):
    print(f"backlash at {angle:3} deg: {error:.8f} mm")
