#include "curves/fit.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "camcore/error.hpp"
#include "math/vec.hpp"
#include "simd/kernels.hpp"
#include "support/message.hpp"

namespace camcore::detail {
namespace {

constexpr auto kReach = static_cast<std::ptrdiff_t>(kStencilReach);

/// Near an open end, the derivatives are those of the quartic through the five end points.
void refit_end_node(const PointRun& run, std::ptrdiff_t node, const Nodes& out, std::size_t slot) {
  const std::ptrdiff_t first = node < kReach ? 0 : run.size() - static_cast<std::ptrdiff_t>(kStencil);
  const Point* points = &run[first];
  double knot[kStencil] = {0};
  Vec<double> table[kStencil];
  for (std::size_t i = 0; i < kStencil; ++i) {
    table[i] = {points[i].x, points[i].y};
    if (i == 0) continue;
    const Vec<double> chord = table[i] - table[i - 1];
    knot[i] = knot[i - 1] + (run.spacing == Spacing::chord ? sqrt(dot(chord, chord)) : 1);
  }
  for (std::size_t order = 1; order < kStencil; ++order) {
    for (std::size_t i = kStencil - 1; i >= order; --i) {
      table[i] = scaled(table[i] - table[i - 1], 1 / (knot[i] - knot[i - order]));
    }
  }
  const auto parameter = Jet<double, 2>::variable(knot[node - first]);
  Vec<Jet<double, 2>> sum{0.0, 0.0};
  for (std::size_t i = kStencil; i-- > 0;) {
    sum = scaled(sum, parameter - knot[i]) + Vec<Jet<double, 2>>{table[i].x, table[i].y};
  }
  out.dx[slot] = sum.x.term[1];
  out.dy[slot] = sum.y.term[1];
  out.ddx[slot] = 2 * sum.x.term[2];
  out.ddy[slot] = 2 * sum.y.term[2];
  if (node + 1 == run.size()) out.step[slot] = 1;  // No segment starts here.
}

}  // namespace

void require_enough_points(std::size_t count) {
  if (count >= kStencil) return;
  throw MeasurementError(message("too few points: a Hermite curve needs at least ", kStencil,
                                 " different ones, but there are ", count, "."));
}

void fit_nodes(const PointRun& run, std::ptrdiff_t first, std::size_t count, const Nodes& out) {
  const std::ptrdiff_t end = first + static_cast<std::ptrdiff_t>(count);
  if (first >= kReach && end + kReach <= run.size()) {
    kernels().fit_nodes(&run[first], count, run.spacing, out);
  } else {
    std::vector<Point> unrolled;
    unrolled.reserve(count + 2 * kStencilReach);
    for (std::ptrdiff_t i = first - kReach; i < end + kReach; ++i) unrolled.push_back(run[i]);
    kernels().fit_nodes(unrolled.data() + kReach, count, run.spacing, out);
    for (std::ptrdiff_t node = first; node < end && !run.closed; ++node) {
      if (node < kReach || node + kReach >= run.size()) {
        refit_end_node(run, node, out, static_cast<std::size_t>(node - first));
      }
    }
  }
  if (kernels().within(out.step, count, kInfinity)) return;
  const double* repeat = std::find_if(out.step, out.step + count, [](double step) { return std::isnan(step); });
  const Point& point = run[first + (repeat - out.step)];
  throw MeasurementError(message("the point (", point.x, ", ", point.y,
                                 ") is repeated, so the curve has no direction there. Remove the duplicate."));
}

}  // namespace camcore::detail
