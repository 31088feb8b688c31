// Counts errors into `Histograms` from several threads.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "camcore/tolerance.hpp"

namespace camcore::detail {

/// Counts of the error at each angle, in `kBins` bins about `centre`. They are `scale` / 32 wide out to 4 `scale`,
/// and from there widen with the distance. The outermost two are open.
struct Histograms {
  static constexpr std::size_t kBins = 1536;
  /// Where a bin starts, in units of `scale` from `centre`.
  static double edge(std::size_t bin);

  const double* centre;
  const double* scale;    ///< Positive.
  std::uint32_t* counts;  ///< `kBins` for each angle. They are added to.
};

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
