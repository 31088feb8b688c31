// The nominal outline, from one rule: the common normal is perpendicular to the relative velocity at the
// contact point. Nothing here uses the instant centre, which goes to infinity on valid cams.
#pragma once

#include "planar/followers.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// In the machine's frame.
template <class Real>
struct Contact {
  Vec<Real> point;
  Vec<Real> normal;
  Vec<Real> pitch;  ///< The roller's centre, or the foot of the perpendicular from the axis to the face.
};

/// `rate` is the follower's change of position per degree of cam rotation.
template <class Follower, class Real>
CAMCORE_INLINE Contact<Real> contact(const Follower& follower, double sense, const Real& position, const Real& rate) {
  const double cam_spin = -sense * kRadiansPerDegree;
  const auto relative_velocity = [&](const Vec<Real>& point) CAMCORE_ALWAYS {
    return scaled(follower.velocity(point), rate) - scaled(left(point), cam_spin);
  };
  if constexpr (Follower::kFlat) {
    // Along the face, the relative velocity's normal part changes at the rate of the relative spin.
    const FaceLine<Real> face = follower.face(position);
    const Vec<Real> foot = scaled(face.normal, face.distance);
    const Real along = dot(face.normal, relative_velocity(foot)) * reciprocal(rate * Follower::kSpin - cam_spin);
    return {foot + scaled(left(face.normal), along), face.normal, foot};
  } else {
    // Every normal of a roller passes through its centre, so the rule holds there too.
    const Vec<Real> centre = follower.centre(position);
    const Vec<Real> velocity = relative_velocity(centre);
    const Vec<Real> normal = scaled(left(velocity), rsqrt(dot(velocity, velocity)) * -sense);
    return {centre - scaled(normal, follower.radius), normal, centre};
  }
}

/// The contact as a jet in the cam angle, from the displacement's jet of one order more.
template <class Follower, class Real, int Order>
CAMCORE_INLINE Contact<Jet<Real, Order - 1>> contact(const CamData& cam, const Follower& follower,
                                                     const Jet<Real, Order>& displacement) {
  return contact(follower, cam.sense, displacement.lowered() + cam.rest, displacement.derivative());
}

template <class Real, int Order>
CAMCORE_INLINE Contact<Real> value(const Contact<Jet<Real, Order>>& contact) {
  return {value(contact.point), value(contact.normal), value(contact.pitch)};
}

/// The outline's length per degree of cam rotation. Negative where it is undercut.
template <class Real, int Order>
CAMCORE_INLINE Jet<Real, Order - 1> speed(const Contact<Jet<Real, Order>>& contact, double sense) {
  const auto normal = lowered(contact.normal);
  return cross(normal, derivative(contact.point)) * sense + dot(normal, lowered(contact.point)) * kRadiansPerDegree;
}

/// The normal's turn per degree of cam rotation, in radians. The curvature is this over the speed.
template <class Real>
CAMCORE_INLINE Real turning(const Contact<Jet<Real, 1>>& contact, double sense) {
  return cross(value(contact.normal), value(derivative(contact.normal))) * sense + kRadiansPerDegree;
}

/// The follower's advance along the normal, per unit of its position.
template <class Follower, class Real>
CAMCORE_INLINE Real push(const Follower& follower, const Contact<Real>& contact) {
  return dot(contact.normal, follower.velocity(contact.point));
}

/// Signed as in Chang 2007: a roller's grows on a rise (eqs. 2.17, 2.47 and 2.82), and a flat face's has the sign
/// of its face angle or face offset (eqs. 2.26 and 2.61).
template <class Follower, class Real>
CAMCORE_INLINE Real pressure_angle(const CamData& cam, const Follower& follower, const Contact<Real>& contact) {
  if constexpr (Follower::kFlat) {
    return angle_between(follower.velocity(contact.point), contact.normal);
  } else {
    return angle_between(contact.normal, follower.velocity(contact.pitch)) * cam.winding;
  }
}

template <class Real>
CAMCORE_INLINE Real shift_angle(const CamData& cam, const Contact<Real>& contact) {
  return angle_between(contact.normal, contact.point) * cam.winding;
}

/// Takes the contact at a cam angle from the machine's frame to the cam's.
template <class Real>
CAMCORE_INLINE Contact<Real> on_cam(const CamData& cam, const Contact<Real>& contact, const Real& angle) {
  const SinCos<Real> turn = sincos(angle * cam.sense);
  const auto placed = [&](const Vec<Real>& vector) CAMCORE_ALWAYS {
    const Vec<Real> turned = rotated(vector, turn);
    return Vec<Real>{turned.x * cam.mirror_x, turned.y * cam.mirror_y};
  };
  return {placed(contact.point), placed(contact.normal), placed(contact.pitch)};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
