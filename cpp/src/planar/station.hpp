// What the scalar code asks of any planar cam, be it a disk cam or one flank of a speed reducer.
#pragma once

#include <cstddef>

#include "camcore/disk_cam.hpp"
#include "motion/displacement.hpp"
#include "planar/contact.hpp"

namespace camcore::detail {

/// A curvature of less than this share of the outline's greatest is that of a straight line, to rounding.
constexpr double kStraight = 1e-12;

/// Everything about the nominal contact at one cam angle, in the machine's frame.
struct Station {
  Contact<double> contact;
  double speed;
  double turning;
  double push;
  double pressure_angle;
  double shift_angle;

  double radius() const { return sqrt(dot(contact.point, contact.point)); }
  /// The outline's curvature has poles at cusps. That of a roller's pitch curve has none.
  double pitch_curvature(double roller_radius) const { return turning / (speed + roller_radius * turning); }
};

/// The ends of a piece are taken from its own side.
Station station_at(const CamData& cam, const PieceData& piece, double angle);

/// From one constant deviation per parameter.
Build build_of(const CamData& cam, Span<const double> deviations);
/// Whether the as-built parts can exist at all.
bool possible(FollowerKind kind, double base_radius, const Build& built);

/// The sensitivities of the follower's position, as series in the cam angle.
void sensitivity_series(const CamData& cam, double angle, Span<const std::size_t> wanted, Jet<double, 2>* series);
/// One derivative of them, in rows that are `stride` apart.
void sensitivity_rows(const CamData& cam, int derivative, Span<const std::size_t> wanted, Span<const double> angles,
                      std::size_t stride, double* rows);

inline ProfileColumns shifted(const ProfileColumns& out, std::size_t first) {
  return {out.x + first,
          out.y + first,
          out.normal_x + first,
          out.normal_y + first,
          out.pressure_angle + first,
          out.shift_angle + first,
          out.curvature + first};
}

}  // namespace camcore::detail
