#include <algorithm>
#include <memory>
#include <vector>

#include "camcore/error.hpp"
#include "camcore/inspection.hpp"
#include "inspection/arc.hpp"
#include "inspection/scan.hpp"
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

/// Inspects points in any order, arc by arc.
void inspect_arcs(const Probing& probing, Span<const Point> points, const InspectionColumns& out,
                  const Execution& execution) {
  const Scan scan = arrange({out.angle, points.size()}, execution);
  const std::size_t count = scan.order.size();
  require_enough_points(count);
  const std::unique_ptr<Point[]> sorted(new Point[count]);
  std::vector<double> numbers(3 * count);
  const auto estimated = std::make_unique<bool[]>(count);
  const auto columns_from = [&](std::size_t k) {
    return InspectionColumns{&numbers[k], &numbers[count + k], &numbers[2 * count + k], &estimated[k]};
  };
  const InspectionColumns ordered = columns_from(0);
  const auto for_points = [&](const auto& action) {
    for_blocks({count}, execution, [&](std::size_t first, std::size_t length) {
      for (std::size_t k = first; k < first + length; ++k) action(k, scan.order[k]);
    });
  };

  for_points([&](std::size_t k, std::size_t i) {
    sorted[k] = points[i];
    ordered.angle[k] = out.angle[i];
  });
  std::size_t start = 0;
  for (const std::size_t end : scan.arc_ends) {
    inspect_arc(probing, {{&sorted[start], end - start}, scan.closed}, columns_from(start), execution);
    start = end;
  }
  for_points([&](std::size_t k, std::size_t i) {
    out.radial_error[i] = ordered.radial_error[k];
    out.normal_error[i] = ordered.normal_error[k];
    out.estimated[i] = ordered.estimated[k];
  });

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
  if (is_plain_turn({out.angle, points.size()}, execution)) return inspect_arc(probing, {points, true}, out, execution);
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
