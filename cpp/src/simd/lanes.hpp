// The SIMD number type. Only simd/kernels.cpp includes it, once per instruction set.
#pragma once

#include <cstddef>
#include <type_traits>
#include <xsimd/xsimd.hpp>

#include "math/number.hpp"

// Every kernel inlines all that it calls, so that jets and vectors live in registers.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define CAMCORE_KERNEL [[gnu::flatten]] static
#else
#define CAMCORE_KERNEL static
#endif

namespace camcore::detail {
inline namespace CAMCORE_ISA {

using Batch = xsimd::batch<double, xsimd::CAMCORE_ARCH>;

/// The kernels are long chains of dependent operations. Working on several registers side by side keeps
/// the arithmetic units busy while each waits for its last result.
constexpr int kRegisters = 2;
constexpr std::size_t kLanes = kRegisters * Batch::size;

template <class Result, class Operation>
CAMCORE_INLINE Result each_register(const Operation& operation) {
  Result result;
  for (int k = 0; k < kRegisters; ++k) result.part[k] = operation(k);
  return result;
}

struct Mask {
  Batch::batch_bool_type part[kRegisters];

  Mask() = default;
  CAMCORE_INLINE Mask(bool value) {
    for (auto& flags : part) flags = Batch::batch_bool_type(value);
  }
};

struct Lanes {
  Batch part[kRegisters];

  Lanes() = default;
  CAMCORE_INLINE Lanes(double value) {
    for (auto& batch : part) batch = Batch(value);
  }
  CAMCORE_INLINE static Lanes load(const double* values) {
    return each_register<Lanes>([&](int k) { return Batch::load_unaligned(values + k * Batch::size); });
  }
  CAMCORE_INLINE void store(double* values) const {
    for (int k = 0; k < kRegisters; ++k) part[k].store_unaligned(values + k * Batch::size);
  }
  CAMCORE_INLINE double first() const { return part[0].first(); }
};

#define CAMCORE_LANEWISE(Result, name, Operand, expression)            \
  CAMCORE_INLINE Result name(const Operand& one, const Operand& two) { \
    return each_register<Result>([&](int k) {                          \
      const auto &a = one.part[k], &b = two.part[k];                   \
      return expression;                                               \
    });                                                                \
  }
// clang-format off
CAMCORE_LANEWISE(Lanes, operator+, Lanes, a + b)
CAMCORE_LANEWISE(Lanes, operator-, Lanes, a - b)
CAMCORE_LANEWISE(Lanes, operator*, Lanes, a * b)
CAMCORE_LANEWISE(Lanes, operator/, Lanes, a / b)
CAMCORE_LANEWISE(Lanes, min, Lanes, xsimd::min(a, b))
CAMCORE_LANEWISE(Lanes, max, Lanes, xsimd::max(a, b))
CAMCORE_LANEWISE(Mask, operator<, Lanes, a < b)
CAMCORE_LANEWISE(Mask, operator>, Lanes, a > b)
CAMCORE_LANEWISE(Mask, operator<=, Lanes, a <= b)
CAMCORE_LANEWISE(Mask, operator>=, Lanes, a >= b)
CAMCORE_LANEWISE(Mask, operator&&, Mask, a && b)
// clang-format on
#undef CAMCORE_LANEWISE

CAMCORE_INLINE Lanes operator-(const Lanes& x) {
  return each_register<Lanes>([&](int k) { return -x.part[k]; });
}

CAMCORE_INLINE Lanes abs(const Lanes& x) {
  return each_register<Lanes>([&](int k) { return xsimd::abs(x.part[k]); });
}

CAMCORE_INLINE Lanes select(const Mask& condition, const Lanes& a, const Lanes& b) {
  return each_register<Lanes>([&](int k) { return xsimd::select(condition.part[k], a.part[k], b.part[k]); });
}

CAMCORE_INLINE bool all(const Mask& condition) {
  auto joined = condition.part[0];
  for (int k = 1; k < kRegisters; ++k) joined = joined && condition.part[k];
  return xsimd::all(joined);
}

CAMCORE_INLINE double least(const Lanes& x) {
  Batch joined = x.part[0];
  for (int k = 1; k < kRegisters; ++k) joined = xsimd::min(joined, x.part[k]);
  return xsimd::reduce_min(joined);
}

// AVX-512 has 14-bit estimates of 1/x and 1/sqrt(x). One fourth-order step takes them to the last bit or
// two, several times faster than the divider.
constexpr bool kHasEstimates = std::is_base_of_v<xsimd::avx512f, Batch::arch_type>;

CAMCORE_INLINE Lanes reciprocal(const Lanes& x) {
  return each_register<Lanes>([&](auto k) {
    const std::conditional_t<true, Batch, decltype(k)> batch = x.part[k];  // Dependent, for `if constexpr`.
    if constexpr (kHasEstimates) {
      const Batch estimate = xsimd::reciprocal(batch);
      const Batch miss = 1.0 - batch * estimate;
      const Batch series = miss + miss * miss;
      return estimate + estimate * (series + series * (miss * miss));
    } else {
      return 1.0 / batch;
    }
  });
}

CAMCORE_INLINE Lanes rsqrt(const Lanes& x) {
  return each_register<Lanes>([&](auto k) {
    const std::conditional_t<true, Batch, decltype(k)> batch = x.part[k];
    if constexpr (kHasEstimates) {
      const Batch estimate = xsimd::rsqrt(batch);
      const Batch miss = 1.0 - batch * estimate * estimate;
      return estimate + estimate * miss * (0.5 + miss * (3.0 / 8 + miss * (5.0 / 16)));
    } else {
      return 1.0 / xsimd::sqrt(batch);
    }
  });
}

CAMCORE_INLINE Lanes sqrt(const Lanes& x) {
  return each_register<Lanes>([&](int k) { return xsimd::sqrt(x.part[k]); });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
