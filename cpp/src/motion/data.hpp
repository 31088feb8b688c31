// A motion as the kernels see it.
#pragma once

#include <cstddef>

#include "camcore/motion.hpp"

namespace camcore::detail {

/// Covers [start, end). The polynomial's constant makes the displacement absolute.
struct PieceData {
  double start;
  double end;
  double per_degree;  ///< 1 / (end - start).
  const double* polynomial;
  int degree;
  const Sinusoid* sinusoids;
  int sinusoid_count;
};

/// Sinusoids with whole numbers of cycles a turn.
struct Harmonics {
  const Sinusoid* terms;
  std::size_t count;
};

struct MotionData {
  const PieceData* pieces;
  std::size_t count;
};

}  // namespace camcore::detail
