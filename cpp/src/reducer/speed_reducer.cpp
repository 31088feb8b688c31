// A speed reducer's nominal outline and its extremes.
#include "camcore/speed_reducer.hpp"

#include <algorithm>

#include "motion/survey.hpp"
#include "reducer/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

constexpr double kServiceAngle = 30;

/// Calls `body(flank, along, first, count)` for each run of cam angles that lie on one flank.
template <class Body>
void for_flanks(const ReducerModel& model, Span<const double> angles, const Execution& execution, const Body& body) {
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    double along[kBlock];
    for (std::size_t i = 0; i < count; ++i) {
      along[i] = angles[first + i] - kCycle / 2;
      if (abs(along[i]) > model.tip + 1e-10) along[i] = wrap(angles[first + i]) - kCycle / 2;
    }
    for (std::size_t start = 0, end = 0; start < count; start = end) {
      const bool restraining = along[start] < 0;
      for (; end < count && (along[end] < 0) == restraining; ++end) along[end] = abs(along[end]);
      body(model.flanks[restraining ? kRestraining : kDriving], along + start, first + start, end - start);
    }
  });
}

}  // namespace
}  // namespace detail

SpeedReducer::SpeedReducer(const Reduction& design) : model_(std::make_shared<detail::ReducerModel>(design)) {}

double SpeedReducer::extension_angle() const { return model_->tip - detail::kCycle / 2; }

double SpeedReducer::service_factor() const {
  using namespace detail;
  const PieceData drive = stretch(model_->tip - model_->share, model_->tip);
  const auto room = [&](const PieceData&, double along) {
    return kServiceAngle - abs(model_->station(along).pressure_angle);
  };
  double sum = 0;
  for (const auto& [from, to] : merged(ranges_where({&drive, 1}, room))) sum += to - from;
  return min(sum / model_->share, 1);
}

void SpeedReducer::profile(Span<const double> angles, const ProfileColumns& out, const Execution& execution) const {
  using namespace detail;
  require_buffers(out, angles.size());
  for_flanks(*model_, angles, execution, [&](const CamData& flank, const double* along, auto first, auto count) {
    kernels().profile(flank, along, count, shifted(out, first));
  });
}

void SpeedReducer::pitch_curve(Span<const double> angles, double* x, double* y, const Execution& execution) const {
  using namespace detail;
  require_buffer("x", x, angles.size());
  require_buffer("y", y, angles.size());
  for_flanks(*model_, angles, execution, [&](const CamData& flank, const double* along, auto first, auto count) {
    kernels().pitch_curve(flank, along, count, x + first, y + first);
  });
}

void SpeedReducer::rates(Span<const double> angles, const RateColumns& out, const Execution& execution) const {
  using namespace detail;
  require_buffers(out, angles.size());
  for_flanks(*model_, angles, execution, [&](const CamData& flank, const double* along, auto first, auto count) {
    kernels().rates(flank, along, count, {out.length + first, out.turn + first, out.push + first});
  });
}

CamCheck SpeedReducer::check() const {
  using namespace detail;
  const ReducerModel& model = *model_;
  const PieceData whole = stretch(0, model.tip);
  const PieceData working = stretch(model.tip - model.share, model.tip);
  const MotionData flank{&whole, 1};
  const MotionData drive{&working, 1};
  const auto on_cam = [](const Extreme& found) { return Extreme{found.value, found.angle + kCycle / 2}; };
  const auto pressure = [&](const PieceData&, double along) { return model.station(along).pressure_angle; };
  const auto shift = [&](const PieceData&, double along) { return model.station(along).shift_angle; };
  const auto radius = [&](const PieceData&, double along) { return model.station(along).radius(); };

  CamCheck check{};
  const Extreme least = check.min_pressure_angle = on_cam(lowest(drive, pressure));
  const Extreme most = check.max_pressure_angle = on_cam(highest(drive, pressure));
  check.rise_pressure_angle = -least.value > most.value ? Extreme{-least.value, least.angle} : most;
  check.return_pressure_angle = {check.rise_pressure_angle.value, kCycle - check.rise_pressure_angle.angle};
  check.max_shift_angle = on_cam(highest(flank, shift));
  check.min_shift_angle = {-check.max_shift_angle.value, kCycle - check.max_shift_angle.angle};
  check.min_radius = on_cam(lowest(flank, radius));
  check.max_radius = on_cam(highest(flank, radius));
  const auto [concave, convex] = model.pitch_curvatures();
  check.min_convex_radius = on_cam({1 / convex.value - model.design.roller_radius, convex.angle});
  if (concave.value < -kStraight * convex.value) {
    check.min_concave_radius = on_cam({model.design.roller_radius - 1 / concave.value, concave.angle});
    const auto hollow = [&](const PieceData&, double along) { return -model.station(along).turning; };
    for (const auto& [from, to] : merged(ranges_where(flank, hollow))) {
      check.concave_arcs.insert(check.concave_arcs.end(), {{180 - to, 180 - from}, {180 + from, 180 + to}});
    }
    check.concave_arcs = merged(check.concave_arcs);
  }
  return check;
}

const std::vector<Quantity>& SpeedReducer::parameters() const { return model_->parameters; }

const std::vector<Quantity>& SpeedReducer::outputs() const {
  static const std::vector<Quantity> all{{"follower", true}, {"backlash", true}, {"clearance"}};
  return all;
}

std::vector<double> SpeedReducer::dimensions() const {
  using namespace detail;
  const double* wheel = model_->flanks[kDriving].dimensions;
  const double own[kMostParameters] = {model_->station(model_->tip).radius(), wheel[0], wheel[1], wheel[2]};
  std::vector<double> sizes(model_->roles.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = own[model_->roles[k].own];
  return sizes;
}

std::vector<double> SpeedReducer::joints() const {
  using namespace detail;
  std::vector<double> angles;
  for (int cam = 0; cam < model_->design.cam_count; ++cam) {
    for (const double heading : kHeading) angles.push_back(wrap(cam * model_->share + heading * extension_angle()));
    // Where a roller crosses the line of centres, and where the next one comes nearer to it.
    for (const double part : {0.0, 0.5}) angles.push_back(wrap(kCycle / 2 + (cam + part) * model_->share));
  }
  std::sort(angles.begin(), angles.end());
  return angles;
}

}  // namespace camcore
