// Puts measured points in order round the cam.
#pragma once

#include <cstddef>
#include <vector>

#include "camcore/curves.hpp"

namespace camcore::detail {

/// Whether the angles already rise through one whole turn, each step within a factor of two of the mean.
bool is_even_turn(Span<const double> angles, const Execution& execution);

struct Scan {
  /// Indices of the points, by rising cam angle. If there is a gap, it starts after one.
  std::vector<std::size_t> order;
  /// Where in `order` each arc ends.
  std::vector<std::size_t> arc_ends;
  bool closed = false;
  /// The last point is the first one again, and is left out of `order`.
  bool closing_repeat = false;
};

/// Arcs end at gaps in the scan and at `corners`, which rise. Throws `MeasurementError` if two points have the same cam
/// angle.
Scan arrange(Span<const double> angles, const std::vector<double>& corners, const Execution& execution);

}  // namespace camcore::detail
