// Chooses the measured points that a curve can safely pass through.
//
// A curve through two points that are much closer than their neighbours magnifies their noise by that ratio,
// or by its square. The normals of a dense, noisy scan swing so far that a ball cannot be compensated along them.
#pragma once

#include <cstddef>
#include <vector>

#include "curves/fit.hpp"

namespace camcore::detail {

/// Indices of points whose steps change gradually, and are at least `shortest` long. They include the first point,
/// and the last one of an open run. The angles rise, and do not wrap.
std::vector<std::size_t> well_spaced(const PointRun& run, Span<const double> angles, double shortest);

}  // namespace camcore::detail
