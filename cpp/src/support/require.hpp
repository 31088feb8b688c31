// Checks on input, with their messages.
#pragma once

#include <cstddef>
#include <string_view>

#include "camcore/curves.hpp"
#include "camcore/span.hpp"
#include "support/parallel.hpp"

namespace camcore::detail {

/// The largest magnitude of any input. Angles up to here reduce exactly, and no product overflows.
constexpr double kLargest = 1e15;
/// The smallest positive dimension.
constexpr double kSmallest = 1e-9;

/// These throw `DesignError`.
void require_finite(std::string_view name, double value);
void require_positive(std::string_view name, double value);

/// These check one block, but name the first bad item of the whole array.
void require_finite(std::string_view name, Span<const double> values, std::size_t first, std::size_t count);
void require_finite(std::string_view name, Span<const Point> points, std::size_t first, std::size_t count);

/// Calls `body(first, count)` on blocks of checked angles, in parallel.
template <class Body>
void for_angles(Span<const double> angles, const Execution& execution, const Body& body) {
  for_blocks({angles.size()}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("angles", angles, first, count);
    body(first, count);
  });
}

}  // namespace camcore::detail
