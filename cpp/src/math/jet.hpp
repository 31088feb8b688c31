// Truncated Taylor series, which carry exact derivatives through the maths. Jets nest.
#pragma once

#include <type_traits>

#include "math/trig.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// `term[k]` is the k-th derivative divided by k!.
template <class T, int Order>
struct Jet {
  T term[Order + 1];

  Jet() = default;
  template <class Constant, class = std::enable_if_t<std::is_convertible_v<Constant, T>>>
  CAMCORE_INLINE Jet(const Constant& constant) {
    term[0] = constant;
    for (int k = 1; k <= Order; ++k) term[k] = 0.0;
  }

  /// The independent variable, or a linear function of it.
  CAMCORE_INLINE static Jet variable(const T& value, const T& slope = 1.0) {
    Jet jet(value);
    jet.term[1] = slope;
    return jet;
  }

  CAMCORE_INLINE const T& value() const { return term[0]; }
  CAMCORE_INLINE const T& slope() const { return term[1]; }

  /// This function and its derivative, each one order lower.
  CAMCORE_INLINE Jet<T, Order - 1> lowered() const {
    Jet<T, Order - 1> jet;
    for (int k = 0; k < Order; ++k) jet.term[k] = term[k];
    return jet;
  }
  CAMCORE_INLINE Jet<T, Order - 1> derivative() const {
    Jet<T, Order - 1> jet;
    for (int k = 0; k < Order; ++k) jet.term[k] = term[k + 1] * static_cast<double>(k + 1);
    return jet;
  }
};

/// `Jet<T, N>`, if `Constant` can stand for a constant one.
template <class T, int N, class Constant>
using JetWith = std::enable_if_t<std::is_convertible_v<Constant, T>, Jet<T, N>>;

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator-(Jet<T, N> a) {
  for (int k = 0; k <= N; ++k) a.term[k] = -a.term[k];
  return a;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator+(Jet<T, N> a, const Jet<T, N>& b) {
  for (int k = 0; k <= N; ++k) a.term[k] = a.term[k] + b.term[k];
  return a;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator-(Jet<T, N> a, const Jet<T, N>& b) {
  for (int k = 0; k <= N; ++k) a.term[k] = a.term[k] - b.term[k];
  return a;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator*(const Jet<T, N>& a, const Jet<T, N>& b) {
  Jet<T, N> product;
  for (int k = 0; k <= N; ++k) {
    product.term[k] = a.term[0] * b.term[k];
    for (int j = 1; j <= k; ++j) product.term[k] = product.term[k] + a.term[j] * b.term[k - j];
  }
  return product;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator+(Jet<T, N> a, const C& b) {
  a.term[0] = a.term[0] + b;
  return a;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator-(Jet<T, N> a, const C& b) {
  a.term[0] = a.term[0] - b;
  return a;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator*(Jet<T, N> a, const C& b) {
  for (int k = 0; k <= N; ++k) a.term[k] = a.term[k] * b;
  return a;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator+(const C& a, const Jet<T, N>& b) {
  return b + a;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator-(const C& a, const Jet<T, N>& b) {
  return -b + a;
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator*(const C& a, const Jet<T, N>& b) {
  return b * a;
}

/// x^exponent, given that power of x's value and the value's reciprocal. From x y' = exponent y x'.
template <class T, int N>
CAMCORE_INLINE Jet<T, N> power(const Jet<T, N>& x, double exponent, const T& value, const T& inverse) {
  Jet<T, N> y;
  y.term[0] = value;
  for (int k = 1; k <= N; ++k) {
    T sum = x.term[k] * value * exponent;
    for (int j = 1; j < k; ++j) sum = sum + x.term[j] * y.term[k - j] * ((exponent * j - (k - j)) / k);
    y.term[k] = sum * inverse;
  }
  return y;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> reciprocal(const Jet<T, N>& x) {
  const T inverse = reciprocal(x.value());
  return power(x, -1.0, inverse, inverse);
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> rsqrt(const Jet<T, N>& x) {
  const T root = rsqrt(x.value());
  return power(x, -0.5, root, root * root);
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> sqrt(const Jet<T, N>& x) {
  const T root = rsqrt(x.value());
  return power(x, 0.5, x.value() * root, root * root);
}

template <class T, int N>
CAMCORE_INLINE SinCos<Jet<T, N>> sincos(const Jet<T, N>& degrees) {
  const SinCos<T> start = sincos(degrees.value());
  SinCos<Jet<T, N>> y{start.sin, start.cos};
  for (int k = 1; k <= N; ++k) {
    const T last = degrees.term[k] * kRadiansPerDegree;
    y.sin.term[k] = last * start.cos;
    y.cos.term[k] = -(last * start.sin);
    for (int j = 1; j < k; ++j) {
      const T rate = degrees.term[j] * (kRadiansPerDegree * j / k);
      y.sin.term[k] = y.sin.term[k] + rate * y.cos.term[k - j];
      y.cos.term[k] = y.cos.term[k] - rate * y.sin.term[k - j];
    }
  }
  return y;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> atan2(const Jet<T, N>& y, const Jet<T, N>& x) {
  Jet<T, N> angle(atan2(y.value(), x.value()));
  if constexpr (N > 0) {
    const auto across = x.lowered();
    const auto up = y.lowered();
    const auto rate = (across * y.derivative() - up * x.derivative()) * reciprocal(across * across + up * up);
    for (int k = 1; k <= N; ++k) angle.term[k] = rate.term[k - 1] * (kDegreesPerRadian / k);
  }
  return angle;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
