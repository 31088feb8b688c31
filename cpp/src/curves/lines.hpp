// The part of `intersect` that all curves share.
#pragma once

#include <cstddef>
#include <functional>

#include "camcore/curves.hpp"
#include "curves/data.hpp"

namespace camcore::detail {

/// Writes the curve's parameter and the distance for a block of lines, or NaN.
using CrossBlock = std::function<void(const LineColumns&, std::size_t count, double* parameter, double* distance)>;

/// Checks and normalises the lines, crosses them block by block in parallel, and completes the result.
void cross_lines(const Lines& lines, const CrossingColumns& out, const Execution& execution, const CrossBlock& cross);

}  // namespace camcore::detail
