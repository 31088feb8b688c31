// Fits Hermite nodes to any stretch of a run of points.
#pragma once

#include <cstddef>
#include <memory>

#include "camcore/curves.hpp"
#include "curves/data.hpp"

namespace camcore::detail {

/// Owns the columns of some nodes.
class NodeStore {
 public:
  explicit NodeStore(std::size_t count) : stride_(count + 8), values_(new double[7 * stride_]) {}

  Nodes from(std::size_t first) const {
    double* column = values_.get() + first;
    const std::size_t s = stride_;
    return {column, column + s, column + 2 * s, column + 3 * s, column + 4 * s, column + 5 * s, column + 6 * s};
  }

 private:
  std::size_t stride_;  // Padded, so that columns of a power-of-two length fall in different cache sets.
  std::unique_ptr<double[]> values_;
};

/// At least `kStencil` finite points in order.
struct PointRun {
  Span<const Point> points;
  bool closed;
  Spacing spacing = Spacing::chord;

  std::ptrdiff_t size() const { return static_cast<std::ptrdiff_t>(points.size()); }

  /// Indices wrap round.
  const Point& operator[](std::ptrdiff_t index) const {
    while (index < 0) index += size();
    while (index >= size()) index -= size();
    return points[static_cast<std::size_t>(index)];
  }
};

void require_enough_points(std::size_t count);

/// Fits `count` nodes, starting at point `first`. Throws `MeasurementError` on a repeated point.
void fit_nodes(const PointRun& run, std::ptrdiff_t first, std::size_t count, const Nodes& out);

}  // namespace camcore::detail
