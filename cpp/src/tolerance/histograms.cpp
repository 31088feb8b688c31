// A value's bin is the leading bits of its distance from the centre plus `kOffset`, as a float: 128 bins an octave.
#include "tolerance/histograms.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>

namespace camcore::detail {
namespace {

constexpr std::int32_t kHalf = Histograms::kBins / 2;
constexpr std::int32_t kPerOctave = 128;
constexpr float kOffset = 4;
constexpr std::uint32_t kOffsetBits = 0x40800000;
constexpr std::size_t kGroup = 32;
constexpr std::size_t kRows = 64;
constexpr std::size_t kSpareCounts = std::size_t{1} << 23U;  // 32 MB.

std::int32_t bin_of(float distance) {
  const float shifted = std::fabs(distance) + kOffset;
  std::uint32_t bits = 0;
  std::memcpy(&bits, &shifted, sizeof bits);
  const std::int32_t outwards = std::min(static_cast<std::int32_t>((bits - kOffsetBits) >> 16U), kHalf - 1);
  return distance < 0 ? kHalf - 1 - outwards : kHalf + outwards;
}

}  // namespace

double Histograms::edge(std::size_t bin) {
  const std::int32_t from_centre = static_cast<std::int32_t>(bin) - kHalf;
  const std::int32_t outwards = std::abs(from_centre);
  const double distance =
      std::ldexp(kOffset * (1 + (outwards % kPerOctave) / double{kPerOctave}), outwards / kPerOctave) - kOffset;
  return from_centre < 0 ? -distance : distance;
}

HistogramCounter::HistogramCounter(const Histograms& histograms, std::size_t angles)
    : histograms_(histograms),
      per_scale_(angles),
      tables_(1 + std::min<std::size_t>(kSpareCounts / (angles * Histograms::kBins + 1), 63)) {
  for (std::size_t i = 0; i < angles; ++i) per_scale_[i] = 1 / histograms.scale[i];
}

HistogramCounter::Table& HistogramCounter::table_of_this_thread() {
  const std::lock_guard lock(mutex_);
  const std::size_t index = threads_.emplace(std::this_thread::get_id(), threads_.size()).first->second;
  Table& table = tables_[index % tables_.size()];
  if (table.counts == nullptr) {
    if (index > 0) table.own.resize(per_scale_.size() * Histograms::kBins);
    table.locks = std::vector<std::mutex>((per_scale_.size() + kGroup - 1) / kGroup);
    table.counts = index > 0 ? table.own.data() : histograms_.counts;
  }
  return table;
}

void HistogramCounter::finish() {
  for (const Table& table : tables_) {
    std::transform(table.own.begin(), table.own.end(), histograms_.counts, histograms_.counts, std::plus<>());
  }
}

void HistogramCounter::add(const double* rows, std::size_t row_count, std::size_t ticket) {
  const std::size_t angles = per_scale_.size();
  Table& table = table_of_this_thread();
  for (std::size_t step = 0; step < table.locks.size(); ++step) {
    const std::size_t group = (7 * ticket + step) % table.locks.size();
    const std::size_t first = group * kGroup;
    const std::size_t count = std::min(kGroup, angles - first);
    const double* centre = histograms_.centre + first;
    const double* per_scale = &per_scale_[first];
    std::uint32_t* counts = table.counts + first * Histograms::kBins;
    for (std::size_t done = 0; done < row_count; done += kRows) {
      const std::size_t height = std::min(kRows, row_count - done);
      std::int32_t bins[kRows][kGroup];
      for (std::size_t row = 0; row < height; ++row) {
        const double* errors = rows + (done + row) * angles + first;
        for (std::size_t i = 0; i < count; ++i) {
          bins[row][i] = bin_of(static_cast<float>((errors[i] - centre[i]) * per_scale[i]));
        }
      }
      // An angle at a time: the counts of different angles compete for the same few cache sets.
      const std::lock_guard lock(table.locks[group]);
      for (std::size_t i = 0; i < count; ++i) {
        std::uint32_t* own = counts + i * Histograms::kBins;
        for (std::size_t row = 0; row < height; ++row) ++own[bins[row][i]];
      }
    }
  }
}

}  // namespace camcore::detail
