// One quintic Hermite segment, over any number type.
#pragma once

#include "math/vec.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// The polynomial on [0, 1] with these values, slopes and second derivatives at its ends (Chang 2007,
/// eq. B.12, whose first row should read -6, 6, -3, -3, -0.5, 0.5).
template <class Real>
struct Quintic {
  Real term[6];

  CAMCORE_INLINE Quintic(const Real& start, const Real& end, const Real& start_slope, const Real& end_slope,
                         const Real& start_bend, const Real& end_bend) {
    // What the start's parabola misses at the end. Working from these keeps short segments accurate.
    const Real value = (end - start) - start_slope - start_bend * 0.5;
    const Real slope = end_slope - start_slope - start_bend;
    const Real bend = end_bend - start_bend;
    term[0] = start;
    term[1] = start_slope;
    term[2] = start_bend * 0.5;
    term[3] = value * 10.0 - slope * 4.0 + bend * 0.5;
    term[4] = slope * 7.0 - value * 15.0 - bend;
    term[5] = value * 6.0 - slope * 3.0 + bend * 0.5;
  }

  /// A bound on half the second derivative.
  CAMCORE_INLINE Real most_bend() const { return abs(term[2]) + (abs(term[3]) + abs(term[4]) + abs(term[5])) * 10.0; }

  template <int Order>
  CAMCORE_INLINE Jet<Real, Order> at(const Real& fraction) const {
    Jet<Real, Order> sum(term[5]);
    unroll<5>([&](auto k) CAMCORE_ALWAYS { sum = sum.horner_step(fraction, 1, term[4 - k]); });
    return sum;
  }
};

/// A segment's end data, with derivatives by the fraction along it.
template <class Real>
struct SegmentEnds {
  Vec<Real> point[2];
  Vec<Real> slope[2];
  Vec<Real> bend[2];
  Real step;

  /// `load(column, 0 or 1)` reads a column of `nodes` at the segment's start or end.
  template <class Nodes, class Load>
  CAMCORE_INLINE SegmentEnds(const Nodes& nodes, const Load& load) : step(load(nodes.step, 0)) {
    for (int end = 0; end < 2; ++end) {
      point[end] = {load(nodes.x, end), load(nodes.y, end)};
      slope[end] = scaled(Vec<Real>{load(nodes.dx, end), load(nodes.dy, end)}, step);
      bend[end] = scaled(Vec<Real>{load(nodes.ddx, end), load(nodes.ddy, end)}, step * step);
    }
  }

  /// The segment's coordinate along an axis through `origin`.
  CAMCORE_INLINE Quintic<Real> along(const Vec<Real>& axis, const Vec<Real>& origin) const {
    return {dot(axis, point[0] - origin), dot(axis, point[1] - origin), dot(axis, slope[0]),
            dot(axis, slope[1]),          dot(axis, bend[0]),           dot(axis, bend[1])};
  }
};

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
