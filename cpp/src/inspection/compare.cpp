#include <cmath>

#include "camcore/inspection.hpp"
#include "inspection/error_lines.hpp"
#include "planar/model.hpp"
#include "support/require.hpp"

namespace camcore {

void compare_profiles(const DiskCam& nominal, const DiskCam& actual, Span<const double> angles, const GapColumns& out,
                      const Execution& execution) {
  using namespace detail;
  nominal.model().require_sound();
  const Outline& outline = actual.model().outline();
  for_blocks({angles.size(), kBlock, 4}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("angles", angles, first, count);
    ErrorLineBlock lines;
    double crossings[kBlock];
    kernels().error_lines(nominal.model().data, &angles[first], count, lines.columns());
    outline.cross(lines.radial(), count, false, crossings, out.radial_error + first);
    outline.cross(lines.normal(), count, false, crossings, out.normal_error + first);
    for (std::size_t i = first; i < first + count; ++i) {
      out.converged[i] = !std::isnan(out.radial_error[i] + out.normal_error[i]);
    }
  });
}

}  // namespace camcore
