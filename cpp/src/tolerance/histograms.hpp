// Counts errors into `Histograms` from several threads.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <thread>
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

/// Each thread counts into a table of its own, since passing a shared one's cache lines between cores costs as much as
/// the counting. Where that would take too much memory, threads share tables. Whole numbers add up the same in any
/// order.
class HistogramCounter {
 public:
  HistogramCounter(const Histograms& histograms, std::size_t angles);

  /// Counts rows of errors, one value per angle in each.
  void add(const double* rows, std::size_t row_count, std::size_t ticket);

  /// Adds the tables up into the histograms. Call it once, after the last `add`.
  void finish();

 private:
  /// Each group of angles has its own lock, and each caller starts at another group, so threads seldom wait.
  struct Table {
    std::uint32_t* counts = nullptr;
    std::vector<std::uint32_t> own;
    std::vector<std::mutex> locks;
  };

  Table& table_of_this_thread();

  Histograms histograms_;
  std::vector<double> per_scale_;
  std::mutex mutex_;
  std::map<std::thread::id, std::size_t> threads_;
  std::vector<Table> tables_;
};

}  // namespace camcore::detail
