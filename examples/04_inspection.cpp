// Inspects a synthetic scan: the centres of a 2 mm ball on a cam that has 0.02 mm of extra material.
#include <camcore/camcore.hpp>
#include <cstdio>
#include <memory>
#include <vector>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::DiskCam cam(motion, camcore::OscillatingRoller{80, 52, 8}, 40);

  const std::size_t count = 720;
  std::vector<double> angles(count);
  camcore::fill_cycle(angles);
  std::vector<std::vector<double>> p(7, std::vector<double>(count));
  cam.profile(angles, {p[0].data(), p[1].data(), p[2].data(), p[3].data(), p[4].data(), p[5].data(), p[6].data()});
  const double probe_radius = 1;
  const double reach = probe_radius + 0.02;
  std::vector<camcore::Point> centres(count);
  for (std::size_t i = 0; i < count; ++i) centres[i] = {p[0][i] + reach * p[2][i], p[1][i] + reach * p[3][i]};

  // Without angles, each point is projected onto the nominal outline.
  const camcore::Measurement scan{centres, /*angles=*/{}, probe_radius};
  const auto inspect = [&](const char* name, camcore::InspectionMethod method) {
    std::vector<double> angle(count), radial_error(count), normal_error(count);
    const auto estimated = std::make_unique<bool[]>(count);
    camcore::inspect_profile(cam, scan, method,
                             {angle.data(), radial_error.data(), normal_error.data(), estimated.get()});
    for (const std::size_t i : {120U, 400U}) {
      std::printf("%s at %.3f deg: normal error %.8f mm, radial error %.8f mm\n", name, angle[i], normal_error[i],
                  radial_error[i]);
    }
  };
  inspect("hermite", camcore::InspectionMethod::hermite);
  inspect("shift_angle", camcore::InspectionMethod::shift_angle);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
