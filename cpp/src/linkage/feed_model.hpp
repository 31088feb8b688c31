// What a `FeedDrive` holds.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "camcore/feed_drive.hpp"
#include "linkage/rocker_crank.hpp"

namespace camcore::detail {

/// The linkage alone.
struct FeedLinks {
  /// The order of its parameters. The last is the link's length or, if that is fitted, the crank's angle.
  enum Parameter : std::size_t {
    kRocker,
    kRockerAngle,
    kCrank,
    kCrankOffset,
    kPivotX,
    kPivotY,
    kPivotZ,
    kLast,
    kCount
  };
  template <class Size>
  using Sizes = std::array<Size, kCount>;

  FeedLinks(const FeedLinkage& linkage, bool fitted_link);

  /// The link that closes the loop at the start, with the crank at this angle.
  template <class Size>
  static Size closing_squared(const Sizes<Size>& size, const Size& crank_start) {
    const SinCos<Size> rocker = sincos(size[kRockerAngle]);
    const SinCos<Size> crank = sincos(crank_start);
    const Size x = size[kPivotX] - size[kCrankOffset] - size[kRocker] * rocker.cos;
    const Size y = size[kPivotY] + size[kCrank] * crank.sin - size[kRocker] * rocker.sin;
    const Size z = size[kPivotZ] + size[kCrank] * crank.cos;
    return x * x + y * y + z * z;
  }

  template <class Size>
  RockerCrank<Size> built(const Sizes<Size>& size) const {
    return {size[kRocker],
            size[kRockerAngle],
            size[kCrank],
            size[kPivotX] - size[kCrankOffset],
            size[kPivotY],
            size[kPivotZ],
            fitted ? closing_squared(size, size[kLast]) : size[kLast] * size[kLast],
            bearing,
            sincos(bearing).sin,
            sincos(bearing).cos,
            branch};
  }

  /// The crank's turn from its start.
  template <class Real>
  Real turn(const Real& swing) const {
    return crank_angle(drawn, swing) - zero;
  }

  bool fitted;
  double start;  ///< The crank's angle.
  Sizes<double> nominal;
  double bearing = 0;
  double branch = 1;
  RockerCrank<double> drawn{};
  double zero = 0;  ///< `start`, as `crank_angle` counts it.
};

struct FeedModel {
  /// The outputs.
  static constexpr std::size_t kCrank = 0;
  static constexpr std::size_t kClearance = 1;

  const Motion& motion() const;
  /// How many parameters come before the linkage's.
  std::size_t cam_parameters() const { return pair.parameters().size(); }

  ConjugateCams pair;
  FeedLinks links;
  std::vector<Quantity> parameters;
};

}  // namespace camcore::detail
