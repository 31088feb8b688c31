// The operations that the maths asks of a number type, for `double`. `Lanes` and `Jet` supply the same.
//
// The maths is compiled once per instruction set, each time in its own inline namespace. Otherwise the
// linker could keep an AVX-512 copy of an inline function for the baseline path. For the same reason
// these headers call no inline function of the standard library.
#pragma once

#include <cmath>

#ifndef CAMCORE_ISA
#define CAMCORE_ISA scalar
#endif

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define CAMCORE_INLINE [[gnu::always_inline]] inline
#else
#define CAMCORE_INLINE inline
#endif

namespace camcore::detail {

constexpr double kPi = 3.14159265358979323846;
constexpr double kRadiansPerDegree = kPi / 180;
constexpr double kDegreesPerRadian = 180 / kPi;
constexpr double kCycle = 360;
constexpr double kInfinity = HUGE_VAL;
constexpr double kNaN = NAN;

inline namespace CAMCORE_ISA {

CAMCORE_INLINE double select(bool condition, double a, double b) { return condition ? a : b; }
CAMCORE_INLINE bool all(bool condition) { return condition; }
CAMCORE_INLINE double abs(double x) { return std::fabs(x); }
CAMCORE_INLINE double min(double a, double b) { return a < b ? a : b; }
CAMCORE_INLINE double max(double a, double b) { return a > b ? a : b; }
CAMCORE_INLINE double sqrt(double x) { return std::sqrt(x); }
/// For finite, non-zero `x`: at 0 some number types give NaN rather than infinity.
CAMCORE_INLINE double reciprocal(double x) { return 1 / x; }
/// For finite, positive `x`.
CAMCORE_INLINE double rsqrt(double x) { return 1 / std::sqrt(x); }

/// The nearest integer, for |x| < 2^51. Adding the constant pushes the fraction out of the mantissa.
template <class Real>
CAMCORE_INLINE Real nearest_integer(const Real& x) {
  constexpr double shift = 0x1.8p52;
  return (x + shift) - shift;
}

/// The polynomial with these coefficients, lowest power first.
template <class Real, class Coefficient, int N>
CAMCORE_INLINE Real horner(const Real& x, const Coefficient (&coefficients)[N]) {
  Real sum = x * coefficients[N - 1] + coefficients[N - 2];
  for (int power = N - 3; power >= 0; --power) sum = sum * x + coefficients[power];
  return sum;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
