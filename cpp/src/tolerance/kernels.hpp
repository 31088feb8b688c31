// Monte-Carlo arithmetic on SIMD lanes. The lanes are angles, so samples are summed in the same order on
// every instruction set.
#pragma once

#include "simd/slice.hpp"
#include "tolerance/data.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

static void combine_rows_kernel(const double* rows, const double* weights, std::size_t row_count, std::size_t count,
                                double* sum) {
  for_slices(count, [&](const Slice& slice) {
    Lanes total = 0.0;
    for (std::size_t row = 0; row < row_count; ++row) {
      if (weights[row] != 0) total = total + slice.load(rows + row * count) * weights[row];
    }
    slice.store(sum, total);
  });
}

/// Welford's update.
static Extent accumulate_kernel(const double* sample, double number, std::size_t count, const Moments& moments) {
  const double share = 1 / number;
  Lanes lowest = kInfinity;
  Lanes highest = -kInfinity;
  for_slices(count, [&](const Slice& slice) {
    const Lanes value = slice.load(sample);
    const Lanes before = slice.load(moments.mean);
    const Lanes after = before + (value - before) * share;
    slice.store(moments.mean, after);
    slice.store(moments.scatter, slice.load(moments.scatter) + (value - before) * (value - after));
    slice.store(moments.minimum, min(slice.load(moments.minimum), value));
    slice.store(moments.maximum, max(slice.load(moments.maximum), value));
    lowest = min(lowest, value);
    highest = max(highest, value);
  });
  return {least(lowest), -least(-highest)};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
