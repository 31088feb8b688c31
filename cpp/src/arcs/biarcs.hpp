// Covers a smooth curve with biarcs: pairs of arcs that meet the curve's point and tangent at both ends.
#pragma once

#include <functional>
#include <vector>

#include "camcore/arcs.hpp"
#include "math/vec.hpp"

namespace camcore::detail {

struct Heading {
  Vec<double> point;
  Vec<double> tangent;  ///< A unit vector. It is continuous, and so points backwards between two cusps.
};

struct Trace {
  std::function<Heading(double)> at;
  std::vector<double> knots;  ///< Rising, from one end to the other, and close enough to show every wave.
};

/// The path leaves out the trace's last point.
Arcs fit_biarcs(const Trace& trace, double tolerance);

}  // namespace camcore::detail
