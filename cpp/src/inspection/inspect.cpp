#include <algorithm>
#include <memory>
#include <vector>

#include "camcore/error.hpp"
#include "camcore/inspection.hpp"
#include "inspection/arc.hpp"
#include "inspection/scan.hpp"
#include "inspection/thinning.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

void require_valid(const Measurement& measurement) {
  const std::size_t count = measurement.points.size();
  if (count == 0) throw MeasurementError("too few points: there are none to inspect.");
  if (!measurement.angles.empty() && measurement.angles.size() != count) {
    throw MeasurementError(message("there are ", count, " points but ", measurement.angles.size(),
                                   " angles. Give one angle per point, or none."));
  }
  if (!(measurement.probe_radius >= 0 && measurement.probe_radius <= kLargest)) {
    throw MeasurementError(message("probe_radius is ", measurement.probe_radius,
                                   ", but must be finite and not negative. Use 0 for surface points."));
  }
}

/// Checks a block of points and writes their cam angles.
void find_angles(const CamModel& cam, const Measurement& measurement, std::size_t first, std::size_t count,
                 double* angles) {
  require_finite("points", measurement.points, first, count);
  if (!measurement.angles.empty()) {
    require_finite("angles", measurement.angles, first, count);
    std::copy_n(&measurement.angles[first], count, angles);
    return;
  }
  double x[kBlock], y[kBlock];
  for (std::size_t i = 0; i < count; ++i) {
    x[i] = measurement.points[first + i].x;
    y[i] = measurement.points[first + i].y;
  }
  cam.outline().project(x, y, count, angles);
}

/// Some of the points, in another order, with room for their results.
struct Selection {
  Selection(Span<const std::size_t> indices, Span<const Point> all_points, const double* all_angles)
      : points(indices.size()),
        angle(indices.size()),
        radial_error(angle),
        normal_error(angle),
        estimated(std::make_unique<bool[]>(indices.size())) {
    for (std::size_t k = 0; k < indices.size(); ++k) {
      points[k] = all_points[indices[k]];
      angle[k] = wrap(all_angles[indices[k]]);
      if (angle[k] < angle[0]) angle[k] += kCycle;
    }
  }

  InspectionColumns columns() { return {angle.data(), radial_error.data(), normal_error.data(), estimated.get()}; }

  std::vector<Point> points;
  std::vector<double> angle, radial_error, normal_error;
  std::unique_ptr<bool[]> estimated;
};

/// Passes the curve through the well-spaced points of an arc. Each of the others keeps its own shift-angle reading,
/// corrected by as much as the curve corrects its neighbours'.
void inspect_thinned(const Probing& probing, Selection& arc, bool closed, const Execution& execution) {
  const std::size_t count = arc.points.size();
  for_blocks({count}, execution, [&](std::size_t first, std::size_t length) {
    probe_block(probing, &arc.angle[first], &arc.points[first], length,
                {&arc.radial_error[first], &arc.normal_error[first]}, nullptr);
  });
  // Over this step, noise moves a touch point by about 2% of the step, and changes the error by 1% of the noise.
  const double shortest = 7 * sqrt(probing.probe_radius * noise_of(arc.angle, arc.normal_error.data()));
  const std::vector<std::size_t> kept = well_spaced({arc.points, closed}, arc.angle, shortest);
  if (kept.size() == count) return inspect_arc(probing, {arc.points, closed}, arc.columns(), execution);

  Selection nodes(kept, arc.points, arc.angle.data());
  inspect_arc(probing, {nodes.points, closed}, nodes.columns(), execution);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    nodes.radial_error[k] -= arc.radial_error[kept[k]];
    nodes.normal_error[k] -= arc.normal_error[kept[k]];
  }
  for (std::size_t k = 0; k < kept.size(); ++k) {
    const std::size_t next = k + 1 < kept.size() ? k + 1 : 0;
    const double span = arc.angle[kept[next]] - arc.angle[kept[k]] + (next > 0 ? 0 : kCycle);
    for (std::size_t i = kept[k]; i < (next > 0 ? kept[next] : count); ++i) {
      const double share = (arc.angle[i] - arc.angle[kept[k]]) / span;
      arc.radial_error[i] += nodes.radial_error[k] + share * (nodes.radial_error[next] - nodes.radial_error[k]);
      arc.normal_error[i] += nodes.normal_error[k] + share * (nodes.normal_error[next] - nodes.normal_error[k]);
      arc.estimated[i] = nodes.estimated[k] || (share > 0 && nodes.estimated[next]);
    }
  }
}

