#include "inspection/thinning.hpp"

#include <algorithm>

#include "math/vec.hpp"

namespace camcore::detail {
namespace {

/// Beside a step, others must be at least this share of it. The demand fades by `kFade` per unit of distance.
constexpr double kShare = 0.25;
constexpr double kFade = 0.3;
constexpr double kSameAngle = 1e-9;

/// The least step of angle that each point should have.
std::vector<double> least_steps(Span<const double> angles, bool closed) {
  const std::size_t count = angles.size();
  const double closing = closed ? angles[0] + kCycle - angles[count - 1] : 0;
  const auto step_after = [&](std::size_t i) { return i + 1 < count ? angles[i + 1] - angles[i] : closing; };
  std::vector<double> least(count);
  double forwards = 0;
  double backwards = 0;
  for (int lap = 0; lap < (closed ? 2 : 1); ++lap) {
    for (std::size_t i = 0, j = count - 1; i < count; ++i, --j) {
      least[i] = max(least[i], forwards);
      forwards = max(forwards - kFade * step_after(i), kShare * step_after(i));
      backwards = max(backwards - kFade * step_after(j), kShare * step_after(j));
      least[j] = max(least[j], backwards);
    }
  }
  return least;
}

}  // namespace

std::vector<std::size_t> well_spaced(const PointRun& run, Span<const double> angles, double shortest) {
  const std::size_t count = angles.size();
  const std::vector<double> least = least_steps(angles, run.closed);
  const auto apart = [&](std::size_t from, std::size_t to) {
    const Vec<double> chord{run.points[to].x - run.points[from].x, run.points[to].y - run.points[from].y};
    const double step = angles[to] - angles[from] + (to > from ? 0 : kCycle);
    return step >= max(max(least[from], least[to]), kSameAngle) && dot(chord, chord) >= shortest * shortest;
  };
  std::vector<std::size_t> kept{0};
  const std::size_t inner_end = run.closed ? count : count - 1;
  for (std::size_t i = 1; i < inner_end; ++i) {
    if (apart(kept.back(), i)) kept.push_back(i);
  }
  const std::size_t last = run.closed ? 0 : count - 1;
  while (kept.size() > 1 && !apart(kept.back(), last)) kept.pop_back();
  if (last > 0) kept.push_back(last);
  return kept;
}

}  // namespace camcore::detail
