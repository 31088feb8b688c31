#include "arcs/biarcs.hpp"

#include <algorithm>
#include <cmath>

#include "motion/survey.hpp"

namespace camcore::detail {
namespace {

constexpr double kWidestTurn = 60;  // Between the chord and a tangent, in degrees.
constexpr double kAim = 0.98;       // Of the tolerance. The search has few samples, and can step over a peak.
constexpr int kSearchSamples = 16;
constexpr int kProofSamples = 64;

struct Arc {
  Vec<double> start;
  Vec<double> tangent;
  double sweep;  ///< In degrees.
  double curvature;

  /// `lean` is from the chord to the first tangent.
  static Arc between(const Vec<double>& from, const Vec<double>& to, double lean) {
    const Vec<double> chord = to - from;
    const double length = sqrt(dot(chord, chord));
    if (length == 0) return {from, {1, 0}, 0, 0};
    return {from, rotated(scaled(chord, 1 / length), sincos(lean)), -2 * lean, -2 * sincos(lean).sin / length};
  }

  /// From the whole circle, in a form that holds as that becomes a line.
  double distance(const Vec<double>& point) const {
    const double ahead = dot(tangent, point - start);
    const double aside = cross(tangent, point - start);
    return abs(curvature * (ahead * ahead + aside * aside) - 2 * aside) /
           (1 + std::hypot(curvature * ahead, 1 - curvature * aside));
  }
};

/// It is a straight line if no pair of arcs can follow the curve, as round a cusp.
class Biarc {
 public:
  Biarc(const Heading& from, const Heading& to) : end_(to.point) {
    const Vec<double> chord = to.point - from.point;
    const double onward = dot(chord, from.tangent) < 0 ? -1 : 1;
    double first = angle_between(chord, scaled(from.tangent, onward));
    double last = angle_between(chord, scaled(to.tangent, onward));
    if (max(abs(first), abs(last)) > kWidestTurn) first = last = 0;
    // The joints of all biarcs lie on one circle. This is the one that is as far from either end.
    const double bend = (first - last) / 4;
    const Vec<double> joint = from.point + scaled(rotated(chord, sincos(bend)), 0.5 / sincos(bend).cos);
    arcs_[0] = Arc::between(from.point, joint, first - bend);
    arcs_[1] = Arc::between(joint, to.point, -last - bend);
    last_tangent_ = rotated(arcs_[1].tangent, sincos(arcs_[1].sweep));
  }

  double distance(const Vec<double>& point) const {
    const Vec<double> before = point - arcs_[0].start;
    const Vec<double> beyond = point - end_;
    if (dot(point - arcs_[1].start, arcs_[1].tangent) < 0) {
      return dot(before, arcs_[0].tangent) < 0 ? sqrt(dot(before, before)) : arcs_[0].distance(point);
    }
    return dot(beyond, last_tangent_) > 0 ? sqrt(dot(beyond, beyond)) : arcs_[1].distance(point);
  }

  void append_to(Arcs& path) const {
    const bool one = abs(arcs_[0].sweep - arcs_[1].sweep) < 1e-10;  // The curve is a circle or a line here.
    for (int k = 0; k < (one ? 1 : 2); ++k) {
      const SinCos<double> quarter = sincos(arcs_[k].sweep * (one ? 0.5 : 0.25));
      path.x.push_back(arcs_[k].start.x);
      path.y.push_back(arcs_[k].start.y);
      path.bulge.push_back(abs(quarter.sin) < 1e-12 ? 0 : quarter.sin / quarter.cos);
    }
  }

 private:
  Arc arcs_[2];
  Vec<double> end_;
  Vec<double> last_tangent_;
};

double roughly(const Trace& trace, double from, double to) {
  const Biarc biarc(trace.at(from), trace.at(to));
  double most = 0;
  for (int k = 1; k < kSearchSamples; ++k) {
    most = max(biarc.distance(trace.at(from + (to - from) * k / kSearchSamples).point), most);
  }
  return most;
}

/// At every knot and many places between, with each high peak refined.
double surely(const Trace& trace, double from, double to) {
  const Biarc biarc(trace.at(from), trace.at(to));
  const auto miss = [&](double place) { return biarc.distance(trace.at(place).point); };
  std::vector<double> places(std::upper_bound(trace.knots.begin(), trace.knots.end(), from),
                             std::upper_bound(trace.knots.begin(), trace.knots.end(), to));
  for (int k = 0; k <= kProofSamples; ++k) places.push_back(from + (to - from) * k / kProofSamples);
  std::sort(places.begin(), places.end());
  const auto same = [&](double a, double b) { return b - a < 1e-9 * (to - from); };
  places.erase(std::unique(places.begin(), places.end(), same), places.end());
  std::vector<double> misses(places.size());
  std::transform(places.begin(), places.end(), misses.begin(), miss);
  double most = *std::max_element(misses.begin(), misses.end());
  for (std::size_t k = 1; k + 1 < places.size(); ++k) {
    if (misses[k] < 0.9 * most || misses[k] < max(misses[k - 1], misses[k + 1])) continue;
    most = max(refine_peak(places[k - 1], places[k + 1], miss).value, most);
  }
  return most;
}

/// The end of nearly the longest biarc that seems to fit, from a guess of its length.
double farthest(const Trace& trace, double from, double guess, double tolerance) {
  const double end = trace.knots.back();
  double good = 0;
  double bad = kInfinity;
  double step = guess;
  while (bad - good > 0.01 * good && bad > 1e-12) {
    step = min(step, end - from);
    const bool fits = roughly(trace, from, from + step) <= kAim * tolerance;
    if (fits && step == end - from) return end;
    (fits ? good : bad) = step;
    step = min(2 * step, (good + bad) / 2);
  }
  return from + max(good, 1e-12);
}

}  // namespace

Arcs fit_biarcs(const Trace& trace, double tolerance) {
  Arcs path;
  const double end = trace.knots.back();
  double step = 1;
  for (double from = trace.knots.front(); from < end;) {
    double to = farthest(trace, from, step, tolerance);
    if (to < end && end - to < to - from) to = (from + end) / 2;  // Two even biarcs, not one and a sliver.
    double deviation = surely(trace, from, to);
    while (deviation > tolerance && to - from > 1e-11) {
      to = from + 0.8 * (to - from);
      deviation = surely(trace, from, to);
    }
    Biarc(trace.at(from), trace.at(to)).append_to(path);
    path.deviation = max(deviation, path.deviation);
    step = to - from;
    from = to;
  }
  return path;
}

}  // namespace camcore::detail
