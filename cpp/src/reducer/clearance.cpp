// Everything here is seen from the driving flank, whose `along` runs on through 0 to the other flank's tip.
#include "reducer/clearance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "camcore/error.hpp"
#include "motion/model.hpp"
#include "motion/survey.hpp"
#include "support/require.hpp"

namespace camcore::detail {
namespace {

/// Each cam touches one roller, and two while its tip passes between them.
constexpr std::size_t kMostEngaged = 6;

std::vector<Engagement> engaged(const ReducerModel& model, double angle) {
  std::vector<Engagement> all;
  for (std::size_t cam = 0; cam < static_cast<std::size_t>(model.design.cam_count); ++cam) {
    const double along = wrap(angle - static_cast<double>(cam) * model.share) - kCycle / 2;
    all.push_back({cam, along});
    if (kCycle - abs(along) <= model.tip + 1e-10) all.push_back({cam, along - std::copysign(kCycle, along)});
  }
  return all;
}

template <class Real>
Contact<Real> contact_at(const ReducerModel& model, const Real& along) {
  const CamData& flank = model.flanks[kDriving];
  const double rate = 1.0 / model.design.ratio;
  return contact(SwingingRoller<double>(flank.dimensions), flank.sense, along * rate, Real(rate));
}

/// In the plate's frame.
template <class Real>
Vec<Real> outline_at(const ReducerModel& model, const Real& along) {
  return rotated(contact_at(model, along).point, sincos(along * model.flanks[kDriving].sense));
}

/// How the gap at one roller opens, as series in the cam angle.
struct GapRates {
  using Series = Jet<double, 2>;

  GapRates(const ReducerModel& model, const Engagement& at) : cam(at.cam) {
    const CamData& flank = model.flanks[kDriving];
    const Series along = Series::variable(at.along);
    const Contact<Series> touch = contact_at(model, along);
    const SinCos<Series> swing = sincos(along * (1.0 / model.design.ratio));
    const Vec<Series> on_plate = rotated(touch.normal, sincos(along * flank.sense));
    by_wheel = push(SwingingRoller<double>(flank.dimensions), touch);
    by_parameter = {-dot(touch.normal, unit(touch.point)),
                    touch.normal.x,
                    touch.normal.y * swing.sin - touch.normal.x * swing.cos,
                    Series(-1.0),
                    dot(touch.normal, left(touch.pitch)) * (flank.sense * kRadiansPerDegree),
                    on_plate.x * -flank.mirror_x,
                    on_plate.y * -flank.mirror_y};
  }

  Series by(const Role& role) const { return by_parameter[role.own] * role.gain(kDriving, cam); }

  std::size_t cam;
  Series by_wheel;
  std::array<Series, kMostParameters> by_parameter;
};

/// A nominal contact, with the outline and its rays as series about it.
struct Neighbourhood {
  static constexpr int kOrder = 4;

  Neighbourhood(const ReducerModel& model, const Engagement& engagement)
      : at(engagement),
        swing(sincos(at.along / model.design.ratio)),
        turn(sincos(at.along * model.flanks[kDriving].sense)),
        point(outline_at(model, Jet<double, kOrder>::variable(at.along))),
        ray(unit(point)) {}

  Engagement at;
  SinCos<double> swing;
  SinCos<double> turn;
  Vec<Jet<double, kOrder>> point;
  Vec<Jet<double, kOrder>> ray;
};

struct Gap {
  double width;
  double slope;  ///< Per degree of the wheel.
};

/// One cam and its rollers, as they were built.
class BuiltCam {
 public:
  BuiltCam(const ReducerModel& model, std::size_t cam, const Deviation* deviations)
      : model_(model),
        build_(model.build(kDriving, cam, deviations)),
        profile_(deviations[cam]),
        wavy_(profile_.varies()),
        phase_(sincos(build_.phase * model.flanks[kDriving].sense)) {}

  bool possible() const { return model_.possible(build_); }

