// Where the cam and the follower of a spatial cam are, and how they move.
#pragma once

#include "math/screw.hpp"
#include "spatial/data.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

CAMCORE_INLINE Screw<'x', double> screw(const Link& link) { return {link.sin, link.cos, link.shift}; }

template <class Real>
CAMCORE_INLINE Twist<Real> twist(const Field& field) {
  return {{Real(field.spin[0]), Real(field.spin[1]), Real(field.spin[2])},
          {Real(field.velocity[0]), Real(field.velocity[1]), Real(field.velocity[2])}};
}

/// What the turns before this one have added to the displacement.
template <class Real>
CAMCORE_INLINE Real advanced(const SheetData& sheet, const Real& angle) {
  return (angle - wrap(angle)) * (sheet.advance / kCycle);
}

/// The sheet's roller's travel less the follower's. Within rounding of a handover, the new roller works.
template <class Real>
CAMCORE_INLINE Real lead_at(const SheetData& sheet, const Real& travel) {
  if (sheet.pitch == 0) return sheet.lead;
  return nearest_integer((travel - sheet.window) * (1 / sheet.pitch) - (0.5 - 1e-11)) * -sheet.pitch;
}

/// The travel of the sheet's roller, from the displacement within a turn.
template <class Real, int Order>
CAMCORE_INLINE Jet<Real, Order> travel_at(const SheetData& sheet, const Real& angle, Jet<Real, Order> displacement) {
  const Real travel = displacement.value() + advanced(sheet, angle);
  displacement.term[0] = travel + lead_at(sheet, travel);
  return displacement;
}

/// From the follower's frame to that of its axis.
template <class Real>
CAMCORE_INLINE Screw<'z', Real> follower_screw(const SheetData& sheet, const Real& travel) {
  return Screw<'z', Real>::of(travel * sheet.swing + sheet.start_angle,
                              travel * (1 - sheet.swing) + sheet.start_offset);
}

/// From the machine's frame to the cam's, which has moved by `angle` and stands turned by `phase`.
template <class Real>
CAMCORE_INLINE Screw<'z', Real> onto_cam(const SheetData& sheet, const Real& angle, double phase) {
  return Screw<'z', Real>::of(angle * -sheet.cam_spin - phase, angle * -sheet.cam_speed);
}

/// The cam's velocities in the tool's frame.
template <class Real>
CAMCORE_INLINE Twist<Real> cam_at_tool(const SheetData& sheet, const Screw<'z', Real>& follower) {
  return screw(sheet.arm).inverse().twist(follower.inverse().twist(twist<Real>(sheet.cam_at_shaft)));
}

/// The tool's velocities relative to the cam, in its own frame.
template <class Real>
CAMCORE_INLINE Twist<Real> relative_twist(const SheetData& sheet, const Twist<Real>& cam, const Real& rate) {
  const Twist<double> follower = twist<double>(sheet.follower_at_arm);
  return {scaled(follower.spin, rate) - cam.spin, scaled(follower.velocity, rate) - cam.velocity};
}

/// How far a sliding roller has moved along its axis: to the point of least relative speed (González-Palacios 1993,
/// eqs. 3.50c and 4.6b).
template <class Real>
CAMCORE_INLINE Real slide_of(const SheetData& sheet, const Twist<Real>& relative, const Real& travel) {
  if (!sheet.slides) return travel * sheet.drift;
  const Vec3<Real>& spin = relative.spin;
  return (relative.velocity.y * spin.x - relative.velocity.x * spin.y) * reciprocal(spin.x * spin.x + spin.y * spin.y);
}

/// What a point of a surface tells.
template <class Real>
struct Spot {
  Vec3<Real> point;
  Vec3<Real> normal;
  Real pressure_angle;
  Real inverse_pressure_angle;
  Real sliding;
  Real min_curvature;
  Real max_curvature;
  Real margin;  ///< A pure number, which is negative where the surface is undercut.

  /// From the second fundamental form on two perpendicular unit tangents.
  CAMCORE_INLINE void set_curvatures(const Real& first, const Real& mixed, const Real& second) {
    const Real mean = (first + second) * 0.5;
    const Real half = (first - second) * 0.5;
    const Real spread = sqrt(half * half + mixed * mixed);
    min_curvature = mean - spread;
    max_curvature = mean + spread;
  }
};

/// The angle between two lines, from 0° to 90°. Neither vector need be a unit one.
template <class Real>
CAMCORE_INLINE Real acute_angle(const Vec3<Real>& a, const Vec3<Real>& b) {
  return first_quadrant(norm(cross(a, b)), abs(dot(a, b)));
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
