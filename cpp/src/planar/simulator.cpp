// The exact error of as-built disk cams.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include "camcore/error.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "motion/survey.hpp"
#include "planar/contact_search.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// For each parameter, a deviation under which every cam angle surely still has a single contact.
///
/// That holds while the cam angle of a meeting rises along the outline. Nominally it does so with slope 1;
/// these deviations change the slope by a quarter at most, and are small enough to act linearly.
PerParameter gentle_deviations(const CamModel& cam) {
  PerParameter steepest{};
  with_follower(cam.data, [&](const auto& follower) {
    for (const PieceData& piece : cam.motion.model().table) {
      const Grid grid(piece);
      for (int step = 0; step <= grid.steps; ++step) {
        const auto nominal = contact(cam.data, follower, displacement<2>(piece, grid[step]));
        for (std::size_t k = 0; k < cam.parameters.size(); ++k) {
          steepest[k] = max(steepest[k], abs(varied_meeting(cam.data, follower, nominal, k).delay.slope().slope()));
        }
      }
    }
  });
  PerParameter limits{};
  for (std::size_t k = 0; k < cam.parameters.size(); ++k) {
    limits[k] = min(0.25 / steepest[k], cam.parameters[k].angular ? 5 : 0.1 * cam.base_radius);
    // A knife edge traces the corners of its cam, but the smallest roller bridges some.
    if (cam.parameters[k].name == "roller_radius" && cam.motion.model().velocity_jumps()) limits[k] = 1e-300;
  }
  return limits;
}

/// Whether the as-built parts can exist at all.
bool possible(const CamModel& cam, const PerParameter& deviations) {
  if (deviations[0] <= -cam.base_radius) return false;
  const auto built = [&](std::size_t k) { return cam.data.dimensions[k] + deviations[k + 1]; };
  switch (cam.data.kind) {
    case FollowerKind::translating_roller:
      return built(0) >= 0;
    case FollowerKind::translating_flat:
      return abs(built(0)) < 90;
    case FollowerKind::oscillating_roller:
      return built(0) > 0 && built(1) > 0 && built(2) >= 0;
    default:
      return built(0) > 0;
  }
}

class DiskSimulator final : public Simulator {
 public:
  DiskSimulator(std::shared_ptr<const CamModel> cam, Span<const double> angles, const Execution& execution)
      : cam_(std::move(cam)), angles_(angles) {
    cam_->require_sound();
    gentle_ = cam_->lazy_gentle_deviations.get([this] { return gentle_deviations(*cam_); });
    if (angles.size() <= kLongestTable) table_.resize(angles.size() * kRows);
    for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
      if (!table_.empty()) tabulate(first, count, &table_[first * kRows]);
    });
  }

  bool run(Span<const Deviation> deviations, double* error, const Execution& execution) const override {
    PerParameter constants{};
    double strain = 0;
    for (std::size_t k = 0; k < deviations.size(); ++k) {
      if (k > 0 && deviations[k].variation) {
        throw CamError(message("the deviation of ", cam_->parameters[k].name,
                               " varies with the cam angle, but only that of the profile can. Give a number."));
      }
      constants[k] = deviations[k].constant;
      strain += abs(constants[k]) / gentle_[k];
    }
    if (!possible(*cam_, constants)) {
      std::fill_n(error, angles_.size(), kNaN);
      return false;
    }
    const std::optional<Motion>& variation = deviations[0].variation;
    if (!variation && strain <= 1 && solve_nearby(constants, error, execution)) return true;
    return search(ContactSearch(*cam_, constants, variation), error, execution);
  }

 private:
  static constexpr std::size_t kRows = 1 + kMostParameters;
  /// For more angles than this, the nominal contacts are recomputed rather than kept.
  static constexpr std::size_t kLongestTable = 65536;

  /// Rows of `count` values: the nominal position, then the delay by each parameter.
  void tabulate(std::size_t first, std::size_t count, double* rows) const {
    kernels().sensitivities(cam_->data, &angles_[first], count, {count, nullptr, rows + count, rows});
  }

  bool solve_nearby(const PerParameter& deviations, double* error, const Execution& execution) const {
    std::atomic<bool> solved{true};
    for_blocks({angles_.size(), kBlock, 8}, execution, [&](std::size_t first, std::size_t count) {
      double scratch[kBlock * kRows];
      if (table_.empty()) tabulate(first, count, scratch);
      const double* rows = table_.empty() ? scratch : &table_[first * kRows];
      const NominalContacts nominal{&angles_[first], rows, rows + count, count};
      if (!kernels().as_built(cam_->data, deviations.data(), nominal, count, error + first)) solved = false;
    });
    return solved;
  }

  bool search(const ContactSearch& contacts, double* error, const Execution& execution) const {
    for_blocks({angles_.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const double nominal = cam_->data.rest + displacement<0>(cam_->data.motion, angles_[i]).value();
        error[i] = contacts.position(angles_[i]) - nominal;
      }
    });
    return kernels().within(error, angles_.size(), kInfinity);
  }

  std::shared_ptr<const CamModel> cam_;
  Span<const double> angles_;
  PerParameter gentle_{};
  std::vector<double> table_;
};

}  // namespace
}  // namespace detail

std::unique_ptr<Simulator> DiskCam::simulator(std::size_t /*output*/, Span<const double> angles,
                                              const Execution& execution) const {
  return std::make_unique<detail::DiskSimulator>(model_, angles, execution);
}

}  // namespace camcore
