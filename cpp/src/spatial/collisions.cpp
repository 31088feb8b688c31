// Whether a roller, anywhere on its path, enters a flank that it or another roller needs.
#include <algorithm>
#include <cmath>

#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "spatial/model.hpp"
#include "spatial/seating.hpp"

namespace camcore::detail {
namespace {

constexpr double kStep = 1;  ///< Between the cam angles that are tried, of a flank's points and of the roller.

class Paths {
 public:
  Paths(const SpatialModel& cam, Side flank)
      : cam_(cam),
        sheet_(cam.sheet(flank)),
        // A helix comes by again on the turns before and after.
        reach_(sheet_.advance != 0 && sheet_.pitch == 0 && sheet_.cam_spin != 0 ? 540 : 180) {
    const auto speed = [](const PieceData& piece, double angle) { return abs(displacement<1>(piece, angle).slope()); };
    fastest_ = highest(sheet_.motion, speed).value;
  }

  /// The least distance from the flank's line of one cam angle to the path of the roller that is `ahead` of its own.
  /// Distances over `enough` are not told apart.
  double clearance(double angle, double ahead, double enough) const {
    const double wrapped = wrap(angle);
    const double lead = lead_at(sheet_, displacement<0>(sheet_.motion, wrapped).value()) + ahead;
    const auto spots = cam_.spots(sheet_, piece_at(sheet_.motion, wrapped), wrapped);
    for (const std::size_t k : {std::size_t{0}, spots.size() / 2, spots.size() - 1}) {
      enough = nearest_approach(spots[k].point, lead, wrapped, enough, ahead != 0);
    }
    return enough;
  }

 private:
  /// From a point of the cam to the roller's side or end. Negative inside it.
  double distance(const Vec3<double>& point, double lead, double angle) const {
    const Jet<double, 1> own = displacement<1>(sheet_.motion, angle);
    const double travel = own.value() + advanced(sheet_, angle) + lead;
    const auto follower = follower_screw(sheet_, travel);
    Vec3<double> seen = into_tool(sheet_, follower, onto_cam(sheet_, angle, sheet_.phase).inverse().point(point));
    seen.z -= sheet_.slides
                  ? slide_of(sheet_, relative_twist(sheet_, cam_at_tool(sheet_, follower), own.slope()), travel)
                  : travel * sheet_.drift;
    const double along = std::clamp(seen.z, cam_.span.first, cam_.span.second);
    const bool straight = cam_.probes.front().lean_sin == cam_.probes.back().lean_sin;
    const Row row = straight ? cam_.middle() : cam_.row(along);
    const double radius = row.radius + (along - row.along) * row.lean_sin / row.lean_cos;
    const double beside = (sqrt(seen.x * seen.x + seen.y * seen.y) - radius) * row.lean_cos;
    const double beyond = abs(seen.z - along);
    return beyond <= 1e-9 * sheet_.size ? beside : std::hypot(max(beside, 0.0), beyond);
  }

  double nearest_approach(const Vec3<double>& point, double lead, double angle, double least, bool refined) const {
    // No faster than this can the roller come nearer, so the search strides while it is far.
    const double arm = sheet_.swing != 0 ? 2 * sheet_.size * kRadiansPerDegree : 1;
    const double speed = fastest_ * arm + abs(sheet_.cam_speed) +
                         abs(sheet_.cam_spin) * std::hypot(point.x, point.y) * kRadiansPerDegree;
    Extreme best{kInfinity, angle};
    for (double at = angle - reach_; at < angle + reach_;) {
      const double gap = distance(point, lead, at);
      if (gap < best.value) best = {gap, at};
      at += max((gap - min(best.value, least)) / speed, kStep);
    }
    if (refined && best.value < least + kStep * speed) {
      const auto closeness = [&](double at) { return -distance(point, lead, at); };
      best.value = min(-refine_peak(best.angle - kStep, best.angle + kStep, closeness).value, best.value);
    }
    return min(best.value, least);
  }

  const SpatialModel& cam_;
  const SheetData& sheet_;
  double reach_;
  double fastest_;
};

}  // namespace

SurfaceDefects collisions(const SpatialModel& cam) {
  SurfaceDefects defects;
  const double graze = -1e-7 * cam.middle().radius;
  const double spacing = cam.track.roller_spacing + cam.sheets[0].pitch;
  for (const Side flank : cam.flanks) {
    const Paths paths(cam, flank);
    // A wall lies behind flank a and ahead of flank b. A lone flank must clear both neighbours.
    const double behind = flank == Side::a ? -spacing : spacing;
    const bool walled = spacing > 0 && cam.flanks.size() == 2;
    Extreme wall{kInfinity, 0};
    for (int step = 0; step < kCycle / kStep; ++step) {
      const double angle = step * kStep;
      double least = paths.clearance(angle, 0, 0);
      if (walled) {
        const double thickness = paths.clearance(angle, behind, max(wall.value, 0.0));
        if (thickness < wall.value) wall = {thickness, angle};
        least = min(thickness, least);
      } else if (spacing > 0) {
        least = paths.clearance(angle, -behind, paths.clearance(angle, behind, least));
      }
      if (least < graze) defects.undercuts.emplace_back(angle, angle + kStep);
    }
    if (!walled) continue;
    const auto thinness = [&](double angle) { return -paths.clearance(angle, behind, kInfinity); };
    const Extreme thinnest = refine_peak(wall.angle - kStep, wall.angle + kStep, thinness);
    if (-thinnest.value < wall.value - 1e-9 * cam.sheets[0].size) wall = {-thinnest.value, wrap(thinnest.angle)};
    if (!defects.wall || wall.value < defects.wall->value) defects.wall = wall;
  }
  return defects;
}

}  // namespace camcore::detail
