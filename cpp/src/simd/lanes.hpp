// The SIMD number type. Only simd/kernels.cpp includes it, once per instruction set.
#pragma once

#include <cstddef>
#include <xsimd/xsimd.hpp>

#include "math/number.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

using Batch = xsimd::batch<double, xsimd::CAMCORE_ARCH>;
using Flags = Batch::batch_bool_type;

constexpr std::size_t kLanes = 2 * Batch::size;

struct Mask {
  Flags low;
  Flags high;

  CAMCORE_INLINE Mask(Flags first, Flags second) : low(first), high(second) {}
  CAMCORE_INLINE Mask(bool value) : low(value), high(value) {}
};

/// The kernels are long chains of dependent operations. Working on two registers side by side keeps the
/// arithmetic units busy while each waits for its last result. They are named, not an array: with a loop
/// in every operation, GCC takes minutes over the kernels.
struct Lanes {
  Batch low;
  Batch high;

  Lanes() = default;
  CAMCORE_INLINE Lanes(Batch first, Batch second) : low(first), high(second) {}
  CAMCORE_INLINE Lanes(double value) : low(value), high(value) {}

  CAMCORE_INLINE static Lanes load(const double* values) {
    return {Batch::load_unaligned(values), Batch::load_unaligned(values + Batch::size)};
  }
  CAMCORE_INLINE void store(double* values) const {
    low.store_unaligned(values);
    high.store_unaligned(values + Batch::size);
  }
  CAMCORE_INLINE double first() const { return low.first(); }
};

CAMCORE_INLINE Lanes operator+(const Lanes& a, const Lanes& b) { return {a.low + b.low, a.high + b.high}; }
CAMCORE_INLINE Lanes operator-(const Lanes& a, const Lanes& b) { return {a.low - b.low, a.high - b.high}; }
CAMCORE_INLINE Lanes operator*(const Lanes& a, const Lanes& b) { return {a.low * b.low, a.high * b.high}; }
CAMCORE_INLINE Lanes operator/(const Lanes& a, const Lanes& b) { return {a.low / b.low, a.high / b.high}; }
CAMCORE_INLINE Mask operator==(const Lanes& a, const Lanes& b) { return {a.low == b.low, a.high == b.high}; }
CAMCORE_INLINE Mask operator<(const Lanes& a, const Lanes& b) { return {a.low < b.low, a.high < b.high}; }
CAMCORE_INLINE Mask operator<=(const Lanes& a, const Lanes& b) { return {a.low <= b.low, a.high <= b.high}; }
CAMCORE_INLINE Mask operator>(const Lanes& a, const Lanes& b) { return b < a; }
CAMCORE_INLINE Mask operator>=(const Lanes& a, const Lanes& b) { return b <= a; }
CAMCORE_INLINE Mask operator&&(const Mask& a, const Mask& b) { return {a.low && b.low, a.high && b.high}; }

CAMCORE_INLINE Lanes operator-(const Lanes& x) { return {-x.low, -x.high}; }
CAMCORE_INLINE Lanes abs(const Lanes& x) { return {xsimd::abs(x.low), xsimd::abs(x.high)}; }
CAMCORE_INLINE Lanes sqrt(const Lanes& x) { return {xsimd::sqrt(x.low), xsimd::sqrt(x.high)}; }

CAMCORE_INLINE Lanes min(const Lanes& a, const Lanes& b) {
  return {xsimd::min(a.low, b.low), xsimd::min(a.high, b.high)};
}
CAMCORE_INLINE Lanes max(const Lanes& a, const Lanes& b) {
  return {xsimd::max(a.low, b.low), xsimd::max(a.high, b.high)};
}
CAMCORE_INLINE Lanes select(const Mask& condition, const Lanes& a, const Lanes& b) {
  return {xsimd::select(condition.low, a.low, b.low), xsimd::select(condition.high, a.high, b.high)};
}

CAMCORE_INLINE bool all(const Mask& condition) { return xsimd::all(condition.low && condition.high); }
/// How many lanes, from the first, are true.
CAMCORE_INLINE std::size_t leading(const Mask& condition) {
  return static_cast<std::size_t>(__builtin_ctzll(~(condition.low.mask() | condition.high.mask() << Batch::size)));
}
CAMCORE_INLINE double least(const Lanes& x) { return xsimd::reduce_min(xsimd::min(x.low, x.high)); }

// AVX-512 has 14-bit estimates of 1/x and 1/sqrt(x). One fourth-order step takes them to the last bit or
// two, several times faster than the divider.
#ifdef CAMCORE_ESTIMATES
CAMCORE_INLINE Lanes reciprocal(const Lanes& x) {
  const Lanes estimate{xsimd::reciprocal(x.low), xsimd::reciprocal(x.high)};
  const Lanes miss = 1.0 - x * estimate;
  const Lanes series = miss + miss * miss;
  return estimate + estimate * (series + series * (miss * miss));
}

CAMCORE_INLINE Lanes rsqrt(const Lanes& x) {
  const Lanes estimate{xsimd::rsqrt(x.low), xsimd::rsqrt(x.high)};
  const Lanes miss = 1.0 - x * estimate * estimate;
  return estimate + estimate * miss * (0.5 + miss * (3.0 / 8 + miss * (5.0 / 16)));
}
#else
CAMCORE_INLINE Lanes reciprocal(const Lanes& x) { return 1.0 / x; }
CAMCORE_INLINE Lanes rsqrt(const Lanes& x) { return 1.0 / sqrt(x); }
#endif

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
