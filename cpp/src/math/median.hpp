#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace camcore::detail {

/// The upper one of an even number of values, and 0 of none.
inline double median(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace camcore::detail
