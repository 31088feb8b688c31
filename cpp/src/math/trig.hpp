// Trigonometry in degrees. Reducing by 90 rather than by pi/2 is exact, so it needs no branch, loses
// nothing on huge angles, and gives exact zeros and ones on the axes.
#pragma once

#include "math/number.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

template <class Real>
struct SinCos {
  Real sin;
  Real cos;
};

/// Taylor coefficients of every second power from `First`, for an argument in degrees.
template <int First, int Count>
struct TrigSeries {
  double term[Count] = {};
  constexpr TrigSeries() {
    constexpr long double step = 3.14159265358979323846264338327950288L / 180;
    long double coefficient = First == 0 ? 1 : step;
    for (int index = 0, power = First; index < Count; ++index, power += 2) {
      term[index] = static_cast<double>(coefficient);
      coefficient *= -step * step / ((power + 1) * (power + 2));
    }
  }
};

template <class Real>
CAMCORE_INLINE SinCos<Real> sincos(const Real& degrees) {
  // Within 45° the first terms left out are below 5e-17.
  constexpr TrigSeries<1, 8> sine_series;
  constexpr TrigSeries<0, 9> cosine_series;
  const Real quarters = nearest_integer(degrees * (1.0 / 90));
  const Real rest = degrees - quarters * 90.0;
  const Real square = rest * rest;
  const Real sine = rest * horner(square, sine_series.term);
  const Real cosine = horner(square, cosine_series.term);
  // The quarter turn as -2..2, and its own sine and cosine.
  const Real quadrant = quarters - 4.0 * nearest_integer(quarters * 0.25);
  const Real turn_cos = 1.0 - abs(quadrant);
  const Real turn_sin = quadrant + quadrant * turn_cos;
  return {sine * turn_cos + cosine * turn_sin, cosine * turn_cos - sine * turn_sin};
}

/// `atan2` of two numbers that are not negative.
template <class Real>
CAMCORE_INLINE Real first_quadrant(const Real& y, const Real& x) {
  // Chebyshev fit of (atan(t) / t - 1) / t^2 in t^2, for |t| <= tan(22.5°). Relative error 6e-18.
  constexpr double series[] = {-0.3333333333333333,   0.19999999999995516, -0.14285714284665682, 0.11111111015187018,
                               -0.0909090457530649,   0.07692183125376892, -0.06664510525508936, 0.05858140904866328,
                               -0.050854078345894844, 0.03923044778479309, -0.019175404711104935};
  constexpr double tan_of_eighth = 0.41421356237309503;
  const auto steep = y > x;
  const Real small = select(steep, x, y);
  const Real large = select(steep, y, x) + 1e-300;
  const auto near_diagonal = small > large * tan_of_eighth;
  const Real ratio =
      select(near_diagonal, small - large, small) * reciprocal(select(near_diagonal, small + large, large));
  const Real square = ratio * ratio;
  Real angle = (ratio + ratio * square * horner(square, series)) * kDegreesPerRadian;
  angle = select(near_diagonal, angle + 45.0, angle);
  return select(steep, 90.0 - angle, angle);
}

/// The direction of (x, y) in degrees, from -180 to 180. It is 0 at the origin.
template <class Real>
CAMCORE_INLINE Real atan2(const Real& y, const Real& x) {
  Real angle = first_quadrant(abs(y), abs(x));
  angle = select(x < 0.0, 180.0 - angle, angle);
  return select(y < 0.0, -angle, angle);
}

/// The same angle in [0, 360).
template <class Real>
CAMCORE_INLINE Real wrap(const Real& degrees) {
  const Real centred = degrees - kCycle * nearest_integer(degrees * (1 / kCycle));
  const Real positive = select(centred < 0.0, centred + kCycle, centred);
  return select(positive < kCycle, positive, Real(0.0));
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
