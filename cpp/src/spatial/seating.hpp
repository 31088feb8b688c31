// Seats an as-built roller on a flank.
//
// A roller is the envelope of the spheres that fit inside it, and the flank is the envelope of the nominal ones. So an
// as-built sphere touches where its centre is on a nominal sphere's normal, as far from that centre as it is larger.
#pragma once

#include "spatial/roller.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// Carries the centre of an as-built sphere to where the nominal machine would have it against the same cam.
template <class Real>
struct Carrier {
  Screw<'x', Real> shaft;
  Vec3<Real> centre;  ///< In the follower's frame.
  Real lead;
  Real phase;
  Real axial_position;

  CAMCORE_INLINE Carrier(const SheetData& sheet, const Assembly<Real>& built, const Row& row)
      : shaft(Screw<'x', Real>::of(built.shaft_angle, built.center_distance)),
        centre(screw(sheet.arm).point(Vec3<Real>{built.arm_length, 0.0, row.focus})),
        lead(built.lead),
        phase(built.phase),
        axial_position(built.axial_position) {}

  /// In the machine's frame, once the cam and the point have been turned on together by `ahead`.
  template <class Number>
  CAMCORE_INLINE Vec3<Number> at(const SheetData& sheet, const Number& travel, const Number& ahead) const {
    Vec3<Number> point = shaft.point(follower_screw(sheet, travel + lead).point(lifted<Number>(centre)));
    point.z = point.z - axial_position;
    return onto_cam(sheet, -ahead + phase, 0).point(point);
  }
};

template <class Real>
CAMCORE_INLINE Vec3<Real> into_tool(const SheetData& sheet, const Screw<'z', Real>& follower, const Vec3<Real>& point) {
  return screw(sheet.arm).inverse().point(follower.inverse().point(screw(sheet.shaft).inverse().point(point)));
}

template <class Real>
struct Resting {
  Real error;  ///< Of the follower. NaN if the roller finds no contact on the flank.
  Real angle;  ///< At which the touched point was cut.
};

/// `displacement_at(angle)` is a jet of order 1. `leeway` is how far along the flank the contact may move.
///
/// Newton-Raphson, less the turn of the normal, which counts only in proportion to the deviations. The error is
/// stationary in the other two unknowns, so it settles first.
template <class Real, class Displacement>
CAMCORE_INLINE Resting<Real> rest_on_flank(const SheetData& sheet, const Assembly<double>& built, const Row& row,
                                           double leeway, const Real& angle, const Displacement& displacement_at) {
  const Carrier<double> carrier(sheet, built, row);
  const Real drawn = displacement_at(angle).value() + advanced(sheet, angle);
  const Real lead = lead_at(sheet, drawn);
  const double tolerance = 1e-10 * sheet.size;
  Real error = 0.0;
  Real ahead = built.phase;
  Real shift = 0.0;
  decltype(Real() < Real()) settled = false;
  for (int step = 0; step < 40 && !all(settled); ++step) {
    const Jet<Real, 1> cut = displacement_at(angle + ahead);
    const Real travel = cut.value() + advanced(sheet, angle + ahead) + lead;
    if (step == 0) error = travel - drawn - lead - built.lead;
    const Screw<'z', Real> follower = follower_screw(sheet, travel);
    const Vec3<Real> path = relative_twist(sheet, cam_at_tool(sheet, follower), cut.slope()).on_axis(shift + row.focus);
    const Vec3<Real> side = touching_side(path, row, sheet.hand);
    const Vec3<Real> normal = flank_normal(side, row);
    const Vec3<Real> centre = into_tool(sheet, follower, carrier.at(sheet, drawn + lead + error, ahead));
    const Vec3<Real> push = twist<Real>(sheet.follower_at_arm).at(centre);
    Vec3<Real> miss = centre - scaled(normal, built.growth - shift * row.lean_sin);
    miss.z = miss.z - shift - row.focus;
    settled = dot(miss, miss) < tolerance * tolerance;

    const Real change = -dot(normal, miss) * reciprocal(dot(normal, push));
    miss = miss + scaled(push, change);
    const Real turn = (side.x * miss.y - side.y * miss.x) * reciprocal(side.x * path.y - side.y * path.x);
    error = error + change;
    // A turn that runs away must stay finite, for the motion to be looked up.
    ahead = ahead + select(abs(turn) < 30.0, turn, Real(0.0));
    shift = shift + (miss.z - path.z * turn) * (1 / (row.lean_cos * row.lean_cos));
  }
  return {select(settled && abs(shift) <= leeway, error, Real(kNaN)), angle + ahead};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
