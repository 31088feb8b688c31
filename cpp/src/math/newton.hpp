// Safeguarded Newton-Raphson, on one problem or on one per SIMD lane.
#pragma once

#include "math/jet.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// One evaluation of the problem.
template <class Real>
struct Trial {
  Jet<Real, 1> residual;  ///< Rises through zero at the root.
  Jet<Real, 1> answer;    ///< The quantity wanted at the root.
  Real tolerance;         ///< A step this short can be taken along the tangent, without another evaluation.
};

template <class Real>
struct Root {
  Real where;   ///< If not converged, the last estimate.
  Real answer;  ///< If not converged, NaN.
  decltype(Real() < Real()) converged;
};

/// Enough for bisection alone to exhaust a double.
constexpr int kSureSteps = 120;
/// For a try from a good guess that has a slower search behind it.
constexpr int kQuickSteps = 8;

/// Finds a root in [low, high]. Bisects when a step would leave the bracket, and on every second step once
/// convergence has proved slow. A lane that has converged stands still, so lanes never affect each other.
template <class Real, class Problem>
CAMCORE_INLINE Root<Real> newton(Real guess, Real low, Real high, int steps, const Problem& problem) {
  Root<Real> root{guess, kNaN, false};
  for (int step = 0; step < steps; ++step) {
    const Trial<Real> trial = problem(guess);
    const Real change = -trial.residual.value() * reciprocal(trial.residual.slope());
    const Real next = guess + change;
    root.converged = abs(change) <= trial.tolerance;
    root.where = select(root.converged, next, guess);
    root.answer = select(root.converged, trial.answer.value() + change * trial.answer.slope(), Real(kNaN));
    if (all(root.converged)) break;

    const auto short_of_root = trial.residual.value() < 0.0;
    low = select(short_of_root, guess, low);
    high = select(short_of_root, high, guess);
    const Real middle = (low + high) * 0.5;
    const bool bisect = step >= kQuickSteps && step % 2 == 0;
    guess = select(root.converged, guess, bisect ? middle : select(next >= low && next <= high, next, middle));
  }
  return root;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
