// Checks a cam, and finds the follower's exact error when three dimensions are 0.19 mm oversize.
#include <camcore/camcore.hpp>
#include <cstdio>
#include <vector>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::DiskCam cam(motion, camcore::OscillatingRoller{80, 52, 8}, 40);
  std::printf("largest pressure angle: %.3f deg\n", cam.check().max_pressure_angle.value);

  const std::vector<double> angles{45, 60, 200};
  std::vector<double> errors(angles.size());
  camcore::simulate({cam, angles}, {{"profile", {0.19}}, {"pivot_distance", {0.19}}, {"arm_length", {0.19}}},
                    errors.data());
  for (std::size_t i = 0; i < angles.size(); ++i) std::printf("error at %3.0f deg: %.9f deg\n", angles[i], errors[i]);
} catch (const camcore::CamError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
