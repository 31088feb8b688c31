#include "motion/compose.hpp"

#include <vector>

#include "camcore/error.hpp"
#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "support/message.hpp"

namespace camcore::detail {
namespace {

using Taylor = Jet<double, kMatched>;
constexpr int kDeepestSplit = 16;

/// The polynomial in u with these series at 0 and at 1, less its constant: the first, plus u^(n+1) q(u - 1).
std::vector<double> two_point_taylor(const Taylor& start, const Taylor& end) {
  const Taylor u = Taylor::variable(1);
  Taylor head(0.0);
  Taylor power(1.0);
  std::vector<double> terms(2 * kMatched + 2);
  for (int k = 1; k <= kMatched; ++k) {
    power = power * u;
    head = head + power * start.term[k];
    terms[static_cast<std::size_t>(k)] = start.term[k];
  }
  const Taylor rest = (end - start.value() - head) * reciprocal(power * u);
  double* tail = &terms[kMatched + 1];
  for (int k = kMatched; k >= 0; --k) {  // Horner's rule in u - 1.
    for (int j = kMatched; j > 0; --j) tail[j] = tail[j - 1] - tail[j];
    tail[0] = rest.term[k] - tail[0];
  }
  return terms;
}

void follow(const PieceData& source, const Transfer& transfer, double from, double to, int depth, Segment& pieces) {
  const auto series = [&](double angle) {
    Taylor lift = displacement<kMatched>(source, angle);
    double scale = 1;
    for (double& term : lift.term) {
      term *= scale;
      scale *= to - from;
    }
    return transfer(lift);
  };
  const Taylor start = series(from);
  Piece piece{to - from, two_point_taylor(start, series(to))};
  while (!piece.polynomial.empty() && piece.polynomial.back() == 0) piece.polynomial.pop_back();
  double miss = 0;
  for (const double u : {0.3, 0.5, 0.7}) {
    double sum = 0;
    for (auto term = piece.polynomial.rbegin(); term != piece.polynomial.rend(); ++term) sum = sum * u + *term;
    miss += abs(start.value() + sum - series(from + u * (to - from)).value());
  }
  if (miss <= 3e-14 * max(abs(start.value()), 90.0)) return pieces.push_back(std::move(piece));
  if (depth == kDeepestSplit) {
    throw DesignError(message("near cam angle ", from, "° the linkage is at a dead point. Shorten the stroke."));
  }
  follow(source, transfer, from, (from + to) / 2, depth + 1, pieces);
  follow(source, transfer, (from + to) / 2, to, depth + 1, pieces);
}

}  // namespace

Segment composed(const Motion& motion, const Transfer& transfer) {
  Segment pieces;
  for (const PieceData& piece : motion.model().table) follow(piece, transfer, piece.start, piece.end, 0, pieces);
  return pieces;
}

}  // namespace camcore::detail