  /// With the wheel turned on from its nominal angle.
  Gap gap(const Neighbourhood& near, const SinCos<double>& wheel) const {
    const auto on_plate = [&](const Vec<double>& vector) { return rotated(rotated(vector, near.turn), phase_); };
    const Vec<double> swing = rotated(Vec<double>{near.swing.cos, near.swing.sin}, wheel);
    const double arm = build_.dimensions[1];
    const Vec<double> centre = on_plate({build_.dimensions[0] - swing.x * arm, swing.y * arm}) -
                               Vec<double>{build_.eccentricity_x, build_.eccentricity_y};
    Vec<double> reach = wavy_ ? Vec<double>{kNaN, kNaN} : by_series(near, centre);
    if (std::isnan(reach.x)) reach = by_search(near.at, centre);
    const double distance = sqrt(dot(reach, reach));
    const double slope = dot(reach, on_plate({swing.y, swing.x})) * arm * kRadiansPerDegree / distance;
    return {distance - build_.dimensions[2], slope};
  }

 private:
  /// From the nearest point of the outline to a roller's centre. NaN if that lies beyond the reach of the series.
  Vec<double> by_series(const Neighbourhood& near, const Vec<double>& centre) const {
    std::array<Vec<double>, Neighbourhood::kOrder + 1> terms{};
    for (std::size_t k = 0; k < terms.size(); ++k) {
      terms[k] = {near.point.x.term[k] + near.ray.x.term[k] * build_.profile,
                  near.point.y.term[k] + near.ray.y.term[k] * build_.profile};
    }
    terms[0] = terms[0] - centre;
    double shift = 0;
    for (int trial = 0; trial < 8; ++trial) {
      Vec<double> offset = terms.back();
      Vec<double> tangent{};
      Vec<double> half_bend{};
      for (std::size_t k = terms.size() - 1; k-- > 0;) {
        half_bend = scaled(half_bend, shift) + tangent;
        tangent = scaled(tangent, shift) + offset;
        offset = scaled(offset, shift) + terms[k];
      }
      const double stiffness = dot(tangent, tangent) + 2 * dot(offset, half_bend);
      const double last_term = (abs(terms.back().x) + abs(terms.back().y)) * (shift * shift) * (shift * shift);
      if (!(stiffness > 0 && last_term < 1e-10 * build_.dimensions[0])) break;
      const double step = std::clamp(-dot(offset, tangent) / stiffness, -model_.tip - near.at.along - shift,
                                     model_.tip - near.at.along - shift);
      if (abs(step) < 1e-5) return scaled(offset + scaled(tangent, step), -1.0);
      shift += step;
    }
    return {kNaN, kNaN};
  }

  Vec<double> by_search(const Engagement& at, const Vec<double>& centre) const {
    Vec<double> nearest{kInfinity, 0};
    const auto nearness = [&](double wanted) {
      const double along = std::clamp(wanted, -model_.tip, model_.tip);
      const Vec<double> point = outline_at(model_, along);
      const double error = deviation_at(profile_, kCycle / 2 + along + static_cast<double>(at.cam) * model_.share);
      const Vec<double> reach = centre - point - scaled(unit(point), error);
      if (dot(reach, reach) < dot(nearest, nearest)) nearest = reach;
      return -sqrt(dot(reach, reach)) - abs(wanted - along) * build_.dimensions[0];
    };
    const Station nominal = model_.station(at.along);
    const double radius = build_.dimensions[2];
    const Relief waves = relief(profile_, radius / (nominal.speed + radius * nominal.turning));
    highest_near(nearness, at.along, waves.step, 1.5 * waves.height);
    return nearest;
  }

