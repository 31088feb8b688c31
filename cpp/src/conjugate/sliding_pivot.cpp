// The centre-distance gauge, exactly.
//
// The pivot stands at another distance at every cam angle, but a cam is solved for one distance at all angles at once.
// So both cams are solved at a few distances, and each angle interpolates to where its clearance is 0. An angle at
// which that has not converged, as where the roller changes from one crest to another, is solved on its own.
#include <algorithm>
#include <cmath>
#include <utility>

#include "conjugate/model.hpp"
#include "math/trig.hpp"

namespace camcore::detail {
namespace {

constexpr std::size_t kStands = 5;
constexpr int kMostSecants = 30;

struct Estimate {
  double value;
  double change;  ///< By the last node, which bounds the error.
};

/// Neville's rule, for the value at x = 0.
Estimate at_zero(const std::array<double, kStands>& x, std::array<double, kStands> y) {
  double before = 0;
  for (std::size_t width = 1; width < kStands; ++width) {
    before = y[0];
    for (std::size_t k = 0; k + width < kStands; ++k) {
      y[k] = (x[k + width] * y[k] - x[k] * y[k + 1]) / (x[k + width] - x[k]);
    }
  }
  return {y[0], abs(y[0] - before)};
}

class SlidingPivot final : public Simulator {
 public:
  SlidingPivot(std::shared_ptr<const PairModel> pair, std::size_t output, Span<const double> angles,
               const Execution& execution)
      : pair_(std::move(pair)), output_(output), angles_(angles), solver_(*pair_, angles, execution) {
    const Action free = pair_->free.value_or(Action{});
    std::array<std::vector<double>, 2> rows;
    pair_->respond(free, 0, angles, rows, execution);
    grip_ = std::move(rows[PairModel::kClearance]);
    distance_ = free.size;
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    std::array<Seating, kStands> seatings;
    for (std::size_t sample = 0; sample < count; ++sample) {
      solve(deviations + sample * pair_->actions.size(), seatings, errors + sample * angles_.size(), execution);
    }
  }

 private:
  void solve(const Deviation* deviations, std::array<Seating, kStands>& seatings, double* error,
             const Execution& execution) const {
    solver_.seat(deviations, 0, seatings[0], execution);
    double low = kInfinity;
    double high = -kInfinity;
    for (std::size_t i = 0; i < angles_.size(); ++i) {
      error[i] = -seatings[0].clearance(i) / grip_[i];
      low = min(error[i], low);
      high = max(error[i], high);
    }
    if (!std::isfinite(high - low)) return;

    const double reach = 0.55 * (high - low) + 0.02 * abs(high + low) + 1e-6 * distance_;
    std::array<double, kStands> stands{}, clearances{}, positions{};
    for (std::size_t k = 0; k < kStands; ++k) {
      stands[k] = (low + high) / 2 + reach * sincos(180.0 * static_cast<double>(k) / (kStands - 1)).cos;
      solver_.seat(deviations, stands[k], seatings[k], execution);
    }
    for (std::size_t i = 0; i < angles_.size(); ++i) {
      if (std::isnan(error[i])) continue;
      for (std::size_t k = 0; k < kStands; ++k) {
        clearances[k] = seatings[k].clearance(i);
        positions[k] = seatings[k].errors[0][i];
      }
      const Estimate found = at_zero(clearances, output_ == PairModel::kFollower ? positions : stands);
      error[i] = found.change < 1e-10 * distance_ ? found.value : solve_alone(deviations, i, error[i], execution);
    }
  }

  /// The secant method, from the first-order reading.
  double solve_alone(const Deviation* deviations, std::size_t i, double reading, const Execution& execution) const {
    const PairSolver solver(*pair_, {&angles_[i], 1}, execution);
    Seating seating;
    double slope = grip_[i];
    double step = 0;
    double before = 0;
    for (int trial = 0; trial < kMostSecants && std::isfinite(reading); ++trial) {
      solver.seat(deviations, reading, seating, execution);
      if (trial > 0) slope = (seating.clearance(0) - before) / step;
      before = seating.clearance(0);
      if (abs(before / grip_[i]) < 1e-12 * distance_) {
        return output_ == PairModel::kFollower ? seating.errors[0][0] : reading;
      }
      step = -before / slope;
      reading += step;
    }
    return kNaN;
  }

  std::shared_ptr<const PairModel> pair_;
  std::size_t output_;
  Span<const double> angles_;
  PairSolver solver_;
  std::vector<double> grip_;  ///< The clearance per unit of distance, at each angle.
  double distance_;
};

}  // namespace

std::unique_ptr<Simulator> sliding_pivot(std::shared_ptr<const PairModel> pair, std::size_t output,
                                         Span<const double> angles, const Execution& execution) {
  return std::make_unique<SlidingPivot>(std::move(pair), output, angles, execution);
}

}  // namespace camcore::detail
