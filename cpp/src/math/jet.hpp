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
    unroll<Order>([&](auto k) CAMCORE_ALWAYS { term[k + 1] = 0.0; });
  }

  /// The jet whose terms are `make(k)`.
  template <class Make>
  CAMCORE_INLINE static Jet of(const Make& make) {
    Jet jet;
    unroll<Order + 1>([&](auto k) CAMCORE_ALWAYS { jet.term[k] = make(k); });
    return jet;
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
    return Jet<T, Order - 1>::of([&](auto k) CAMCORE_ALWAYS { return term[k]; });
  }
  CAMCORE_INLINE Jet<T, Order - 1> derivative() const {
    return Jet<T, Order - 1>::of([&](auto k) CAMCORE_ALWAYS { return term[k + 1] * (k + 1.0); });
  }

  /// One step of Horner's rule: times a variable with this value and slope, plus a constant.
  template <class Constant>
  CAMCORE_INLINE Jet horner_step(const T& x, double x_slope, const Constant& constant) const {
    return of([&](auto k) CAMCORE_ALWAYS {
      if constexpr (k == 0) {
        return term[0] * x + constant;
      } else {
        return term[k] * x + term[k - 1] * x_slope;
      }
    });
  }
};

/// The value (0), or the first or second derivative.
CAMCORE_INLINE double derivative_of(const Jet<double, 2>& jet, int order) {
  return order == 0 ? jet.term[0] : order == 1 ? jet.term[1] : 2 * jet.term[2];
}

/// `Jet<T, N>`, if `Constant` can stand for a constant one.
template <class T, int N, class Constant>
using JetWith = std::enable_if_t<std::is_convertible_v<Constant, T>, Jet<T, N>>;

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator-(const Jet<T, N>& a) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return -a.term[k]; });
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator+(const Jet<T, N>& a, const Jet<T, N>& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return a.term[k] + b.term[k]; });
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator-(const Jet<T, N>& a, const Jet<T, N>& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return a.term[k] - b.term[k]; });
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> operator*(const Jet<T, N>& a, const Jet<T, N>& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS {
    T sum = a.term[0] * b.term[k];
    unroll<k>([&](auto j) CAMCORE_ALWAYS { sum = sum + a.term[j + 1] * b.term[k - j - 1]; });
    return sum;
  });
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator+(const Jet<T, N>& a, const C& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return k == 0 ? a.term[k] + b : a.term[k]; });
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator-(const Jet<T, N>& a, const C& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return k == 0 ? a.term[k] - b : a.term[k]; });
}

template <class T, int N, class C>
CAMCORE_INLINE JetWith<T, N, C> operator*(const Jet<T, N>& a, const C& b) {
  return Jet<T, N>::of([&](auto k) CAMCORE_ALWAYS { return a.term[k] * b; });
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
  unroll<N>([&](auto known) CAMCORE_ALWAYS {
    constexpr int k = known + 1;
    T sum = x.term[k] * value * exponent;
    unroll<k - 1>([&](auto before) CAMCORE_ALWAYS {
      constexpr int j = before + 1;
      sum = sum + x.term[j] * y.term[k - j] * ((exponent * j - (k - j)) / k);
    });
    y.term[k] = sum * inverse;
  });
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
  unroll<N>([&](auto known) CAMCORE_ALWAYS {
    constexpr int k = known + 1;
    const T last = degrees.term[k] * kRadiansPerDegree;
    y.sin.term[k] = last * start.cos;
    y.cos.term[k] = -(last * start.sin);
    unroll<k - 1>([&](auto before) CAMCORE_ALWAYS {
      constexpr int j = before + 1;
      const T rate = degrees.term[j] * (kRadiansPerDegree * j / k);
      y.sin.term[k] = y.sin.term[k] + rate * y.cos.term[k - j];
      y.cos.term[k] = y.cos.term[k] - rate * y.sin.term[k - j];
    });
  });
  return y;
}

template <class T, int N>
CAMCORE_INLINE Jet<T, N> atan2(const Jet<T, N>& y, const Jet<T, N>& x) {
  Jet<T, N> angle(atan2(y.value(), x.value()));
  if constexpr (N > 0) {
    const auto across = x.lowered();
    const auto up = y.lowered();
    const auto rate = (across * y.derivative() - up * x.derivative()) * reciprocal(across * across + up * up);
    unroll<N>([&](auto k) CAMCORE_ALWAYS { angle.term[k + 1] = rate.term[k] * (kDegreesPerRadian / (k + 1)); });
  }
  return angle;
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
