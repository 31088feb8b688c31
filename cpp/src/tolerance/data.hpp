// Running statistics as the kernels see them.
#pragma once

namespace camcore::detail {

/// One value per angle in each column.
struct Moments {
  double* mean;
  double* scatter;  ///< The sum of squared distances from the mean.
  double* minimum;
  double* maximum;
};

}  // namespace camcore::detail
