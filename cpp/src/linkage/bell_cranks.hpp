// The linkage of the pick-and-place device, over any number type.
#pragma once

#include "linkage/data.hpp"
#include "math/vec.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// The gripper's distance to the left (x) and down (y), from the cranks' angles to the line of centres. This solves
/// eq. 3.144 of Chang 2007, which is linear in both.
template <class Size, class Real>
CAMCORE_INLINE Vec<Real> gripper(const Cranks<Size>& size, const Real& swing_a, const Real& swing_b) {
  const SinCos<Real> a = sincos(size.bearing_a - swing_a);
  const SinCos<Real> b = sincos(size.bearing_b - swing_b);
  const Real across =
      a.cos * size.output_arm_a + (size.pivot_y - a.sin * size.output_arm_a) * size.guide_cot + size.reach_a;
  const Real down =
      b.sin * size.output_arm_b - (size.pivot_x - b.cos * size.output_arm_b) * size.guide_cot + size.reach_b;
  return {(across + down * size.guide_cot) * size.guide_sin_squared,
          (down - across * size.guide_cot) * size.guide_sin_squared};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
