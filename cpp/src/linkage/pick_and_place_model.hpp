// What a `PickAndPlace` holds.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "camcore/pick_and_place.hpp"
#include "linkage/bell_cranks.hpp"

namespace camcore::detail {

struct PickAndPlaceModel {
  /// The order of the parameters. Each of B's follows A's.
  enum Parameter : std::size_t {
    kPivotX,
    kPivotY,
    kFollowerArm,
    kOutputArm = kFollowerArm + 2,
    kArmAngle = kOutputArm + 2,
    kSlideLength = kArmAngle + 2,
    kGuideOffset = kSlideLength + 2,
    kGuideAngle,
    kProfile,
    kCount = kProfile + 2,
  };
  template <class Size>
  using Sizes = std::array<Size, kCount>;

  PickAndPlaceModel(const Motion& horizontal, const Motion& vertical, const PickAndPlaceDimensions& dimensions);

  template <class Size>
  Cranks<Size> cranks(const Sizes<Size>& size) const {
    const Size bearing = atan2(size[kPivotY], size[kPivotX]);
    const SinCos<Size> guide = sincos(size[kGuideAngle]);
    const Size cosecant = reciprocal(guide.sin);
    return {size[kPivotX],
            size[kPivotY],
            size[kOutputArm],
            size[kOutputArm + 1],
            bearing + size[kArmAngle],
            bearing + size[kArmAngle + 1],
            (size[kSlideLength] + roller_radius) * cosecant - size[kPivotX],
            (size[kSlideLength + 1] - roller_radius) * cosecant - size[kPivotY],
            guide.cos * cosecant,
            guide.sin * guide.sin};
  }

  /// The deviations of a cam's profile, pivot distance, arm and phase. Turning the line of centres with the cam is
  /// the same as setting the cam back.
  template <class Size>
  std::array<Size, 4> mounting(const Sizes<Size>& size, std::size_t cam) const {
    const Vec<Size> pivot{size[kPivotX], size[kPivotY]};
    const Vec<Size> drawn{nominal[kPivotX], nominal[kPivotY]};
    return {size[kProfile + cam], sqrt(dot(pivot, pivot)) - sqrt(dot(drawn, drawn)),
            size[kFollowerArm + cam] - nominal[kFollowerArm + cam], angle_between(pivot, drawn)};
  }
  /// Their indices among the cam's own parameters.
  static constexpr std::array<std::size_t, 4> kMounted{0, 1, 2, 4};

  Sizes<double> nominal;  ///< A profile's is 0.
  double roller_radius;
  std::vector<Segment> motions;
  std::vector<DiskCam> cams;
};

}  // namespace camcore::detail
