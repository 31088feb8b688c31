#include <cmath>

#include "camcore/inspection.hpp"
#include "inspection/error_lines.hpp"
#include "planar/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// Deep inside a much larger cam, the nearest crossing of a line can be on the far side of the axis. The gap is then
/// the way out ahead.
void keep_to_near_side(const Outline& outline, const LineColumns& line, double& gap) {
  if (!(gap + line.x[0] * line.along_x[0] + line.y[0] * line.along_y[0] < 0)) return;
  double crossing = 0;
  outline.cross(line, 1, true, &crossing, &gap);
}

}  // namespace
}  // namespace detail

void compare_profiles(const DiskCam& nominal, const DiskCam& actual, Span<const double> angles, const GapColumns& out,
                      const Execution& execution) {
  using namespace detail;
  require_buffers(out, angles.size());
  nominal.model().require_sound();
  const Outline& outline = actual.model().outline();
  const double deep = 0.5 * nominal.model().base_radius;
  for_blocks({angles.size(), kBlock, 4}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("angles", angles, first, count);
    ErrorLineBlock lines;
    double crossings[kBlock];
    kernels().error_lines(nominal.model().data, &angles[first], count, lines.columns());
    outline.cross(lines.radial(), count, false, crossings, out.radial_error + first);
    outline.cross(lines.normal(), count, false, crossings, out.normal_error + first);
    for (std::size_t i = first; i < first + count; ++i) {
      double& radial = out.radial_error[i];
      double& normal = out.normal_error[i];
      if (radial < -deep) keep_to_near_side(outline, lines.radial().from(i - first), radial);
      if (normal < -deep && radial > 0) keep_to_near_side(outline, lines.normal().from(i - first), normal);
      out.converged[i] = !std::isnan(radial + normal);
    }
  });
}

}  // namespace camcore
