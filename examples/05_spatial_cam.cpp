// A flank of a barrel cam's groove, its check, and the backlash of an undersize roller.
#include <camcore/camcore.hpp>
#include <cstdio>
#include <vector>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(30, 120), camcore::dwell(60), camcore::fall(30, 120), camcore::dwell(60)});
  const camcore::SpatialCam cam =
      camcore::spatial_cam(motion, camcore::BarrelCam{/*roller_radius=*/10, /*inner_radius=*/45, /*outer_radius=*/60});

  // Each column has a row of angles for each place along the roller.
  const std::vector<double> angles{40, 230};
  const std::vector<double> along{45, 60};
  std::vector<std::vector<double>> storage(11, std::vector<double>(along.size() * angles.size()));
  auto column = [next = storage.begin()]() mutable { return (next++)->data(); };
  const camcore::SurfaceColumns flank{column(), column(), column(), column(), column(), column(),
                                      column(), column(), column(), column(), column()};
  cam.surface({angles, along}, flank);
  for (std::size_t row = 0; row < along.size(); ++row) {
    for (std::size_t i = 0; i < angles.size(); ++i) {
      const std::size_t k = row * angles.size() + i;
      std::printf("at %.0f mm, %3.0f deg: point (%.6f, %.6f, %.6f) mm, pressure angle %.6f deg\n", along[row],
                  angles[i], flank.x[k], flank.y[k], flank.z[k], flank.pressure_angle[k]);
    }
  }
  std::printf("largest pressure angle: %.6f deg\n", cam.check().max_pressure_angle.value);

  std::vector<double> backlash(angles.size());
  camcore::simulate({cam, angles, "backlash"}, {{"roller_radius", {-0.01}}}, backlash.data());
  for (std::size_t i = 0; i < angles.size(); ++i)
    std::printf("backlash at %3.0f deg: %.8f mm\n", angles[i], backlash[i]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
