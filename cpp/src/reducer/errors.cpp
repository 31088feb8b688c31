// A speed reducer's transmission error and backlash, from the working roller on each flank.
#include <algorithm>
#include <cmath>
#include <utility>

#include "camcore/error.hpp"
#include "motion/model.hpp"
#include "motion/survey.hpp"
#include "planar/as_built.hpp"
#include "reducer/clearance.hpp"
#include "reducer/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// Extra material on either flank takes backlash away. The wheel's angle is the driving flank's alone.
constexpr double kWeight[2][2] = {{1, 0}, {-1, -1}};

/// The angles at which one flank of one cam works, with their nominal contacts.
struct Shift {
  std::size_t flank;
  std::size_t cam;
  std::vector<std::size_t> places = {};
  std::vector<double> along = {};
  std::vector<double> table = {};  ///< Rows: the nominal position, then the delay by each parameter.
};

std::vector<Shift> shifts_of(const ReducerModel& model, std::size_t output, const double* angles, std::size_t count) {
  const auto cams = static_cast<std::size_t>(model.design.cam_count);
  std::vector<Shift> shifts;
  for (std::size_t flank = 0; flank <= output; ++flank) {
    for (std::size_t cam = 0; cam < cams; ++cam) shifts.push_back({flank, cam});
    for (std::size_t i = 0; i < count; ++i) {
      const Engagement at = model.working(flank, angles[i]);
      shifts[flank * cams + at.cam].places.push_back(i);
      shifts[flank * cams + at.cam].along.push_back(at.along);
    }
  }
  return shifts;
}

/// One flank as it was built, for contacts that are far from the nominal one, on the tip, or on waves.
class BuiltFlank {
 public:
  BuiltFlank(const ReducerModel& model, const Shift& shift, const Build& build, const Deviation& profile)
      : model_(model), shift_(shift), build_(build), profile_(profile) {}

  /// The roller rests on the point that pushes it farthest.
  double position(double along, double guess) const {
    const Station nominal = model_.station(along);
    const double radius = build_.dimensions[2];
    const auto [height, step] = relief(profile_, radius / (nominal.speed + radius * nominal.turning));
    const auto touch = [&](double point) { return point < 0 || point > model_.tip ? -kInfinity : at(point, along); };
    const double found = highest_near(touch, std::clamp(guess, 0.0, model_.tip), step, 1.5 * height / nominal.push);
    const double best = max(found, touch(model_.tip));
    return std::isfinite(best) ? best : kNaN;
  }

 private:
  /// The roller's position when it touches a point of the flank, at a cam angle.
  double at(double point, double along) const {
    const double sense = model_.flanks[kDriving].sense;
    const Contact<double> cut = model_.station(point).contact;
    const double shaft = kCycle / 2 + kHeading[shift_.flank] * point + static_cast<double>(shift_.cam) * model_.share;
    Surface<double> surface = displaced(cut.point, cut.normal, deviation_at(profile_, shaft));
    decentre(surface, build_, sense, point);
    const Vec<double> placed = rotated(surface.point, sincos((point - along - build_.phase) * sense));
    const double arm = build_.dimensions[1];
    const double radius = build_.dimensions[2];
    const Vec<double> reach{build_.dimensions[0] - placed.x, placed.y};
    const double distance = sqrt(dot(reach, reach));
    const double haversine = (radius * radius - (distance - arm) * (distance - arm)) / (4 * distance * arm);
    if (!(haversine >= 0 && haversine <= 1)) return -kInfinity;
    return atan2(reach.y, reach.x) + 2 * atan2(sqrt(haversine), sqrt(1 - haversine));
  }

  const ReducerModel& model_;
  const Shift& shift_;
  const Build& build_;
  const Deviation& profile_;
};

