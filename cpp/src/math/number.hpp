// The operations that the maths asks of a number type, for `double`. `Lanes` and `Jet` supply the same.
//
// The maths is compiled once per instruction set, each time in its own inline namespace. Otherwise the
// linker could keep an AVX-512 copy of an inline function for the baseline path. For the same reason
// these headers call no inline function of the standard library.
#pragma once

#include <cmath>
#include <utility>

#ifndef CAMCORE_ISA
#define CAMCORE_ISA scalar
#endif

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define CAMCORE_ALWAYS __attribute__((always_inline))
#else
#define CAMCORE_ALWAYS
#endif
#define CAMCORE_INLINE CAMCORE_ALWAYS inline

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

template <class Body, int... K>
CAMCORE_INLINE void unroll(const Body& body, std::integer_sequence<int, K...> /*indices*/) {
  (body(std::integral_constant<int, K>()), ...);
}

/// Calls `body(k)` for the constants 0 to `Count` - 1. An array that no loop indexes goes straight into
/// registers, which makes the kernels several times quicker to compile.
template <int Count, class Body>
CAMCORE_INLINE void unroll(const Body& body) {
  unroll(body, std::make_integer_sequence<int, Count>());
}

/// The polynomial with these coefficients, lowest power first. Its even and odd parts run side by side.
template <class Real, int N>
CAMCORE_INLINE Real horner(const Real& x, const double (&coefficients)[N]) {
  const Real square = x * x;
  Real part[2];
  unroll<N>([&](auto k) CAMCORE_ALWAYS {
    constexpr int power = N - 1 - k;
    if constexpr (k < 2) {
      part[power % 2] = coefficients[power];
    } else {
      part[power % 2] = part[power % 2] * square + coefficients[power];
    }
  });
  return part[1] * x + part[0];
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
