// Errors of a pair and of its gauges, from those of its two cams.
#include <algorithm>
#include <utility>

#include "conjugate/model.hpp"
#include "math/jet.hpp"
#include "planar/data.hpp"
#include "support/buffers.hpp"

namespace camcore {
namespace detail {

void PairModel::respond(const Action& action, int order, Span<const double> angles,
                        std::array<std::vector<double>, 2>& rows, const Execution& execution) const {
  const std::size_t count = angles.size();
  for (std::size_t side = 0; side < 2; ++side) {
    rows[side].assign(static_cast<std::size_t>(order + 1) * count, 0);
    for (int k = 0; k <= order && action.gain[side] != 0; ++k) {
      double* row = rows[side].data() + static_cast<std::size_t>(k) * count;
      cams[side].sensitivities(0, k, {&action.own, 1}, angles, row, execution);
    }
  }
  for (std::size_t i = 0; i < rows[0].size(); ++i) {
    rows[kFollower][i] = action.gain[0] * rows[0][i];
    rows[kClearance][i] = (i < count ? action.opening : 0) - rows[kFollower][i] - action.gain[1] * rows[1][i];
  }
}

PairSolver::PairSolver(const PairModel& pair, Span<const double> angles, const Execution& execution)
    : pair_(pair),
      count_(angles.size()),
      cams_{pair.cams[0].simulator(0, angles, execution), pair.cams[1].simulator(0, angles, execution)} {}

void PairSolver::seat(const Deviation* deviations, double reading, Seating& seating, const Execution& execution) const {
  seating.opening = 0;
  for (std::size_t k = 0; k < pair_.actions.size(); ++k) {
    seating.opening += pair_.actions[k].opening * deviations[k].constant;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    std::array<Deviation, kMostParameters> own;
    own[0] = deviations[side];  // The two profiles come first.
    for (std::size_t k = 2; k < pair_.actions.size(); ++k) {
      own[pair_.actions[k].own].constant += pair_.actions[k].gain[side] * deviations[k].constant;
    }
    if (pair_.free) own[pair_.free->own].constant += pair_.free->gain[side] * reading;
    seating.errors[side].resize(count_);
    cams_[side]->run(own.data(), 1, seating.errors[side].data(), execution);
  }
}

namespace {

/// The plain pair, or a gauge whose separation is free. In both, each cam seats its own follower.
class PairSimulator final : public Simulator {
 public:
  PairSimulator(std::shared_ptr<const PairModel> pair, std::size_t output, Span<const double> angles,
                const Execution& execution)
      : pair_(std::move(pair)), output_(output), count_(angles.size()), solver_(*pair_, angles, execution) {}

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    const double scale = pair_->free ? -1 / pair_->free->opening : 1;
    Seating seating;
    for (std::size_t sample = 0; sample < count; ++sample, deviations += pair_->actions.size(), errors += count_) {
      solver_.seat(deviations, 0, seating, execution);
      for (std::size_t i = 0; i < count_; ++i) {
        // A follower that cannot be seated on cam B has no position either.
        errors[i] = output_ == PairModel::kFollower ? seating.errors[0][i] + 0 * seating.errors[1][i]
                                                    : scale * seating.clearance(i);
      }
    }
  }

 private:
  std::shared_ptr<const PairModel> pair_;
  std::size_t output_;
  std::size_t count_;
  PairSolver solver_;
};

}  // namespace
}  // namespace detail

void ConjugateCams::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                            const Execution& execution) const {
  detail::require_nominal(*this, output, derivative, angles, values);
  cam(Side::a).nominal(0, derivative, angles, values, execution);
  if (output == detail::PairModel::kFollower) return;
  std::fill_n(values, angles.size(), model_->free && derivative == 0 ? model_->free->size : 0);
}

void ConjugateCams::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                                  Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  const std::size_t count = angles.size();
  const auto series = [&](const std::vector<double>& orders, std::size_t i) {
    Jet<double, 2> jet(0.0);
    for (int k = 0; k <= derivative; ++k)
      jet.term[k] = orders[static_cast<std::size_t>(k) * count + i] / std::max(k, 1);
    return jet;
  };
  std::array<std::vector<double>, 2> free, own;
  if (model_->free) model_->respond(*model_->free, derivative, angles, free, execution);
  for (const std::size_t parameter : parameters) {
    model_->respond(model_->actions[parameter], derivative, angles, own, execution);
    for (std::size_t i = 0; i < count; ++i) {
      Jet<double, 2> response = series(own[output], i);
      if (model_->free) {
        // The free dimension moves until the clearance is gone.
        const auto reading =
            -series(own[PairModel::kClearance], i) * reciprocal(series(free[PairModel::kClearance], i));
        response = output == PairModel::kFollower ? response + reading * series(free[output], i) : reading;
      }
      *rows++ = derivative_of(response, derivative);
    }
  }
}

std::unique_ptr<Simulator> ConjugateCams::simulator(std::size_t output, Span<const double> angles,
                                                    const Execution& execution) const {
  detail::require_output(*this, output);
  if (model_->free && model_->free->opening == 0) return detail::sliding_pivot(model_, output, angles, execution);
  return std::make_unique<detail::PairSimulator>(model_, output, angles, execution);
}

}  // namespace camcore
