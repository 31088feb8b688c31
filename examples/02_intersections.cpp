// Where rays cross a cam's exact outline, and a Hermite curve through 72 of its points.
#include <array>
#include <camcore/camcore.hpp>
#include <cstdio>
#include <vector>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::DiskCam cam(motion, camcore::OscillatingRoller{80, 52, 8}, 40);

  std::vector<double> angles(72);
  camcore::fill_cycle(angles);
  std::vector<std::vector<double>> p(7, std::vector<double>(angles.size()));
  cam.profile(angles, {p[0].data(), p[1].data(), p[2].data(), p[3].data(), p[4].data(), p[5].data(), p[6].data()});
  std::vector<camcore::Point> points(angles.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {p[0][i], p[1][i]};
  const camcore::HermiteCurve curve(points);

  const std::array<camcore::Point, 3> origins{{{0, 0}, {5, -10}, {100, 0}}};
  const std::array<camcore::Point, 3> directions{{{-1, 2}, {-1, -2}, {0, 1}}};
  const camcore::Lines rays{origins, directions, /*rays=*/true};
  const auto cross = [&](const char* name, const auto& outline) {
    std::array<double, 3> distance, parameter, x, y;
    std::array<bool, 3> converged;
    outline.intersect(rays, {distance.data(), parameter.data(), x.data(), y.data(), converged.data()});
    for (std::size_t i = 0; i < origins.size(); ++i) {
      if (converged[i]) {
        std::printf("ray %zu meets the %s after %.6f mm, at (%.6f, %.6f)\n", i, name, distance[i], x[i], y[i]);
      } else {
        std::printf("ray %zu misses the %s\n", i, name);
      }
    }
  };
  cross("cam", cam);
  cross("curve", curve);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
