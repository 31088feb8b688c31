#include "planar/contact_search.hpp"

#include <algorithm>
#include <cmath>

#include "math/newton.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "motion/survey.hpp"

namespace camcore::detail {
namespace {

constexpr double kLongestStretch = 0.2;  // Degrees of the cam.
constexpr double kWidestSwing = 2;       // Degrees of the normal.
constexpr long kBuckets = 720;

constexpr double kZero = 0;

/// A fitted error has thousands of short polynomial pieces, each a small part of one wave.
int steps_over(const PieceData& wave) { return wave.sinusoid_count > 0 ? Grid(wave).steps : 2 * wave.degree - 1; }

long bucket_of(double angle) { return std::lround(std::floor(angle * (kBuckets / kCycle))); }
std::size_t wrapped_bucket(long bucket) { return static_cast<std::size_t>((bucket % kBuckets + kBuckets) % kBuckets); }

}  // namespace

ContactSearch::ContactSearch(const CamModel& cam, const Build& build, const Deviation& profile, FollowerKind follower)
    : cam_(cam.data),
      follower_(follower),
      build_(build),
      harmonics_{
          0, kCycle, 1 / kCycle, &kZero, 0, profile.harmonics.data(), static_cast<int>(profile.harmonics.size())},
      buckets_(kBuckets) {
  sample(profile.variation ? profile.variation->model().data() : MotionData{&harmonics_, 1});
  index();
}

Surface<ContactSearch::Number> ContactSearch::surface(const PieceData& piece, const PieceData& wave,
                                                      double angle) const {
  const auto nominal =
      with_follower(cam_, [&](const auto& follower) { return contact(cam_, follower, displacement<3>(piece, angle)); });
  Surface<Number> built = displaced(nominal, cam_.sense, displacement<2>(wave, angle) + build_.profile);
  decentre(built, build_, cam_.sense, Number::variable(angle));
  return built;
}

Surface<ContactSearch::Number> ContactSearch::surface(const Stretch& stretch, double fraction) const {
  const double span = stretch.to - stretch.from;
  Surface<Number> at = surface(*stretch.piece, *stretch.wave, stretch.from + fraction * span);
  for (Number* number : {&at.point.x, &at.point.y, &at.normal.x, &at.normal.y}) number->term[1] *= span;
  if (const double swing = stretch.swing_to - stretch.swing_from; swing != 0) {
    at.normal = rotated(at.normal, sincos(Number::variable(stretch.swing_from + fraction * swing, swing)));
  }
  return at;
}

Meeting<ContactSearch::Number> ContactSearch::meeting(const Stretch& stretch, double fraction) const {
  const double span = stretch.to - stretch.from;
  const Surface<Number> at = surface(stretch, fraction);
  const Meeting<Number> met =
      with_follower(follower_, build_.dimensions, [&](const auto& built) { return meet(built, cam_.sense, at); });
  return {Number::variable(stretch.from + fraction * span, span) + met.delay, met.position};
}

void ContactSearch::add_corner(const Stretch& before, const PieceData& piece, const PieceData& wave, double angle) {
  const double swing = angle_between(value(surface(*before.piece, *before.wave, before.to).normal),
                                     value(surface(piece, wave, angle).normal));
  if (!(abs(swing) > 1e-10)) return;
  const int steps = static_cast<int>(std::ceil(abs(swing) / kWidestSwing));
  for (int step = 0; step < steps; ++step) {
    stretches_.push_back(
        {before.piece, before.wave, before.to, before.to, swing * step / steps, swing * (step + 1) / steps});
  }
}

void ContactSearch::sample(const MotionData& waves) {
  for (double from = 0; from < kCycle;) {
    const PieceData* piece = &piece_at(cam_.motion, from);
    const PieceData* wave = &piece_at(waves, from);
    const double to = min(piece->end, wave->end);
    if (from > 0) add_corner(Stretch(stretches_.back()), *piece, *wave, from);
    const double density =
        max(Grid(*piece, kLongestStretch).steps * piece->per_degree, steps_over(*wave) * wave->per_degree);
    const int steps = std::max(1, static_cast<int>(std::lround((to - from) * density)));
    for (int step = 0; step < steps; ++step) {
      const double end = step + 1 == steps ? to : from + (to - from) * (step + 1) / steps;
      stretches_.push_back({piece, wave, from + (to - from) * step / steps, end});
    }
    from = to;
  }
  add_corner(Stretch(stretches_.back()), *cam_.motion.pieces, *waves.pieces, 0);

  for (Stretch& stretch : stretches_) {
    const Meeting<Number> start = meeting(stretch, 0);
    stretch.angle = start.delay.value();
    stretch.position = start.position.value();
  }
  stretches_.push_back(stretches_.front());
  stretches_.back().angle += kCycle;
}

void ContactSearch::index() {
  for (std::size_t i = 0; i + 1 < stretches_.size(); ++i) {
    const double from = stretches_[i].angle;
    const double to = stretches_[i + 1].angle;
    // A falling stretch is buried under its neighbours. NaN marks outline that the follower cannot reach.
    if (!(to >= from && to - from < kCycle / 2)) continue;
    for (long bucket = bucket_of(from); bucket <= bucket_of(to); ++bucket)
      buckets_[wrapped_bucket(bucket)].push_back(i);
  }
}

ContactSearch::Rest ContactSearch::solve(std::size_t index, double angle) const {
  const Stretch& stretch = stretches_[index];
  const Stretch& next = stretches_[index + 1];
  const double width = next.angle - stretch.angle;
  const double guess = width > 0 ? std::clamp((angle - stretch.angle) / width, 0.0, 1.0) : 0;
  if (width < 1e-9) return {index, guess, stretch.position + guess * (next.position - stretch.position)};
  // The fraction cannot be resolved more finely than the cam angle that it stands for.
  const double resolution = stretch.to > stretch.from ? 2e-13 / (stretch.to - stretch.from) : 0;
  const Root<double> root = newton(guess, 0.0, 1.0, kSureSteps, [&](double fraction) {
    const Meeting<Number> met = meeting(stretch, fraction);
    return Trial<double>{met.delay - angle, met.position, max(1e-7, resolution)};
  });
  return {index, root.where, root.answer};
}

ContactSearch::Rest ContactSearch::seat(double angle) const {
  const double wrapped = wrap(angle + build_.phase);
  Rest highest{0, 0, kNaN};
  for (const std::size_t i : buckets_[wrapped_bucket(bucket_of(wrapped))]) {
    const double from = stretches_[i].angle;
    const double target = wrapped + kCycle * nearest_integer((from - wrapped) / kCycle);
    if (target < from - 1e-12 || target > stretches_[i + 1].angle + 1e-12) continue;
    const Rest rest = solve(i, target);
    if (std::isnan(rest.position)) return rest;
    if (!(rest.position < highest.position)) highest = rest;
  }
  return highest;
}

ContactSearch::Pose ContactSearch::pose(double angle) const {
  const Rest rest = seat(angle);
  if (std::isnan(rest.position)) return {kNaN, kNaN, kNaN, kNaN};
  // A knife edge passes a corner in no time, and has the derivatives of the outline after it.
  std::size_t index = rest.stretch;
  while (stretches_[index].to == stretches_[index].from &&
         stretches_[index + 1].angle - stretches_[index].angle < 1e-9) {
    index = (index + 1) % (stretches_.size() - 1);
  }
  const Stretch& stretch = stretches_[index];
  const double fraction = index == rest.stretch ? rest.fraction : 0;
  const Number along =
      Number::variable(stretch.from + fraction * (stretch.to - stretch.from), stretch.to - stretch.from);
  const Number met = meeting(stretch, fraction).delay;
  const SinCos<Number> turn = sincos((met - along) * -cam_.sense);
  const Surface<Number> at = surface(stretch, fraction);
  const Vec<Number> point = rotated(at.point, turn);
  const Vec<Number> normal = rotated(at.normal, turn);
  // The contact rule: cam and follower move alike along the common normal.
  const Vec<Number> carried =
      with_follower(follower_, build_.dimensions, [&](const auto& built) { return built.velocity(point); });
  const Number rate = cross(point, normal) * reciprocal(dot(normal, carried)) * (-cam_.sense * kRadiansPerDegree);
  return {rest.position, rate.value(), rate.slope() / met.slope(), along.value()};
}

}  // namespace camcore::detail
