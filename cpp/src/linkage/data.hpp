// The linkage of the pick-and-place device as the kernels see it.
#pragma once

namespace camcore::detail {

template <class Size>
struct Cranks {
  Size pivot_x;
  Size pivot_y;
  Size output_arm_a;
  Size output_arm_b;
  Size bearing_a;  ///< The line of centres' angle from the horizontal, plus the crank's own.
  Size bearing_b;
  Size reach_a;  ///< What the slide and the frame add to the gripper's distance.
  Size reach_b;
  Size guide_cot;
  Size guide_sin_squared;
};

}  // namespace camcore::detail