  const ReducerModel& model_;
  Build build_;
  const Deviation& profile_;
  bool wavy_;
  SinCos<double> phase_;
};

/// Newton's method on the wheel's angle. Each step evens the gaps of the two opposed rollers that leave the least.
/// Where the rollers' path curves towards the outline, one gap can peak by itself, and the bracket closes on that.
double clearance(const std::vector<BuiltCam>& cams, const std::vector<Neighbourhood>& rollers) {
  double wheel = 0;
  double bracket[2] = {-kInfinity, kInfinity};
  for (int trial = 0; trial < 60; ++trial) {
    const SinCos<double> turned = trial == 0 ? SinCos<double>{0, 1} : sincos(wheel);
    std::array<Gap, kMostEngaged> gaps{};
    for (std::size_t i = 0; i < rollers.size(); ++i) gaps[i] = cams[rollers[i].at.cam].gap(rollers[i], turned);
    double least = kInfinity;
    double step = kNaN;
    for (std::size_t i = 0; i < rollers.size(); ++i) {
      for (std::size_t j = 0; j < rollers.size(); ++j) {
        if (gaps[i].slope < 0 || gaps[j].slope >= 0) continue;
        const double even = (gaps[j].width - gaps[i].width) / (gaps[i].slope - gaps[j].slope);
        const double width = gaps[i].width + gaps[i].slope * even;
        if (width < least) least = width, step = even;
      }
    }
    if (std::isnan(step)) break;
    if (abs(step) < 5e-5) return least;  // It then misses by about 1e-12 of the wheel's radius.
    bracket[step > 0 ? 0 : 1] = wheel;
    if (bracket[1] - bracket[0] < 5e-5) {
      const auto narrower = [](const Gap& a, const Gap& b) { return a.width < b.width; };
      return std::min_element(gaps.data(), gaps.data() + rollers.size(), narrower)->width;
    }
    wheel += step;
    if (abs(step) > (bracket[1] - bracket[0]) / 2) wheel = (bracket[0] + bracket[1]) / 2;
  }
  return kNaN;
}

class ClearanceSimulator final : public Simulator {
 public:
  ClearanceSimulator(std::shared_ptr<const ReducerModel> model, Span<const double> angles, const Execution& execution)
      : model_(std::move(model)), angles_(angles), table_(angles.size() <= kLongestTable ? angles.size() : 0) {
    for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count && !table_.empty(); ++i) table_[i] = rollers_at(angles[i]);
    });
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    for (std::size_t sample = 0; sample < count; ++sample) {
      const Deviation* own = deviations + sample * model_->roles.size();
      if (sample > 0 && model_->wavy(own) && execution.keep_going && !execution.keep_going(0)) throw Cancelled();
      std::vector<BuiltCam> cams;
      cams.reserve(static_cast<std::size_t>(model_->design.cam_count));
      for (int cam = 0; cam < model_->design.cam_count; ++cam) cams.emplace_back(*model_, cam, own);
      const bool possible = std::all_of(cams.begin(), cams.end(), [](const auto& cam) { return cam.possible(); });
      double* error = errors + sample * angles_.size();
      for_blocks({angles_.size(), kBlock, 4}, execution, [&](std::size_t first, std::size_t length) {
        for (std::size_t i = first; i < first + length; ++i) {
          error[i] = !possible        ? kNaN
                     : table_.empty() ? clearance(cams, rollers_at(angles_[i]))
                                      : clearance(cams, table_[i]);
        }
      });
    }
  }

 private:
  /// For more angles than this, the nominal contacts are recomputed rather than kept.
  static constexpr std::size_t kLongestTable = 16384;

  std::vector<Neighbourhood> rollers_at(double angle) const {
    std::vector<Neighbourhood> rollers;
    for (const Engagement& at : engaged(*model_, angle)) rollers.emplace_back(*model_, at);
    return rollers;
  }

  std::shared_ptr<const ReducerModel> model_;
  Span<const double> angles_;
  std::vector<std::vector<Neighbourhood>> table_;
};

}  // namespace

void clearance_sensitivities(const ReducerModel& model, int derivative, Span<const std::size_t> parameters,
                             Span<const double> angles, double* rows, const Execution& execution) {
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      const std::vector<Engagement> all = engaged(model, angles[i]);
      const Engagement inner = *std::min_element(
          all.begin(), all.end(), [](const auto& a, const auto& b) { return abs(a.along) < abs(b.along); });
      const std::size_t opposite = inner.along < 0 ? kDriving : kRestraining;
      const Engagement working = model.working(opposite, angles[i]);
      const GapRates one(model, inner);
      const GapRates other(model, {working.cam, working.along * kHeading[opposite]});
      const GapRates::Series share = other.by_wheel * reciprocal(other.by_wheel - one.by_wheel);
      for (std::size_t k = 0; k < parameters.size(); ++k) {
        const Role& role = model.roles[parameters[k]];
        rows[k * angles.size() + i] = derivative_of(one.by(role) * share + other.by(role) * (1.0 - share), derivative);
      }
    }
  });
}

std::unique_ptr<Simulator> clearance_simulator(std::shared_ptr<const ReducerModel> model, Span<const double> angles,
                                               const Execution& execution) {
  return std::make_unique<ClearanceSimulator>(std::move(model), angles, execution);
}

}  // namespace camcore::detail
