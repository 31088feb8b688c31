// Errors of the feed drive: the pair's, carried through the linkage.
#include <algorithm>
#include <utility>
#include <vector>

#include "linkage/feed_model.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

class CrankSimulator final : public Simulator {
 public:
  CrankSimulator(std::shared_ptr<const FeedModel> drive, std::size_t output, Span<const double> angles,
                 const Execution& execution)
      : drive_(std::move(drive)),
        output_(output),
        pair_(drive_->pair.simulator(output, angles, execution)),
        swings_(angles.size()),
        nominal_(angles.size()) {
    const MotionData motion = drive_->motion().model().data();
    std::transform(angles.begin(), angles.end(), swings_.begin(),
                   [&](double angle) { return displacement<0>(motion, angle).value(); });
    kernels().crank(drive_->links.drawn, swings_.data(), angles.size(), nominal_.data());
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    const std::size_t angles = swings_.size();
    for (std::size_t sample = 0; sample < count; ++sample, deviations += drive_->parameters.size(), errors += angles) {
      pair_->run(deviations, 1, errors, execution);
      if (output_ == FeedModel::kClearance) continue;
      FeedLinks::Sizes<double> sizes = drive_->links.nominal;
      for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] += deviations[drive_->cam_parameters() + k].constant;
      for (std::size_t i = 0; i < angles; ++i) errors[i] += swings_[i];
      kernels().crank(drive_->links.built(sizes), errors, angles, errors);
      const bool possible = sizes[FeedLinks::kRocker] > 0 && sizes[FeedLinks::kCrank] > 0 &&
                            (drive_->links.fitted || sizes[FeedLinks::kLast] > 0);
      const double refusal = possible ? 0 : kNaN;
      for (std::size_t i = 0; i < angles; ++i) errors[i] += refusal - nominal_[i];
    }
  }

 private:
  std::shared_ptr<const FeedModel> drive_;
  std::size_t output_;
  std::unique_ptr<Simulator> pair_;
  std::vector<double> swings_;
  std::vector<double> nominal_;
};

}  // namespace
}  // namespace detail

void FeedDrive::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                        const Execution& execution) const {
  using namespace detail;
  require_nominal(*this, output, derivative, angles, values);
  if (output == FeedModel::kClearance) return model_->pair.nominal(output, derivative, angles, values, execution);
  const MotionData motion = model_->motion().model().data();
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      const double value = derivative_of(model_->links.turn(displacement<2>(motion, angles[i])), derivative);
      values[i] = abs(value) < 1e-12 ? 0 : value;  // So that a crank at rest has no relative sensitivity.
    }
  });
}

void FeedDrive::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                              Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  using Dual = Jet<Jet<double, 2>, 1>;
  const FeedModel& drive = *model_;
  const MotionData motion = drive.motion().model().data();
  const std::size_t count = angles.size();
  for (const std::size_t parameter : parameters) {
    const bool of_cams = parameter < drive.cam_parameters();
    std::vector<double> swing(3 * count);  // The rocker's sensitivity, and its derivatives.
    for (int k = 0; k <= derivative && of_cams; ++k) {
      drive.pair.sensitivities(output, k, {&parameter, 1}, angles, swing.data() + k * count, execution);
    }
    double* row = std::exchange(rows, rows + count);
    std::copy_n(swing.data() + derivative * count, count, row);
    if (output == FeedModel::kClearance) continue;

    FeedLinks::Sizes<Dual> sizes;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      sizes[k] = Dual::variable(drive.links.nominal[k], drive.cam_parameters() + k == parameter ? 1.0 : 0.0);
    }
    const RockerCrank<Dual> links = drive.links.built(sizes);
    for_angles(angles, execution, [&](std::size_t first, std::size_t length) {
      for (std::size_t i = first; i < first + length; ++i) {
        Jet<double, 2> change = Jet<double, 2>::variable(swing[i], swing[count + i]);
        change.term[2] = swing[2 * count + i] / 2;
        const Dual turned = crank_angle(links, Dual::variable(displacement<2>(motion, angles[i]), change));
        row[i] = derivative_of(turned.slope(), derivative);
      }
    });
  }
}

std::unique_ptr<Simulator> FeedDrive::simulator(std::size_t output, Span<const double> angles,
                                                const Execution& execution) const {
  detail::require_output(*this, output);
  return std::make_unique<detail::CrankSimulator>(model_, output, angles, execution);
}

}  // namespace camcore
