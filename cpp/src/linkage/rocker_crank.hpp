// The spatial linkage of the feed drive, over any number type.
#pragma once

#include "linkage/data.hpp"
#include "math/vec.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// A pin goes round a pivot at `radius`. A point is `away` behind that pivot in their plane, and `height` off it. This
/// is the cosine of the angle from `away` to the pin at which it is a link's length from the point.
template <class Size, class Real>
CAMCORE_INLINE Real pin_cosine(const Vec<Real>& away, const Real& height, const Size& radius,
                               const Size& link_squared) {
  const Real span = dot(away, away);
  return (link_squared - radius * radius - span - height * height) * rsqrt(span) * reciprocal(radius * 2.0);
}

/// The crank's view of the rocker's pin.
template <class Real>
struct Reach {
  Vec<Real> away;
  Real cosine;
};

template <class Size, class Real>
CAMCORE_INLINE Reach<Real> crank_reach(const RockerCrank<Size>& size, const Real& swing) {
  const SinCos<Real> rocker = sincos(swing + size.rocker_angle);
  const Vec<Real> away{Real(size.pivot_z), size.pivot_y - rocker.sin * size.rocker_length};
  return {away, pin_cosine(away, size.plane_x - rocker.cos * size.rocker_length, size.crank_length, size.link_squared)};
}

/// On the branch of the start, with no jump of a turn. This solves eq. 29 of Zhang 2022 for the crank.
template <class Size, class Real>
CAMCORE_INLINE Real crank_angle(const RockerCrank<Size>& size, const Real& swing) {
  const auto [away, cosine] = crank_reach(size, swing);
  const Real sine = sqrt(1.0 - cosine * cosine);
  const Real turned = angle_between(Vec<Real>{size.bearing_cos, size.bearing_sin}, away);
  return turned + atan2(sine, cosine) * size.branch + size.bearing + sine * 0.0;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
