// Hermite curves on SIMD lanes.
#pragma once

#include "curves/data.hpp"
#include "curves/quintic.hpp"
#include "math/newton.hpp"
#include "simd/slice.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// Divided differences of a run of points, by chord length or by index. Entry i of order k spans points i
/// to i + k. Neighbouring nodes share them, so each is computed once.
class Differences {
 public:
  static constexpr std::size_t kNodes = 128;

  /// For `count` nodes, the first of which is `points[kStencilReach]`.
  CAMCORE_INLINE Differences(const Point* points, std::size_t count, Spacing spacing) {
    const std::size_t steps = count + kStencil - 2;
    for_slices(steps, [&](const Slice& slice) CAMCORE_ALWAYS {
      const Vec<Lanes> start = slice.load(points);
      const Vec<Lanes> chord = slice.load(points + 1) - start;
      const Lanes square = dot(chord, chord);
      const Lanes inverse = spacing == Spacing::chord ? rsqrt(square) : 1.0;
      const Lanes length = spacing == Spacing::chord ? square * inverse : 1.0;
      select(square > dot(start, start) * (kSamePoint * kSamePoint), length, kNaN).store(step_ + slice.first);
      put(1, slice.first, scaled(chord, inverse));
    });
    // Whole slices run past the last entry that matters; give them something tame to work on.
    for (std::size_t order = 1, end = whole(steps); order < kStencil; ++order) {
      Lanes(1.0).store(step_ + end);
      put(order, end, {0.0, 0.0});
      if (order == 1) continue;
      for (std::size_t i = 0; i < end; i += kLanes) {
        Lanes span = step(i);
        for (std::size_t k = 1; k < order; ++k) span = span + step(i + k);
        put(order, i, scaled(get(order - 1, i + 1) - get(order - 1, i), reciprocal(span)));
      }
    }
  }

  CAMCORE_INLINE Lanes step(std::size_t i) const { return Lanes::load(step_ + i); }
  CAMCORE_INLINE Vec<Lanes> get(std::size_t order, std::size_t i) const {
    return {Lanes::load(x_[order - 1] + i), Lanes::load(y_[order - 1] + i)};
  }

 private:
  static constexpr std::size_t kRoom = kNodes + 3 * kLanes;

