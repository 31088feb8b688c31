// The Gaussian profile filter, for points at any spacing.
#pragma once

#include "camcore/execution.hpp"
#include "camcore/span.hpp"

namespace camcore::detail {

/// Filters `values` in place, at rising `places`. A wave as long as `cutoff` is halved (ISO 16610-21). `period` is the
/// length of a closed profile, or 0. Each value is that of a weighted straight line, so an open end has no bias.
void gaussian_filter(Span<const double> places, double period, double cutoff, double* values,
                     const Execution& execution);

}  // namespace camcore::detail
