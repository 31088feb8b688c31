// Builds and checks the feed drive, and solves it backwards.
#include <cmath>
#include <utility>

#include "camcore/error.hpp"
#include "linkage/feed_model.hpp"
#include "motion/compose.hpp"
#include "motion/displacement.hpp"
#include "motion/survey.hpp"
#include "planar/model.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

std::vector<Quantity> link_quantities(bool fitted) {
  return {{"rocker_length"}, {"rocker_angle", true},
          {"crank_length"},  {"crank_offset"},
          {"pivot_x"},       {"pivot_y"},
          {"pivot_z"},       {fitted ? "crank_angle" : "link_length", fitted}};
}

/// Where `holds(x)` changes between 0 and `end`, which may be negative.
template <class Test>
std::vector<double> changes(double end, const Test& holds) {
  std::vector<double> found;
  constexpr int steps = 7200;
  for (int step = 0; step < steps; ++step) {
    double near = end * step / steps;
    double far = end * (step + 1) / steps;
    const bool before = holds(near);
    if (before == holds(far)) continue;
    for (int halving = 0; halving < 50; ++halving) (holds((near + far) / 2) == before ? near : far) = (near + far) / 2;
    found.push_back(near);
  }
  return found;
}

std::vector<double> dead_points(const FeedLinks& links, double end) {
  return changes(end, [&](double swing) { return abs(crank_reach(links.drawn, swing).cosine) < 1; });
}

double gain_at(const FeedLinks& links, double swing) { return links.turn(Jet<double, 1>::variable(swing)).slope(); }

}  // namespace

FeedLinks::FeedLinks(const FeedLinkage& d, bool fitted_link)
    : fitted(fitted_link),
      start(d.crank_angle),
      nominal{d.rocker_length, d.rocker_angle, d.crank_length, d.crank_offset, d.pivot_x, d.pivot_y, d.pivot_z, start} {
  const std::vector<Quantity> names = link_quantities(true);
  for (std::size_t k = 0; k < kCount; ++k) require_finite(names[k].name, nominal[k]);
  require_positive("rocker_length", d.rocker_length);
  require_positive("crank_length", d.crank_length);
  if (!fitted) nominal[kLast] = sqrt(closing_squared(nominal, start));
  const Vec<double> away = crank_reach(built(nominal), 0.0).away;
  bearing = atan2(away.y, away.x);
  const double lean = sincos(start - bearing).sin;
  if (!(abs(lean) > 1e-6 && dot(away, away) > 0)) {
    throw DesignError("the linkage starts at a dead point, with the link in line with the crank. Change crank_angle.");
  }
  branch = std::copysign(1.0, lean);
  drawn = built(nominal);
  zero = crank_angle(drawn, 0.0);
}

const Motion& FeedModel::motion() const { return pair.cam(Side::a).model().motion; }

}  // namespace detail

FeedDrive::FeedDrive(const ConjugateCams& pair, const FeedLinkage& linkage, bool fitted_link) {
  using namespace detail;
  if (!pair.cam(Side::a).model().swings()) throw DesignError("the follower of a feed drive must oscillate.");
  FeedModel drive{pair, {linkage, fitted_link}, pair.parameters()};
  for (Quantity& quantity : link_quantities(fitted_link)) drive.parameters.push_back(std::move(quantity));
  const double stroke = drive.motion().stroke();
  if (const std::vector<double> dead = dead_points(drive.links, stroke); !dead.empty()) {
    throw DesignError(message("the linkage reaches a dead point when the rocker has swung ",
                              std::round(dead[0] * 1000) / 1000, "° of its ", stroke, "°: the link can turn the crank ",
                              "no farther. Reduce the lift or rocker_length, or raise crank_length."));
  }
  model_ = std::make_shared<FeedModel>(std::move(drive));
}

double FeedDrive::link_length() const { return std::sqrt(model_->links.drawn.link_squared); }

double FeedDrive::crank_turn(double swing) const { return model_->links.turn(swing); }

LinkageCheck FeedDrive::check() const {
  using namespace detail;
  const FeedLinks& links = model_->links;
  const auto transmission = [&](const PieceData& piece, double angle) {
    // The share of the link that lies along the pin's path.
    const auto [away, cosine] = crank_reach(links.drawn, displacement<0>(piece, angle).value());
    const double sine = sqrt(dot(away, away) * (1 - cosine * cosine) / links.drawn.link_squared);
    return std::asin(min(sine, 1.0)) * kDegreesPerRadian;
  };
  LinkageCheck check{lowest(model_->pair.cam(Side::a).model().data.motion, transmission),
                     {},
                     changes(model_->motion().stroke(), [&](double swing) { return gain_at(links, swing) > 0; })};
  for (const double end : {-kCycle, kCycle}) {
    if (const std::vector<double> dead = dead_points(links, end); !dead.empty()) check.dead_points.push_back(dead[0]);
  }
  return check;
}

const std::vector<Quantity>& FeedDrive::parameters() const { return model_->parameters; }

const std::vector<Quantity>& FeedDrive::outputs() const {
  static const std::vector<Quantity> list{{"crank", true}, {"clearance", true}};
  return list;
}

std::vector<double> FeedDrive::dimensions() const {
  std::vector<double> sizes = model_->pair.dimensions();
  sizes.insert(sizes.end(), model_->links.nominal.begin(), model_->links.nominal.end());
  return sizes;
}

std::vector<double> FeedDrive::joints() const { return model_->pair.joints(); }

Segment rocker_motion(const Motion& crank, const FeedLinkage& linkage) {
  using namespace detail;
  if (crank.advance() != 0) throw DesignError("the crank of a feed drive swings back, so its motion cannot advance.");
  const FeedLinks links(linkage, false);
  const RockerCrank<double>& size = links.drawn;
  const double sense = std::copysign(1.0, gain_at(links, 0));
  // The same closure, seen from the rocker.
  const auto reach = [&](const auto& turn) {
    using Real = std::decay_t<decltype(turn)>;
    const SinCos<Real> pin = sincos(turn * sense + links.start);
    const Vec<Real> away{Real(-size.plane_x), pin.sin * -size.crank_length - size.pivot_y};
    return Reach<Real>{
        away, pin_cosine(away, pin.cos * size.crank_length + size.pivot_z, size.rocker_length, size.link_squared)};
  };
  const Vec<double> first = reach(0.0).away;
  const double branch = std::copysign(1.0, sincos(size.rocker_angle - atan2(first.y, first.x)).sin);
  const auto swing = [&](const auto& turn) {
    const auto [away, cosine] = reach(turn);
    return angle_between(decltype(away){first.x, first.y}, away) + atan2(sqrt(1.0 - cosine * cosine), cosine) * branch;
  };
  const auto driven = [&](double turn) { return swing(Jet<double, 1>::variable(turn)).slope() > 0; };
  if (const std::vector<double> dead = changes(crank.stroke(), driven); !dead.empty() || !driven(0)) {
    throw DesignError(message("the linkage reaches a dead point when the crank has turned ",
                              dead.empty() ? 0 : std::round(dead[0] * 1000) / 1000, "° of its ", crank.stroke(),
                              "°. Reduce the lift, or change the linkage."));
  }
  return composed(crank, swing);
}

}  // namespace camcore