  static constexpr std::size_t whole(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

  CAMCORE_INLINE void put(std::size_t order, std::size_t i, const Vec<Lanes>& value) {
    value.x.store(x_[order - 1] + i);
    value.y.store(y_[order - 1] + i);
  }

  alignas(64) double step_[kRoom];
  alignas(64) double x_[kStencil - 1][kRoom];
  alignas(64) double y_[kStencil - 1][kRoom];
};

static void fit_nodes_kernel(const Point* points, std::size_t count, Spacing spacing, const Nodes& nodes) {
  for (std::size_t first = 0; first < count; first += Differences::kNodes) {
    const std::size_t run = count - first < Differences::kNodes ? count - first : Differences::kNodes;
    const Differences table(points + first - kStencilReach, run, spacing);
    for_slices(run, [&](const Slice& local) {
      const std::size_t i = local.first;  // The node is the table's point i + 2.
      const Lanes ahead = table.step(i + 2);
      Vec<Lanes> slope;
      Vec<Lanes> bend;
      if (spacing == Spacing::chord) {
        // Newton's form of the quartic, taking the neighbours in the order +1, -1, +2, -2.
        const Lanes behind = table.step(i + 1);
        const Lanes two_ahead = ahead + table.step(i + 3);
        const Vec<Lanes> second = table.get(2, i + 1);
        const Vec<Lanes> fourth = table.get(4, i);
        const Vec<Lanes> rest = table.get(3, i + 1) - scaled(fourth, two_ahead);
        slope = table.get(1, i + 2) - scaled(second + scaled(rest, behind), ahead);
        bend = scaled(second + scaled(rest, behind - ahead) - scaled(fourth, ahead * behind), 2.0);
      } else {
        // Chang 2007, eqs. B.13 and B.15.
        slope = scaled(table.get(1, i + 1) + table.get(1, i + 2), 0.5);
        bend = scaled(table.get(1, i + 3) + table.get(1, i + 2) - table.get(1, i + 1) - table.get(1, i), 0.25);
      }
      const Slice slice{first + i, local.count};
      slice.store(nodes.x, nodes.y, slice.load(points));
      slice.store(nodes.dx, nodes.dy, slope);
      slice.store(nodes.ddx, nodes.ddy, bend);
      slice.store(nodes.step, ahead);
    });
  }
}

CAMCORE_INLINE SegmentEnds<Lanes> load_segments(const Nodes& nodes, const Slice& slice, const std::size_t* segments) {
  const Lookup lookup(slice, segments);
  return {nodes, [&](const double* column, int end) { return lookup.load(column + end); }};
}

static void evaluate_segments_kernel(const Nodes& nodes, const std::size_t* segments, const double* fractions,
                                     std::size_t count, int derivative, Point* out) {
  for_slices(count, [&](const Slice& slice) {
    const SegmentEnds<Lanes> ends = load_segments(nodes, slice, segments);
    const Lanes fraction = slice.load(fractions);
    const Lanes rate = reciprocal(ends.step);
    const auto coordinate = [&](const Vec<Lanes>& axis) {
      const Jet<Lanes, 2> jet = ends.along(axis, {0.0, 0.0}).at<2>(fraction);
      if (derivative == 0) return jet.term[0];
      return derivative == 1 ? jet.term[1] * rate : jet.term[2] * rate * rate * 2.0;
    };
    slice.store(out, {coordinate({1.0, 0.0}), coordinate({0.0, 1.0})});
  });
}

static void cross_segments_kernel(const Nodes& nodes, const std::size_t* segments, const Brackets& brackets,
                                  const LineColumns& lines, std::size_t count, double* fractions, double* distance) {
  for_slices(count, [&](const Slice& slice) {
    const SegmentEnds<Lanes> ends = load_segments(nodes, slice, segments);
    const Vec<Lanes> origin = slice.load(lines.x, lines.y);
    const Vec<Lanes> direction = slice.load(lines.along_x, lines.along_y);
    const Lanes advance = cross(direction, ends.point[1] - ends.point[0]);

    Lanes guess = min(max(cross(direction, origin - ends.point[0]) * reciprocal(advance), 0.0), 1.0);
    Lanes low = 0.0;
    Lanes high = 1.0;
    Lanes sign = select(advance < 0.0, -1.0, 1.0);
    if (brackets.low != nullptr) {
      guess = slice.load(fractions);
      low = slice.load(brackets.low);
      high = slice.load(brackets.high);
      sign = slice.load(brackets.sign);
    }
    const Quintic<Lanes> side = ends.along(scaled(left(direction), sign), origin);
    const Quintic<Lanes> reach = ends.along(direction, origin);
    // A step along the tangent misses by its square times the bend, so a straight segment allows a long one.
    const Lanes tolerance = select(abs(advance) > (side.most_bend() + reach.most_bend()) * 1e4, 1e-5, 1e-7);
    const Root<Lanes> root = newton(guess, low, high, kSureSteps, [&](const Lanes& fraction) {
      return Trial<Lanes>{side.at<1>(fraction), reach.at<1>(fraction), tolerance};
    });
    slice.store(fractions, root.where);
    slice.store(distance, root.answer);
  });
}

static std::size_t count_in_step_kernel(const Point* points, const LineColumns& lines, std::size_t count,
                                        double sense) {
  std::size_t first = 0;
  for (; first + kLanes <= count; first += kLanes) {
    const Slice slice{first, kLanes};
    const Vec<Lanes> origin = slice.load(lines.x, lines.y);
    const Vec<Lanes> direction = scaled(slice.load(lines.along_x, lines.along_y), sense);
    const Lanes start = cross(direction, slice.load(points) - origin);
    const Lanes end = cross(direction, slice.load(points + 1) - origin);
    // On a dwell each ray passes through its point, and rounding must not break the step.
    const Lanes margin = (end - start) * 1e-8;
    const Mask between = start < margin && end > -margin;
    if (!all(between)) return first + leading(between);
  }
  return first;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
