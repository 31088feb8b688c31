// Puts measured points in order round the cam.
#pragma once

#include <cstddef>
#include <vector>

#include "camcore/motion.hpp"

namespace camcore::detail {

/// Whether the angles already rise through one whole turn, each step within a factor of two of the mean.
bool is_even_turn(Span<const double> angles, const Execution& execution);

struct Scan {
  /// Indices of the points, by rising cam angle. If there is a gap, it starts after one.
  std::vector<std::size_t> order;
  /// Where in `order` each arc ends.
  std::vector<std::size_t> arc_ends;
  bool closed = false;

  Span<const std::size_t> arc(std::size_t index) const {
    const std::size_t start = index > 0 ? arc_ends[index - 1] : 0;
    return {&order[start], arc_ends[index] - start};
  }
};

/// Arcs end at gaps in the scan and at `corners`.
Scan arrange(Span<const double> angles, const std::vector<Jump>& corners, const Execution& execution);

/// The angles of the points with these indices, which rise round the cam, so that they do not wrap.
std::vector<double> unwrapped(Span<const std::size_t> indices, const double* angles);

}  // namespace camcore::detail
