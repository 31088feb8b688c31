#include <algorithm>
#include <memory>
#include <vector>

#include "camcore/error.hpp"
#include "camcore/inspection.hpp"
#include "inspection/arc.hpp"
#include "inspection/filter.hpp"
#include "inspection/scan.hpp"
#include "inspection/spikes.hpp"
#include "inspection/thinning.hpp"
#include "support/buffers.hpp"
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
  if (!(measurement.smoothing >= 0 && measurement.smoothing <= kLargest)) {
    throw MeasurementError(
        message("smoothing is ", measurement.smoothing, ", but must be finite and not negative. Use 0 for no filter."));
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
        angle(unwrapped(indices, all_angles)),
        radial_error(indices.size()),
        normal_error(indices.size()),
        estimated(std::make_unique<bool[]>(indices.size())) {
    for (std::size_t k = 0; k < indices.size(); ++k) points[k] = all_points[indices[k]];
  }

  InspectionColumns columns() { return {angle.data(), radial_error.data(), normal_error.data(), estimated.get()}; }

  /// Each point's own reading, by the shift angle.
  void probe(const Probing& probing, const Execution& execution) {
    for_blocks({points.size()}, execution, [&](std::size_t first, std::size_t count) {
      probe_block(probing, &angle[first], &points[first], count, {&radial_error[first], &normal_error[first]}, nullptr);
      std::fill_n(&estimated[first], count, true);
    });
  }

  std::vector<Point> points;
  std::vector<double> angle, radial_error, normal_error;
  std::unique_ptr<bool[]> estimated;
};

/// Moves the points that are not spikes along their nominal normals, to their filtered readings.
void smooth_points(const Probing& probing, Selection& arc, const std::vector<std::size_t>& plain, bool closed,
                   const Execution& execution) {
  const std::size_t count = plain.size();
  std::vector<double> x(count), y(count), normal_x(count), normal_y(count), errors(count), along(count + 1);
  for_blocks({count}, execution, [&](std::size_t first, std::size_t length) {
    double angles[kBlock], radial_x[kBlock], radial_y[kBlock];
    for (std::size_t k = 0; k < length; ++k) {
      angles[k] = arc.angle[plain[first + k]];
      errors[first + k] = arc.normal_error[plain[first + k]];
    }
    kernels().error_lines(probing.cam.data, angles, length,
                          {&x[first], &y[first], radial_x, radial_y, &normal_x[first], &normal_y[first]});
  });
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t next = k + 1 < count ? k + 1 : 0;
    const Vec<double> chord{x[next] - x[k], y[next] - y[k]};
    along[k + 1] = along[k] + sqrt(dot(chord, chord));
  }
  gaussian_filter({along.data(), count}, closed ? along[count] : 0, probing.smoothing, errors.data(), execution);
  for (std::size_t k = 0; k < count; ++k) {
    const double change = errors[k] - arc.normal_error[plain[k]];
    arc.points[plain[k]].x += change * normal_x[k];
    arc.points[plain[k]].y += change * normal_y[k];
  }
  arc.probe(probing, execution);
}

/// Passes the curve through the points `kept`. Each of the others keeps its own shift-angle reading, corrected by as
/// much as the curve corrects its neighbours'.
void inspect_through(const Probing& probing, Selection& arc, const std::vector<std::size_t>& kept, bool closed,
                     const Execution& execution) {
  Selection nodes(kept, arc.points, arc.angle.data());
  inspect_arc(probing, {nodes.points, closed}, nodes.columns(), execution);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    nodes.radial_error[k] -= arc.radial_error[kept[k]];
    nodes.normal_error[k] -= arc.normal_error[kept[k]];
  }
  for (std::size_t i = 0, k = 0; i < arc.points.size(); ++i) {
    if (k + 1 < kept.size() && kept[k + 1] == i) ++k;
    const std::size_t next = k + 1 < kept.size() ? k + 1 : closed ? 0 : k;
    const double span = wrap(arc.angle[kept[next]] - arc.angle[kept[k]]);
    const double share = span > 0 ? std::clamp((arc.angle[i] - arc.angle[kept[k]]) / span, 0.0, 1.0) : 0;
    arc.radial_error[i] += nodes.radial_error[k] + share * (nodes.radial_error[next] - nodes.radial_error[k]);
    arc.normal_error[i] += nodes.normal_error[k] + share * (nodes.normal_error[next] - nodes.normal_error[k]);
    arc.estimated[i] = nodes.estimated[k] || (share > 0 && nodes.estimated[next]);
  }
}

