// What a `Motion` holds.
#pragma once

#include <vector>

#include "camcore/mechanism.hpp"
#include "camcore/motion.hpp"
#include "motion/data.hpp"

namespace camcore::detail {

struct MotionModel {
  MotionModel(const std::vector<Segment>& segments, double gained);
  MotionModel(const MotionModel&) = delete;  // `table` points into `pieces`.
  MotionModel& operator=(const MotionModel&) = delete;

  MotionData data() const { return {table.data(), table.size()}; }

  std::vector<Piece> pieces;
  std::vector<PieceData> table;
  std::vector<Jump> jumps;
  /// The jumps in velocity. The pitch curve has a corner at each, convex if the follower slows down.
  std::vector<Jump> corners;
  double advance;
  double stroke = 0;
  double peak_acceleration = 0;  ///< In magnitude, from samples.
};

/// Writes a deviation's whole value at each angle.
void deviation_at(const Deviation& deviation, const double* angles, std::size_t count, double* values);

double deviation_at(const Deviation& deviation, double angle);

/// The most that a deviation varies, and a step of cam angle that resolves both it and a follower's footprint.
struct Relief {
  double height;
  double step;
};
Relief relief(const Deviation& deviation, double footprint);

/// A view of a piece that starts at an angle.
PieceData placed(const Piece& piece, double start);

}  // namespace camcore::detail
