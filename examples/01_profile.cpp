// A motion, the outline of the cam that gives it, and the check of that cam.
#include <array>
#include <camcore/camcore.hpp>
#include <cstdio>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::OscillatingRoller follower{/*pivot_distance=*/80, /*arm_length=*/52, /*roller_radius=*/8};
  const camcore::DiskCam cam(motion, follower, /*base_radius=*/40);

  // Bulk calls write into your own columns.
  using Column = std::array<double, 3>;
  const Column angles{30, 75, 200};
  Column displacement, velocity, acceleration, jerk;
  motion.evaluate(angles, {displacement.data(), velocity.data(), acceleration.data(), jerk.data()});
  Column x, y, normal_x, normal_y, pressure_angle, shift_angle, curvature;
  cam.profile(angles, {x.data(), y.data(), normal_x.data(), normal_y.data(), pressure_angle.data(), shift_angle.data(),
                       curvature.data()});
  for (std::size_t i = 0; i < angles.size(); ++i) {
    std::printf("at %3.0f deg: swing %.6f deg, point (%.6f, %.6f) mm, pressure angle %.6f deg\n", angles[i],
                displacement[i], x[i], y[i], pressure_angle[i]);
  }

  const camcore::CamCheck check = cam.check();
  std::printf("largest pressure angle: %.6f deg\n", check.max_pressure_angle.value);
  std::printf("least convex radius: %.6f mm\n", check.min_convex_radius.value);

  try {
    const camcore::DiskCam impossible(motion, follower, /*base_radius=*/10);
  } catch (const camcore::DesignError&) {
    std::puts("a base radius of 10 mm is refused");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
