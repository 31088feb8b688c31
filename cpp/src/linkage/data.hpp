// Linkages as the kernels see them.
#pragma once

namespace camcore::detail {

/// Of the pick-and-place device.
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

/// Of the feed drive. The rocker turns about z, and the crank's pin in the plane x = `plane_x`.
template <class Size>
struct RockerCrank {
  Size rocker_length;
  Size rocker_angle;
  Size crank_length;
  Size plane_x;
  Size pivot_y;
  Size pivot_z;
  Size link_squared;
  double bearing;  ///< From the rocker's pin to the crank's pivot, nominally at the start. It keeps the branch.
  double bearing_sin;
  double bearing_cos;
  double branch;  ///< 1 or -1.
};

}  // namespace camcore::detail
