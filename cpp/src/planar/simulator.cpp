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
#include "planar/wavy_contact.hpp"
#include "support/buffers.hpp"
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
        const auto turn = sincos(Jet<double, 1>::variable(grid[step]) * -cam.data.sense);
        for (std::size_t k = 0; k < cam.parameters.size(); ++k) {
          steepest[k] =
              max(steepest[k], abs(varied_meeting(cam.data, follower, nominal, turn, k).delay.slope().slope()));
        }
      }
    }
  });
  PerParameter limits{};
  for (std::size_t k = 0; k < cam.parameters.size(); ++k) {
    limits[k] = min(0.25 / steepest[k], cam.parameters[k].angular ? 5 : 0.1 * cam.base_radius);
    // A knife edge traces the corners of its cam, but the smallest roller bridges some.
    if (cam.parameters[k].name == "roller_radius" && !cam.corners().empty()) limits[k] = 1e-300;
  }
  return limits;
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

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    for (std::size_t sample = 0; sample < count; ++sample) {
      const Deviation* own = deviations + sample * cam_->parameters.size();
      // A sample of many waves is slow enough to be worth stopping before.
      if (sample > 0 && own->varies() && execution.keep_going && !execution.keep_going(0)) throw Cancelled();
      solve(own, errors + sample * angles_.size(), execution);
    }
  }

 private:
  static constexpr std::size_t kRows = 1 + kMostParameters;
  /// For more angles than this, the nominal contacts are recomputed rather than kept.
  static constexpr std::size_t kLongestTable = 65536;

  void solve(const Deviation* deviations, double* error, const Execution& execution) const {
    const Build build = cam_->build(deviations);
    if (!cam_->possible(build)) return static_cast<void>(std::fill_n(error, angles_.size(), kNaN));
    double strain = 0;
    for (std::size_t k = 0; k < cam_->parameters.size(); ++k) strain += abs(build.deviations[k]) / gentle_[k];
    const Deviation& profile = deviations[0];
    if (!profile.varies() && strain <= 1 && solve_nearby(build, error, execution)) return;
    if (!profile.harmonics.empty() && solve_wavy(build, profile.harmonics, error)) return;
    search(ContactSearch(*cam_, build, profile, cam_->data.kind), error, execution);
  }

  /// Rows of `count` values: the nominal position, then the delay by each parameter.
  void tabulate(std::size_t first, std::size_t count, double* rows) const {
    constexpr std::size_t all[kMostParameters] = {0, 1, 2, 3, 4, 5, 6};
    kernels().sensitivities(cam_->data, &angles_[first], count,
                            {all, cam_->parameters.size(), count, nullptr, rows + count, rows});
  }

  /// The same, but only the rows of the parameters that deviate.
  void tabulate_for(const Build& build, std::size_t first, std::size_t count, double* rows) const {
    std::size_t wanted[kMostParameters];
    std::size_t size = 0;
    for (std::size_t k = 0; k < cam_->parameters.size(); ++k) {
      if (build.deviations[k] != 0) wanted[size++] = k;
    }
    double* delays = rows + count;
    kernels().sensitivities(cam_->data, &angles_[first], count, {wanted, size, count, nullptr, delays, rows});
    for (std::size_t done = 0; done < size; ++done) {
      const std::size_t k = size - 1 - done;
      if (wanted[k] > k) std::copy_n(delays + k * count, count, delays + wanted[k] * count);
    }
  }

  bool solve_nearby(const Build& build, double* error, const Execution& execution) const {
    std::atomic<bool> solved{true};
    for_blocks({angles_.size(), kBlock, 8}, execution, [&](std::size_t first, std::size_t count) {
      double scratch[kBlock * kRows];
      if (table_.empty()) tabulate_for(build, first, count, scratch);
      const double* rows = table_.empty() ? scratch : &table_[first * kRows];
      const NominalContacts nominal{&angles_[first], rows, rows + count, count};
      if (!kernels().as_built(cam_->data, build, nominal, count, error + first)) solved = false;
    });
    return solved;
  }

  bool solve_wavy(const Build& build, const std::vector<Sinusoid>& harmonics, double* error) const {
    if (table_.empty() || !cam_->corners().empty()) return false;
    const WavyContact& contact = wavy_.get([this] { return WavyContact(*cam_, angles_); });
    if (!contact.seat(build, {harmonics.data(), harmonics.size()}, error)) return false;
    for (std::size_t first = 0; first < angles_.size(); first += kBlock) {
      const double* nominal = &table_[first * kRows];
      for (std::size_t i = 0; i < std::min(kBlock, angles_.size() - first); ++i) error[first + i] -= nominal[i];
    }
    return true;
  }

  void search(const ContactSearch& contacts, double* error, const Execution& execution) const {
    for_blocks({angles_.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const double nominal = cam_->data.rest + displacement<0>(cam_->data.motion, angles_[i]).value();
        error[i] = contacts.position(angles_[i]) - nominal;
      }
    });
  }

  std::shared_ptr<const CamModel> cam_;
  Span<const double> angles_;
  PerParameter gentle_{};
  std::vector<double> table_;
  Lazy<WavyContact> wavy_;
};

}  // namespace
}  // namespace detail

std::unique_ptr<Simulator> DiskCam::simulator(std::size_t output, Span<const double> angles,
                                              const Execution& execution) const {
  detail::require_output(*this, output);
  return std::make_unique<detail::DiskSimulator>(model_, angles, execution);
}

}  // namespace camcore