class ReducerSimulator final : public Simulator {
 public:
  ReducerSimulator(std::shared_ptr<const ReducerModel> model, std::size_t output, Span<const double> angles,
                   const Execution& execution)
      : model_(std::move(model)), output_(output), angles_(angles) {
    if (angles.size() <= kLongestTable) blocks_.resize((angles.size() + kBlock - 1) / kBlock);
    for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
      if (!blocks_.empty()) blocks_[first / kBlock] = tabulated(first, count);
    });
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    for (std::size_t sample = 0; sample < count; ++sample) {
      const Deviation* own = deviations + sample * model_->roles.size();
      double* error = errors + sample * angles_.size();
      // A sample of waves is slow enough to be worth stopping before.
      const bool wavy = model_->wavy(own);
      if (sample > 0 && wavy && execution.keep_going && !execution.keep_going(0)) throw Cancelled();
      for_blocks({angles_.size(), kBlock, wavy ? 1U : 8U}, execution, [&](std::size_t first, std::size_t length) {
        std::fill_n(error + first, length, 0.0);
        const std::vector<Shift> scratch = blocks_.empty() ? tabulated(first, length) : std::vector<Shift>();
        for (const Shift& shift : blocks_.empty() ? scratch : blocks_[first / kBlock]) add(shift, own, error + first);
      });
    }
  }

 private:
  /// For more angles than this, the nominal contacts are recomputed rather than kept.
  static constexpr std::size_t kLongestTable = 65536;
  /// A contact that moves by more degrees than this is searched for.
  static constexpr double kNearby = 3;

  std::vector<Shift> tabulated(std::size_t first, std::size_t count) const {
    constexpr std::size_t all[kMostParameters] = {0, 1, 2, 3, 4, 5, 6};
    std::vector<Shift> shifts = shifts_of(*model_, output_, &angles_[first], count);
    for (Shift& shift : shifts) {
      const std::size_t size = shift.along.size();
      shift.table.resize(size * (1 + kMostParameters));
      kernels().sensitivities(model_->flanks[shift.flank], shift.along.data(), size,
                              {all, kMostParameters, size, nullptr, shift.table.data() + size, shift.table.data()});
    }
    return shifts;
  }

  void add(const Shift& shift, const Deviation* deviations, double* error) const {
    const CamData& flank = model_->flanks[shift.flank];
    const Build build = model_->build(shift.flank, shift.cam, deviations);
    if (!model_->possible(build)) {
      for (const std::size_t place : shift.places) error[place] = kNaN;
      return;
    }

    const std::size_t size = shift.along.size();
    const Deviation& profile = deviations[shift.cam];  // The profiles come first.
    const double* nominal = shift.table.data();
    double found[kBlock];
    double delay[kBlock];
    kernels().combine_rows(nominal + size, build.deviations, kMostParameters, size, delay);
    if (!profile.varies())
      kernels().as_built(flank, build, {shift.along.data(), nominal, nominal + size, size}, size, found);
    const BuiltFlank built(*model_, shift, build, profile);
    for (std::size_t i = 0; i < size; ++i) {
      const double guess = shift.along[i] - delay[i];
      const bool near_tip = guess + 0.2 * abs(delay[i]) > model_->tip;
      if (profile.varies() || near_tip || abs(delay[i]) > kNearby || std::isnan(found[i])) {
        found[i] = built.position(shift.along[i], guess) - nominal[i];
      }
      error[shift.places[i]] += kWeight[output_][shift.flank] * found[i];
    }
  }

  std::shared_ptr<const ReducerModel> model_;
  std::size_t output_;
  Span<const double> angles_;
  std::vector<std::vector<Shift>> blocks_;
};

}  // namespace
}  // namespace detail

void SpeedReducer::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                           const Execution& execution) const {
  using namespace detail;
  require_nominal(*this, output, derivative, angles, values);
  const double rate = output == 0 ? 1.0 / model_->design.ratio : 0;
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      values[i] = derivative_of(Jet<double, 2>::variable(angles[i]) * rate, derivative);
    }
  });
}

void SpeedReducer::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                                 Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  if (output == kClearanceOutput) {
    clearance_sensitivities(*model_, derivative, parameters, angles, rows, execution);
    return;
  }
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    const std::vector<Shift> shifts = shifts_of(*model_, output, &angles[first], count);
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      const Role& role = model_->roles[parameters[k]];
      double* row = rows + k * angles.size() + first;
      std::fill_n(row, count, 0.0);
      for (const Shift& shift : shifts) {
        const double weight = kWeight[output][shift.flank] * role.gain(shift.flank, shift.cam) *
                              (derivative == 1 ? kHeading[shift.flank] : 1);
        if (weight == 0) continue;
        double own[kBlock];
        sensitivity_rows(model_->flanks[shift.flank], derivative, {&role.own, 1}, shift.along, kBlock, own);
        for (std::size_t i = 0; i < shift.places.size(); ++i) row[shift.places[i]] += weight * own[i];
      }
    }
  });
}

std::unique_ptr<Simulator> SpeedReducer::simulator(std::size_t output, Span<const double> angles,
                                                   const Execution& execution) const {
  detail::require_output(*this, output);
  if (output == detail::kClearanceOutput) return detail::clearance_simulator(model_, angles, execution);
  return std::make_unique<detail::ReducerSimulator>(model_, output, angles, execution);
}

}  // namespace camcore
