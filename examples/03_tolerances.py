"""An error budget, one as-built mechanism, a Monte-Carlo study, and a study that is cancelled."""

import camcore as cc

motion = cc.Motion([cc.Rise(25, over=120), cc.Dwell(40), cc.Fall(25, over=120), cc.Dwell(80)])
cam = cc.DiskCam(motion, cc.OscillatingRoller(pivot_distance=80, arm_length=52, roller_radius=8), base_radius=40)
tolerances = {"profile": 0.019, "arm_length": (-0.01, 0.03)}

angles = [45, 60, 200]
budget = cc.analyze(cam, tolerances, angles=angles)
one = cc.simulate(cam, {"profile": 0.019, "arm_length": -0.01}, angles=angles)
many = cc.monte_carlo(cam, tolerances, angles=angles, samples=20_000, seed=1, threads=2)
for i, angle in enumerate(angles):
    print(
        f"at {angle:3} deg: worst case {budget.worst_case[i]:.8f}, rss {budget.rss[i]:.8f}, "
        f"as built {one.error[i]:.8f}, sampled mean {many.mean[i]:.8f}, std {many.std[i]:.8f} deg"
    )


class CancelledError(Exception):
    pass


def impatient(done: float) -> None:
    """A program would move its progress bar here, and raise only to stop."""
    raise CancelledError


try:
    cc.monte_carlo(cam, tolerances, angles=angles, samples=100_000_000, seed=1, threads=2, progress=impatient)
except CancelledError:
    print("the long study was cancelled")
