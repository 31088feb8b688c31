// What a follower does on a measured outline.
#include <algorithm>
#include <cmath>

#include "camcore/error.hpp"
#include "camcore/inspection.hpp"
#include "planar/contact_search.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"
#include "support/require.hpp"
#include "tolerance/names.hpp"

namespace camcore {

void ride(const DiskCam& outline, const Deviation& radial_error, const DiskCam& follower, Span<const double> angles,
          const RideColumns& out, const Execution& execution) {
  using namespace detail;
  require_buffers(out, angles.size());
  require_valid({outline.parameters()[0]}, &radial_error);
  const CamData& rider = follower.model().data;
  Build build{};
  build.profile = radial_error.constant;
  std::copy_n(rider.dimensions, kMostDimensions, build.dimensions);
  const ContactSearch contacts(outline.model(), build, radial_error, rider.kind);
  for_blocks({angles.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("angles", angles, first, count);
    for (std::size_t i = first; i < first + count; ++i) {
      const ContactSearch::Pose pose = contacts.pose(angles[i]);
      if (!std::isfinite(pose.position + pose.velocity + pose.acceleration)) {
        throw MeasurementError(message("at cam angle ", angles[i],
                                       "° the follower cannot rest on this outline: it does ",
                                       "not reach it, or jams. Check the unit and the follower's dimensions."));
      }
      out.position[i] = pose.position;
      out.velocity[i] = pose.velocity;
      out.acceleration[i] = pose.acceleration;
      out.touched[i] = pose.touched;
    }
  });
}

}  // namespace camcore
