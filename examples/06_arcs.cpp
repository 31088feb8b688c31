// The path of a 12 mm cutter round a cam, as tangent-continuous arcs.
#include <camcore/camcore.hpp>
#include <cstdio>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::DiskCam cam(motion, camcore::OscillatingRoller{80, 52, 8}, 40);

  for (const double tolerance : {0.01, 0.001}) {
    const camcore::Arcs arcs = camcore::fit_arcs(cam, {tolerance, /*offset=*/6});
    std::printf("within %g mm: %zu arcs, at most %.5f mm off\n", tolerance, arcs.x.size(), arcs.deviation);
    for (std::size_t i = 0; i < 2; ++i) {
      std::printf("  from (%.4f, %.4f) with bulge %.5f\n", arcs.x[i], arcs.y[i], arcs.bulge[i]);
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