/// Neither the filter nor the curve takes in a spike, so it keeps its height and does not spread.
void inspect_selection(const Probing& probing, Selection& arc, bool closed, InspectionMethod method,
                       const Execution& execution) {
  arc.probe(probing, execution);
  const Trace readings{arc.angle, arc.normal_error.data(), closed};
  const std::vector<std::size_t> spikes = spikes_in(readings, kLeastSpike * probing.cam.base_radius, execution);
  std::vector<std::size_t> plain;
  plain.reserve(arc.points.size());
  for (std::size_t i = 0, k = 0; i < arc.points.size(); ++i) {
    if (k < spikes.size() && spikes[k] == i) {
      ++k;
    } else {
      plain.push_back(i);
    }
  }
  if (plain.empty()) return;
  if (probing.smoothing > 0) smooth_points(probing, arc, plain, closed, execution);
  if (method == InspectionMethod::shift_angle) return;

  // Over this step, noise moves a touch point by about 2% of the step, and changes the error by 1% of the noise.
  const double shortest = max(7 * sqrt(probing.probe_radius * noise_of(readings)),
                              min(probing.smoothing / 16, 0.01 * probing.cam.base_radius));
  const Selection candidates(plain, arc.points, arc.angle.data());
  std::vector<std::size_t> kept = well_spaced({candidates.points, closed}, candidates.angle, shortest);
  for (std::size_t& index : kept) index = plain[index];
  if (probing.probe_radius > 0) {
    const Selection spaced(kept, arc.points, arc.angle.data());
    std::vector<std::size_t> rolled = rollable(probing, {spaced.points, closed}, execution);
    for (std::size_t& index : rolled) index = kept[index];
    kept = std::move(rolled);
  }
  if (!kept.empty()) inspect_through(probing, arc, kept, closed, execution);
}

/// Inspects points in any order, arc by arc.
void inspect_arcs(const Probing& probing, Span<const Point> points, InspectionMethod method,
                  const InspectionColumns& out, const Execution& execution) {
  const Scan scan = arrange({out.angle, points.size()}, probing.cam.corners(), execution);
  for (std::size_t index = 0; index < scan.arc_ends.size(); ++index) {
    const Span<const std::size_t> indices = scan.arc(index);
    Selection arc(indices, points, out.angle);
    inspect_selection(probing, arc, scan.closed, method, execution);
    for_blocks({indices.size()}, execution, [&](std::size_t first, std::size_t length) {
      for (std::size_t k = first; k < first + length; ++k) {
        out.radial_error[indices[k]] = arc.radial_error[k];
        out.normal_error[indices[k]] = arc.normal_error[k];
        out.estimated[indices[k]] = arc.estimated[k];
      }
    });
  }
}

}  // namespace
}  // namespace detail

void inspect_profile(const DiskCam& cam, const Measurement& measurement, InspectionMethod method,
                     const InspectionColumns& out, const Execution& execution) {
  using namespace detail;
  require_buffers(out, measurement.points.size());
  require_valid(measurement);
  const Span<const Point> points = measurement.points;
  const Probing probing{cam.model(), measurement.probe_radius, measurement.smoothing, !measurement.angles.empty()};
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
  if (method == InspectionMethod::shift_angle && probing.smoothing == 0) return;
  // An even turn of surface points needs no sorting and no copy, unless it has spikes.
  const Span<const double> angles(out.angle, points.size());
  if (probing.probe_radius == 0 && probing.smoothing == 0 && cam.model().corners().empty() &&
      is_even_turn(angles, execution)) {
    if (inspect_arc(probing, {points, true}, out, execution)) return;
    if (spikes_in({angles, out.normal_error, true}, kLeastSpike * cam.model().base_radius, execution).empty()) return;
  }
  inspect_arcs(probing, points, method, out, execution);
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
