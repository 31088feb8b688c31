// Counts errors into `Histograms` from several threads.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "camcore/tolerance.hpp"

namespace camcore::detail {

/// Each group of angles has its own lock, and each caller starts at another group, so threads seldom wait. Whole
/// numbers add up the same in any order.
class HistogramCounter {
 public:
  HistogramCounter(const Histograms& histograms, std::size_t angles);

  /// Counts rows of errors, one value per angle in each.
  void add(const double* rows, std::size_t row_count, std::size_t ticket);

 private:
  Histograms histograms_;
  std::vector<double> per_scale_;
  std::vector<std::mutex> locks_;
};

}  // namespace camcore::detail
