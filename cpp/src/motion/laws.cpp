// The named laws. Each is given by the shape of its acceleration alone; integrating twice and scaling to
// unit lift derives every constant.
#include <cmath>
#include <utility>

#include "camcore/error.hpp"
#include "camcore/motion.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace {

using detail::kPi;

struct Law {
  std::string name;
  Segment rise;  ///< Unit lift over a unit span.
  double inflection;
};

double value_at(const Piece& piece, double u) {
  return detail::displacement<0>(detail::placed(piece, 0), u * piece.over).value();
}

void scale(Piece& piece, double factor) {
  for (double& coefficient : piece.polynomial) coefficient *= factor;
  for (Sinusoid& wave : piece.sinusoids) wave = {wave.cycles, wave.cosine * factor, wave.sine * factor};
}

/// The continuous integral that starts from `level`.
Segment integral(Segment pieces, double level) {
  for (Piece& piece : pieces) {
    piece.polynomial.insert(piece.polynomial.begin(), 0);
    for (std::size_t power = 1; power < piece.polynomial.size(); ++power) {
      piece.polynomial[power] /= static_cast<double>(power);
    }
    for (Sinusoid& wave : piece.sinusoids) {
      const double frequency = 2 * kPi * wave.cycles;
      wave = {wave.cycles, -wave.sine / frequency, wave.cosine / frequency};
    }
    scale(piece, piece.over);
    piece.polynomial[0] = level - value_at(piece, 0);
    level = value_at(piece, 1);
  }
  return pieces;
}

Law from_acceleration(std::string name, const Segment& acceleration, double inflection = 0.5,
                      double first_velocity = 0) {
  Segment rise = integral(integral(acceleration, first_velocity), 0);
  const double lift = value_at(rise.back(), 1);
  for (Piece& piece : rise) scale(piece, 1 / lift);
  return {std::move(name), std::move(rise), inflection};
}

Piece constant(double over, double value) { return {over, {value}}; }
Piece sine(double over, double cycles, double amplitude) { return {over, {}, {{cycles, 0, amplitude}}}; }
Piece cosine(double over, double cycles, double amplitude) { return {over, {}, {{cycles, amplitude, 0}}}; }

const std::vector<Law>& laws() {
  static const std::vector<Law> table = {
      from_acceleration("constant_velocity", {Piece{1}}, detail::kNaN, 1),
      from_acceleration("parabolic", {constant(0.5, 1), constant(0.5, -1)}),
      from_acceleration("harmonic", {cosine(1, 0.5, 1)}),
      from_acceleration("double_harmonic", {{1, {}, {{0.5, 1, 0}, {1, -1, 0}}}}, 2.0 / 3),
      from_acceleration("cycloidal", {sine(1, 1, 1)}),
      from_acceleration("polynomial_345", {{1, {0, 1, -3, 2}}}),          // u (1 - u) (1 - 2u)
      from_acceleration("polynomial_4567", {{1, {0, 0, 1, -4, 5, -2}}}),  // u^2 (1 - u)^2 (1 - 2u)
      from_acceleration("modified_sine", {sine(0.125, 0.25, 1), cosine(0.75, 0.5, 1), cosine(0.125, 0.25, -1)}),
      from_acceleration("modified_trapezoid", {sine(0.125, 0.25, 1), constant(0.25, 1), cosine(0.25, 0.5, 1),
                                               constant(0.25, -1), cosine(0.125, 0.25, -1)}),
      // MCV50: the velocity is constant over the middle half.
      from_acceleration("modified_constant_velocity", {sine(0.0625, 0.25, 1), cosine(0.1875, 0.25, 1), Piece{0.5},
                                                       sine(0.1875, 0.25, -1), cosine(0.0625, 0.25, -1)}),
  };
  return table;
}

/// The part of a piece from one u to another, which may run backwards.
Piece part(Piece piece, double from, double to) {
  std::vector<double>& terms = piece.polynomial;
  for (std::size_t done = 0; done + 1 < terms.size(); ++done) {  // Taylor shift.
    for (std::size_t power = terms.size() - 1; power > done; --power) terms[power - 1] += from * terms[power];
  }
  double stretch = 1;
  for (double& term : terms) term *= std::exchange(stretch, stretch * (to - from));
  const double heading = to > from ? 1 : -1;
  for (Sinusoid& wave : piece.sinusoids) {
    const auto start = detail::sincos(detail::kCycle * wave.cycles * from);
    wave = {wave.cycles * std::fabs(to - from), wave.cosine * start.cos + wave.sine * start.sin,
            heading * (wave.sine * start.cos - wave.cosine * start.sin)};
  }
  piece.over *= std::fabs(to - from);
  return piece;
}

