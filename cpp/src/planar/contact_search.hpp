// Seats the follower on an as-built outline of any shape, including one that it bridges.
#pragma once

#include <cstddef>
#include <vector>

#include "camcore/mechanism.hpp"
#include "planar/as_built.hpp"
#include "planar/model.hpp"

namespace camcore::detail {

/// Samples the map from outline points to cam angles, and indexes its rising stretches by the cam angles that
/// they cover. Where several cover one angle, each is solved, and the follower rests on the highest.
class ContactSearch {
 public:
  /// The cam and the profile's deviation must outlive the search.
  /// `follower` need not be the cam's own kind. Its dimensions are those of `build`.
  ContactSearch(const CamModel& cam, const Build& build, const Deviation& profile, FollowerKind follower);

  /// NaN if the follower does not rest on the outline.
  double position(double angle) const { return seat(angle).position; }

  struct Pose {
    double position;
    double velocity;
    double acceleration;
    double touched;  ///< The cam angle of the outline point that the follower rests on.
  };
  Pose pose(double angle) const;

 private:
  /// Outline between two samples. At a corner it is one point, where the normal swings from the side of
  /// `piece` and `wave` to that of the next stretch.
  struct Stretch {
    const PieceData* piece;
    const PieceData* wave;
    double from;
    double to;
    double swing_from = 0;  ///< Degrees, and equal except at a corner.
    double swing_to = 0;
    double angle = 0;  ///< The cam angle at which the stretch's start meets the follower.
    double position = 0;
  };
  struct Rest {
    std::size_t stretch;
    double fraction;
    double position;
  };
  using Number = Jet<double, 1>;

  Surface<Number> surface(const PieceData& piece, const PieceData& wave, double angle) const;
  /// As a jet in the fraction.
  Surface<Number> surface(const Stretch& stretch, double fraction) const;
  /// The meeting at a fraction of the stretch, whose `delay` is the cam angle itself.
  Meeting<Number> meeting(const Stretch& stretch, double fraction) const;
  void sample(const MotionData& waves);
  void add_corner(const Stretch& before, const PieceData& piece, const PieceData& wave, double angle);
  void index();
  Rest solve(std::size_t index, double angle) const;
  Rest seat(double angle) const;

  const CamData& cam_;
  FollowerKind follower_;
  Build build_;
  PieceData harmonics_;
  std::vector<Stretch> stretches_;  ///< The last one only marks the end.
  std::vector<std::vector<std::size_t>> buckets_;
};

}  // namespace camcore::detail
