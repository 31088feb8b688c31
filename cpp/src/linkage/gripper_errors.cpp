// Errors of the pick-and-place device: each cam's, carried through the linkage.
#include <algorithm>
#include <vector>

#include "linkage/pick_and_place_model.hpp"
#include "motion/displacement.hpp"
#include "planar/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

using Model = PickAndPlaceModel;
using Series = Jet<double, 2>;

Series swing_at(const DiskCam& cam, double angle) {
  return displacement<2>(cam.model().data.motion, angle) + cam.model().data.rest;
}

class GripperSimulator final : public Simulator {
 public:
  GripperSimulator(std::shared_ptr<const Model> model, std::size_t output, Span<const double> angles,
                   const Execution& execution)
      : model_(std::move(model)), output_(output), nominal_(angles.size()) {
    for (std::size_t cam = 0; cam < 2; ++cam) {
      followers_[cam] = model_->cams[cam].simulator(0, angles, execution);
      swings_[cam].resize(angles.size());
      model_->cams[cam].nominal(0, 0, angles, swings_[cam].data(), execution);
    }
    kernels().gripper(model_->cranks(model_->nominal), output, swings_[0].data(), swings_[1].data(), angles.size(),
                      nominal_.data());
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    const std::size_t angles = nominal_.size();
    std::vector<double> swings[2] = {std::vector<double>(angles), std::vector<double>(angles)};
    std::vector<Deviation> mounted(model_->cams[0].parameters().size());
    for (std::size_t sample = 0; sample < count; ++sample, deviations += Model::kCount, errors += angles) {
      Model::Sizes<double> sizes = model_->nominal;
      for (std::size_t k = 0; k < Model::kCount; ++k) sizes[k] += deviations[k].constant;
      for (std::size_t cam = 0; cam < 2; ++cam) {
        mounted[0] = deviations[Model::kProfile + cam];
        const std::array<double, 4> changes = model_->mounting(sizes, cam);
        for (std::size_t k = 0; k < changes.size(); ++k) mounted[Model::kMounted[k]].constant = changes[k];
        followers_[cam]->run(mounted.data(), 1, swings[cam].data(), execution);
        for (std::size_t i = 0; i < angles; ++i) swings[cam][i] += swings_[cam][i];
      }
      kernels().gripper(model_->cranks(sizes), output_, swings[0].data(), swings[1].data(), angles, errors);
      const bool possible =
          sizes[Model::kOutputArm] > 0 && sizes[Model::kOutputArm + 1] > 0 && abs(sizes[Model::kGuideAngle] - 90) < 90;
      const double refusal = possible ? 0 : kNaN;
      for (std::size_t i = 0; i < angles; ++i) errors[i] += refusal - nominal_[i];
    }
  }

 private:
  std::shared_ptr<const Model> model_;
  std::size_t output_;
  std::unique_ptr<Simulator> followers_[2];
  std::vector<double> swings_[2];
  std::vector<double> nominal_;
};

}  // namespace
}  // namespace detail

void PickAndPlace::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                           const Execution& execution) const {
  using namespace detail;
  require_nominal(*this, output, derivative, angles, values);
  const Cranks<double> cranks = model_->cranks(model_->nominal);
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec<Series> place = gripper(cranks, swing_at(cam(0), angles[i]), swing_at(cam(1), angles[i]));
      values[i] = derivative_of(output == 0 ? place.x : place.y, derivative);
    }
  });
}

void PickAndPlace::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                                 Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  using Varied = Jet<Series, 1>;
  struct Change {
    Cranks<Varied> cranks;
    std::array<Varied, 4> mounting[2];
  };
  std::vector<Change> changes;
  for (const std::size_t parameter : parameters) {
    Model::Sizes<Varied> sizes;
    for (std::size_t k = 0; k < Model::kCount; ++k)
      sizes[k] = Varied::variable(model_->nominal[k], k == parameter ? 1.0 : 0.0);
    changes.push_back({model_->cranks(sizes), {model_->mounting(sizes, 0), model_->mounting(sizes, 1)}});
  }
  for_blocks({angles.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("angles", angles, first, count);
    for (std::size_t i = first; i < first + count; ++i) {
      Series own[2][4];
      Varied swings[2];
      for (std::size_t c = 0; c < 2; ++c) {
        sensitivity_series(cam(c).model().data, angles[i], Model::kMounted, own[c]);
        swings[c] = swing_at(cam(c), angles[i]);
      }
      for (std::size_t k = 0; k < changes.size(); ++k) {
        for (std::size_t c = 0; c < 2; ++c) {
          swings[c].term[1] = 0.0;
          for (std::size_t j = 0; j < 4; ++j)
            swings[c].term[1] = swings[c].term[1] + own[c][j] * changes[k].mounting[c][j].slope().value();
        }
        const Vec<Varied> place = gripper(changes[k].cranks, swings[0], swings[1]);
        rows[k * angles.size() + i] = derivative_of((output == 0 ? place.x : place.y).slope(), derivative);
      }
    }
  });
}

std::unique_ptr<Simulator> PickAndPlace::simulator(std::size_t output, Span<const double> angles,
                                                   const Execution& execution) const {
  detail::require_output(*this, output);
  return std::make_unique<detail::GripperSimulator>(model_, output, angles, execution);
}

}  // namespace camcore