/// The law with its inflection moved. Stretching time and lift alike keeps the velocities.
Segment skewed(const Law& law, double inflection) {
  if (std::isnan(law.inflection)) throw DesignError(law.name + " has no inflection to move. Leave inflection out.");
  Segment pieces;
  double lift = 0;
  const auto add = [&](Piece piece, bool speeding_up) {
    const double stretch = speeding_up ? inflection / law.inflection : (1 - inflection) / (1 - law.inflection);
    piece.over *= stretch;
    scale(piece, stretch);
    lift += value_at(piece, 1) - value_at(piece, 0);
    pieces.push_back(std::move(piece));
  };
  double start = 0;
  for (const Piece& piece : law.rise) {
    const double cut = (law.inflection - start) / piece.over;
    if (cut > 0) add(part(piece, 0, std::fmin(cut, 1)), true);
    if (cut < 1) add(part(piece, std::fmax(cut, 0), 1), false);
    start += piece.over;
  }
  for (Piece& piece : pieces) scale(piece, 1 / lift);
  return pieces;
}

void require_share(std::optional<double> inflection) {
  if (!inflection || (std::fabs(*inflection - 0.5) <= 0.499 + 1e-12)) return;
  throw DesignError(
      detail::message("inflection is ", *inflection, ", but is a share of the span, from 0.001 to 0.999."));
}

}  // namespace

std::vector<std::string> law_names() {
  std::vector<std::string> names;
  for (const Law& law : laws()) names.push_back(law.name);
  return names;
}

Segment rise(double lift, double over, std::string_view law, std::optional<double> inflection) {
  require_share(inflection);
  detail::require_positive("lift", lift);
  detail::require_positive("over", over);
  for (const Law& known : laws()) {
    if (known.name != law) continue;
    Segment pieces = inflection ? skewed(known, *inflection) : known.rise;
    for (Piece& piece : pieces) {
      piece.over *= over;
      scale(piece, lift);
    }
    return pieces;
  }
  throw DesignError(detail::unknown_name("law", std::string(law), law_names()));
}

Segment fall(double lift, double over, std::string_view law, std::optional<double> inflection) {
  require_share(inflection);
  const Segment forwards = rise(lift, over, law, inflection ? std::optional(1 - *inflection) : std::nullopt);
  Segment backwards;
  for (auto piece = forwards.rbegin(); piece != forwards.rend(); ++piece) backwards.push_back(part(*piece, 1, 0));
  return backwards;
}

Segment feed(double lift, double over, double lead_in, double lead_out) {
  detail::require_positive("lift", lift);
  detail::require_positive("over", over);
  detail::require_positive("lead_in", lead_in);
  detail::require_positive("lead_out", lead_out);
  const double steady = lift - lead_in - lead_out;
  if (steady < -1e-12 * lift) {
    throw DesignError(detail::message("lead_in and lead_out add up to ", lead_in + lead_out,
                                      ", but are parts of the lift, which is ", lift, ". Reduce them."));
  }
  // A half-cycloid averages half of the velocity that it reaches.
  const double velocity = (lift + lead_in + lead_out) / over;
  Segment pieces{{2 * lead_in / velocity, {0, lead_in}, {{0.5, 0, -lead_in / kPi}}}};
  if (steady > 1e-11 * lift) pieces.push_back({steady / velocity, {0, steady}});
  pieces.push_back({2 * lead_out / velocity, {0, lead_out}, {{0.5, 0, lead_out / kPi}}});
  return pieces;
}

Segment retract(double lift, double over, double lead_in, double lead_out) {
  Segment pieces = feed(lift, over, lead_in, lead_out);
  for (Piece& piece : pieces) scale(piece, -1);
  return pieces;
}

Segment dwell(double over) {
  detail::require_positive("over", over);
  return {Piece{over}};
}

}  // namespace camcore
