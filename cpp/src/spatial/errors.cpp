// The errors of as-built spatial cams, exactly and to first order.
#include <algorithm>
#include <cmath>
#include <utility>

#include "camcore/error.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "spatial/model.hpp"
#include "spatial/seating.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

constexpr std::size_t kBacklash = 1;

/// What the follower's error against a flank adds to an output.
double share_of(const SpatialModel& cam, std::size_t output, Side flank) {
  return output != kBacklash ? 1.0 / static_cast<double>(cam.flanks.size()) : flank == Side::a ? -1 : 1;
}

/// The highest value of a smooth function, from five equally spaced samples.
double crest(const std::array<double, 5>& values) {
  const auto top = static_cast<std::size_t>(std::max_element(values.begin(), values.end()) - values.begin());
  const std::size_t k = std::clamp<std::size_t>(top, 1, 3);
  const double slope = (values[k + 1] - values[k - 1]) / 2;
  const double bend = 2 * values[k] - values[k + 1] - values[k - 1];
  const double unsolved = 0 * (values[0] + values[1] + values[2] + values[3] + values[4]);
  return (abs(slope) < bend ? values[k] + slope * slope / (2 * bend) : values[top]) + unsolved;
}

class RollerSimulator final : public Simulator {
 public:
  RollerSimulator(std::shared_ptr<const SpatialModel> cam, std::size_t output, Span<const double> angles)
      : cam_(std::move(cam)), output_(output), angles_(angles) {
    cam_->require_studies();
    require_finite("angles", angles, 0, angles.size());
    if (!cam_->motion.model().corners.empty() || !cam_->defects().undercuts.empty()) {
      throw DesignError("the cam is undercut, or its follower's velocity jumps, so it has no exact answer. See check.");
    }
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    for (std::size_t sample = 0; sample < count; ++sample, deviations += cam_->roles.size(), errors += angles_.size()) {
      std::array<double, SpatialModel::kRoles> off{};
      for (std::size_t k = 0; k < cam_->roles.size(); ++k) off[cam_->roles[k]] = deviations[k].constant;
      const double tip = min(cam_->probes.front().radius, cam_->probes.back().radius);
      std::fill_n(errors, angles_.size(), tip + off[SpatialModel::kRollerRadius] > 0 ? 0 : kNaN);
      // The flanks are the last parameters.
      const Deviation* wear = deviations + cam_->roles.size() - cam_->flanks.size();
      for (const Side flank : cam_->flanks) {
        if (wear->varies() && execution.keep_going && !execution.keep_going(0)) throw Cancelled();
        const Work work{angles_.size(), kBlock, wear->varies() ? 1U : 4U};
        for_blocks(work, execution, [&](std::size_t first, std::size_t length) {
          add(flank, cam_->assembly(off, flank), *wear, {&angles_[first], length}, errors + first);
        });
        ++wear;
      }
    }
  }

 private:
  void add(Side flank, const Assembly<double>& built, const Deviation& wear, Span<const double> angles,
           double* errors) const {
    const auto rest = [&](const Row& row, double* found) {
      if (!wear.varies()) {
        const double leeway = cam_->span.second - cam_->span.first;
        return kernels().seat_roller(cam_->sheet(flank), built, row, leeway, angles.data(), angles.size(), found);
      }
      for (const double angle : angles) *found++ = seat_on_waves(*cam_, flank, built, wear, row, angle);
    };
    const double share = share_of(*cam_, output_, flank);
    double found[5][kBlock];
    if (cam_->crowned) {
      rest(cam_->middle(), found[0]);
      for (std::size_t i = 0; i < angles.size(); ++i) errors[i] += share * found[0][i];
      return;
    }
    for (std::size_t k = 0; k < 5; ++k) rest(cam_->probes[k * (SpatialModel::kProbes - 1) / 4], found[k]);
    const double away = flank == Side::a ? 1 : -1;
    for (std::size_t i = 0; i < angles.size(); ++i) {
      std::array<double, 5> lifts{};
      for (std::size_t k = 0; k < 5; ++k) lifts[k] = away * found[k][i];
      errors[i] += share * away * crest(lifts);
    }
  }

  std::shared_ptr<const SpatialModel> cam_;
  std::size_t output_;
  Span<const double> angles_;
};

using Varied = Jet<Jet<double, 2>, 1>;

struct Variation {
  Assembly<Varied> built;
  Carrier<Varied> carrier;
};

/// Adds each parameter's effect through one flank: how far it moves the roller's centre along the normal.
void add_sensitivities(const SpatialModel& cam, Side flank, const std::vector<Variation>& variations, double angle,
                       int derivative, double share, double* column, std::size_t stride) {
  using Series = Jet<double, 2>;
  const SheetData& sheet = cam.sheet(flank);
  const Row& row = cam.middle();
  const Jet<double, 3> travel = travel_at(sheet, angle, displacement<3>(sheet.motion, angle));
  const Screw<'z', Series> follower = follower_screw(sheet, travel.lowered());
  const Twist<Series> relative = relative_twist(sheet, cam_at_tool(sheet, follower), travel.derivative());
  const Vec3<Series> normal = flank_normal(touching_side(relative.on_axis(row.focus), row, sheet.hand), row);
  const Series gain = reciprocal(dot(normal, twist<Series>(sheet.follower_at_arm).on_axis(row.focus))) * share;
  const Vec3<Series> in_machine = screw(sheet.shaft).vector(follower.vector(screw(sheet.arm).vector(normal)));
  for (const auto& [built, carrier] : variations) {
    const Vec3<Series> move = term<1>(carrier.at(sheet, Varied(travel.lowered()), Varied(0.0)));
    *column += derivative_of((built.growth.slope() - dot(in_machine, move)) * gain, derivative);
    column += stride;
  }
}

}  // namespace
}  // namespace detail

void SpatialCam::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                         const Execution& execution) const {
  using namespace detail;
  require_nominal(*this, output, derivative, angles, values);
  const SheetData& sheet = model_->sheets[0];
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      const Jet<double, 2> travel = displacement<2>(sheet.motion, angles[i]) + advanced(sheet, angles[i]);
      values[i] = output == kBacklash ? 0 : derivative_of(travel, derivative);
    }
  });
}

void SpatialCam::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                               Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  const SpatialModel& cam = *model_;
  cam.require_studies();
  std::fill_n(rows, parameters.size() * angles.size(), 0.0);
  for (const Side flank : cam.flanks) {
    std::vector<Variation> variations;
    for (const std::size_t parameter : parameters) {
      std::array<Varied, SpatialModel::kRoles> off{};
      off[cam.roles[parameter]] = Varied::variable(0.0);
      const Assembly<Varied> built = cam.assembly(off, flank);
      variations.push_back({built, {cam.sheet(flank), built, cam.middle()}});
    }
    for_blocks({angles.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
      require_finite("angles", angles, first, count);
      for (std::size_t i = first; i < first + count; ++i) {
        add_sensitivities(cam, flank, variations, angles[i], derivative, share_of(cam, output, flank), rows + i,
                          angles.size());
      }
    });
  }
}

std::unique_ptr<Simulator> SpatialCam::simulator(std::size_t output, Span<const double> angles,
                                                 const Execution& /*execution*/) const {
  detail::require_output(*this, output);
  return std::make_unique<detail::RollerSimulator>(model_, output, angles);
}

}  // namespace camcore
