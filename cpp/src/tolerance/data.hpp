// Running statistics as the kernels see them.
#pragma once

namespace camcore::detail {

struct Extent {
  double lowest;
  double highest;
};

/// One value per angle in each column.
struct Moments {
  double* mean;
  double* scatter;  ///< The sum of squared distances from the mean.
  double* minimum;
  double* maximum;
};

}  // namespace camcore::detail
