#include "camcore/motion.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "camcore/error.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "motion/survey.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// Relative. Lets through the rounding of spans and lifts that were computed, and no typing mistake.
constexpr double kClosure = 1e-10;
constexpr std::size_t kHighestDegree = 64;
constexpr double kMostCycles = 10000;

void require_valid(const Piece& piece) {
  require_positive("over", piece.over);
  if (piece.polynomial.size() > kHighestDegree + 1) {
    throw DesignError(message("a piece's polynomial has degree ", piece.polynomial.size() - 1, ", but the limit is ",
                              kHighestDegree, ". Split the piece."));
  }
  for (const double coefficient : piece.polynomial) require_finite("a polynomial coefficient", coefficient);
  for (const Sinusoid& wave : piece.sinusoids) {
    for (const double number : {wave.cycles, wave.cosine, wave.sine}) require_finite("a sinusoid's number", number);
    if (std::fabs(wave.cycles) > kMostCycles) {
      throw DesignError(message("a sinusoid has ", wave.cycles, " cycles, but the limit is ", kMostCycles, "."));
    }
  }
}

std::vector<Piece> flattened(const std::vector<Segment>& segments) {
  std::vector<Piece> pieces;
  double span = 0;
  for (const Segment& segment : segments) {
    for (const Piece& piece : segment) {
      require_valid(piece);
      span += piece.over;
      pieces.push_back(piece);
      if (piece.polynomial.empty()) pieces.back().polynomial.push_back(0);
    }
  }
  if (std::fabs(span - kCycle) > kClosure * kCycle) {
    throw DesignError(message("the cycle does not close: the segments span ", span, "°, but must span 360°. ",
                              span < kCycle ? "Add " : "Remove ", std::fabs(span - kCycle), "°."));
  }
  return pieces;
}

double height(const PieceData& piece, double angle) { return displacement<0>(piece, angle).value(); }

/// Velocity, acceleration and jerk, at indices 1 to 3.
std::array<double, 4> derivatives(const PieceData& piece, double angle) {
  const Jet<double, 3> jet = displacement<3>(piece, angle);
  return {jet.term[0], jet.term[1], 2 * jet.term[2], 6 * jet.term[3]};
}

}  // namespace

PieceData placed(const Piece& piece, double start) {
  return {start,
          start + piece.over,
          1 / piece.over,
          piece.polynomial.data(),
          static_cast<int>(piece.polynomial.size()) - 1,
          piece.sinusoids.data(),
          static_cast<int>(piece.sinusoids.size())};
}

MotionModel::MotionModel(const std::vector<Segment>& segments, double gained)
    : pieces(flattened(segments)), advance(gained) {
  require_finite("advance", advance);
  double level = 0;
  double bottom = 0;
  double top = 0;
  for (Piece& piece : pieces) {
    table.push_back(placed(piece, table.empty() ? 0 : table.back().end));
    piece.polynomial[0] += level - height(table.back(), table.back().start);
    bottom = std::min(bottom, level);
    top = std::max(top, level);
    level = height(table.back(), table.back().end);
  }
  table.back().end = kCycle;

  std::array<double, 4> peak{};
  bool turns_within_a_piece = false;
  for (const PieceData& piece : table) {
    const Grid grid(piece);
    double slowest = 0;
    double fastest = 0;
    for (int step = 0; step <= grid.steps; ++step) {
      const auto values = derivatives(piece, grid[step]);
      for (std::size_t order = 1; order < 4; ++order) peak[order] = std::max(peak[order], std::fabs(values[order]));
      slowest = std::min(slowest, values[1]);
      fastest = std::max(fastest, values[1]);
    }
    turns_within_a_piece |= std::min(fastest, -slowest) > 1e-12 * std::max(fastest, -slowest);
  }
  peak_acceleration = peak[2];

  if (turns_within_a_piece) {
    bottom = lowest(data(), height).value;
    top = highest(data(), height).value;
  }
  bottom = std::min(bottom, level);
  stroke = std::max(top, level) - bottom;
  if (std::fabs(level - advance) > kClosure * stroke) {
    throw DesignError(message("the cycle does not close: the follower ends ", std::fabs(level),
                              level > 0 ? " above" : " below", " its start",
                              advance != 0 ? message(", but advance is ", advance, ".")
                                           : ". Make the falls add up to the rises, or for an indexer give advance."));
  }
  for (Piece& piece : pieces) piece.polynomial[0] -= bottom;

  const PieceData* previous = &table.back();
  for (const PieceData& piece : table) {
    const auto before = derivatives(*previous, previous->end);
    const auto after = derivatives(piece, piece.start);
    for (std::size_t order = 1; order < 4; ++order) {
      const double size = after[order] - before[order];
      if (!(std::fabs(size) > 1e-8 * peak[order])) continue;
      jumps.push_back({piece.start, static_cast<int>(order), size});
      if (order == 1) corners.push_back(jumps.back());
    }
    previous = &piece;
  }
}

void deviation_at(const Deviation& deviation, const double* angles, std::size_t count, double* values) {
  kernels().harmonics({deviation.harmonics.data(), deviation.harmonics.size()}, deviation.constant, angles, count,
                      values);
  if (!deviation.variation) return;
  const MotionData variation = deviation.variation->model().data();
  for (std::size_t i = 0; i < count; ++i) values[i] += displacement<0>(variation, angles[i]).value();
}

double deviation_at(const Deviation& deviation, double angle) {
  double sum = deviation.constant;
  if (deviation.variation) sum += displacement<0>(deviation.variation->model().data(), angle).value();
  for (const auto& [order, cosine, sine] : deviation.harmonics) {
    const SinCos<double> phase = sincos(order * wrap(angle));
    sum += cosine * phase.cos + sine * phase.sin;
  }
  return sum;
}

Relief relief(const Deviation& deviation, double footprint) {
  Relief found = deviation.variation ? Relief{deviation.variation->stroke(), 0.05} : Relief{0, 0.05 * footprint};
  for (const Sinusoid& wave : deviation.harmonics) {
    found.height += 2 * std::hypot(wave.cosine, wave.sine);
    found.step = min(found.step, kCycle / (12 * wave.cycles));
  }
  return found;
}

}  // namespace detail

Motion::Motion(const std::vector<Segment>& segments, double advance)
    : model_(std::make_shared<detail::MotionModel>(segments, advance)) {}

double Motion::stroke() const { return model_->stroke; }

double Motion::advance() const { return model_->advance; }

const std::vector<Jump>& Motion::jumps() const { return model_->jumps; }

void Motion::evaluate(Span<const double> angles, const MotionColumns& out, const Execution& execution) const {
  detail::require_buffers(out, angles.size());
  detail::for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    detail::kernels().motion(
        model_->data(), &angles[first], count,
        {out.displacement + first, out.velocity + first, out.acceleration + first, out.jerk + first});
    for (std::size_t i = first; i < first + count && model_->advance != 0; ++i) {
      out.displacement[i] += (angles[i] - detail::wrap(angles[i])) / detail::kCycle * model_->advance;
    }
  });
}

}  // namespace camcore
