// A motion seen through a linkage, as ordinary pieces.
#pragma once

#include <functional>

#include "camcore/motion.hpp"
#include "math/jet.hpp"

namespace camcore::detail {

/// Each piece matches this many derivatives at both its ends.
constexpr int kMatched = 6;
using Transfer = std::function<Jet<double, kMatched>(const Jet<double, kMatched>& displacement)>;

/// Polynomial pieces that follow `transfer` of the displacement to about 1e-12°, with the same joints.
Segment composed(const Motion& motion, const Transfer& transfer);

}  // namespace camcore::detail