/// The cam angles at which the outline has a corner.
std::vector<double> corners_of(const CamModel& cam) {
  std::vector<double> corners;
  for (const Jump& jump : cam.motion.jumps()) {
    if (jump.derivative == 1) corners.push_back(jump.angle);
  }
  return corners;
}

/// Inspects points in any order, arc by arc.
void inspect_arcs(const Probing& probing, Span<const Point> points, const InspectionColumns& out,
                  const Execution& execution) {
  const Scan scan = arrange({out.angle, points.size()}, corners_of(probing.cam), execution);
  const std::size_t count = scan.order.size();
  require_enough_points(count);
  std::size_t start = 0;
  for (const std::size_t end : scan.arc_ends) {
    const Span<const std::size_t> indices(&scan.order[start], end - start);
    Selection arc(indices, points, out.angle);
    inspect_thinned(probing, arc, scan.closed, execution);
    for_blocks({indices.size()}, execution, [&](std::size_t first, std::size_t length) {
      for (std::size_t k = first; k < first + length; ++k) {
        out.radial_error[indices[k]] = arc.radial_error[k];
        out.normal_error[indices[k]] = arc.normal_error[k];
        out.estimated[indices[k]] = arc.estimated[k];
      }
    });
    start = end;
  }

  if (!scan.closing_repeat) return;
  // The repeat differs from the first point by as much as its own reading does.
  const double angles[2] = {out.angle[0], out.angle[count]};
  const Point pair[2] = {points[0], points[count]};
  double radial[2], normal[2];
  probe_block(probing, angles, pair, 2, {radial, normal}, nullptr);
  out.radial_error[count] = out.radial_error[0] + (radial[1] - radial[0]);
  out.normal_error[count] = out.normal_error[0] + (normal[1] - normal[0]);
  out.estimated[count] = out.estimated[0];
}

}  // namespace
}  // namespace detail

void inspect_profile(const DiskCam& cam, const Measurement& measurement, InspectionMethod method,
                     const InspectionColumns& out, const Execution& execution) {
  using namespace detail;
  require_valid(measurement);
  const Span<const Point> points = measurement.points;
  const Probing probing{cam.model(), measurement.probe_radius, !measurement.angles.empty()};
  if (method == InspectionMethod::hermite) require_enough_points(points.size());
  cam.model().require_sound();
  if (!probing.angles_given) cam.model().outline();  // Once, rather than on every thread.

  for_blocks({points.size()}, execution, [&](std::size_t first, std::size_t count) {
    find_angles(cam.model(), measurement, first, count, out.angle + first);
    if (method == InspectionMethod::hermite) return;
    probe_block(probing, out.angle + first, &points[first], count, {out.radial_error + first, out.normal_error + first},
                nullptr);
    std::fill_n(out.estimated + first, count, true);
  });
  if (method == InspectionMethod::shift_angle) return;
  if (probing.probe_radius == 0 && corners_of(cam.model()).empty() &&
      is_even_turn({out.angle, points.size()}, execution)) {
    return inspect_arc(probing, {points, true}, out, execution);
  }
  inspect_arcs(probing, points, out, execution);
}

double normal_from_radial(double radial_error, double shift_angle) {
  detail::require_finite("radial_error", radial_error);
  detail::require_finite("shift_angle", shift_angle);
  return radial_error * detail::sincos(shift_angle).cos;
}

double radial_from_normal(double normal_error, double shift_angle) {
  detail::require_finite("normal_error", normal_error);
  const double share = normal_from_radial(1, shift_angle);
  if (share != 0) return normal_error / share;
  throw CamError(detail::message("shift_angle is ", shift_angle, "°, where the ray runs along the outline."));
}

}  // namespace camcore
