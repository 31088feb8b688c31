// Plane vectors over any number type.
#pragma once

#include "math/jet.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

template <class Real>
struct Vec {
  Real x;
  Real y;
};

template <class Real>
CAMCORE_INLINE Vec<Real> operator+(const Vec<Real>& a, const Vec<Real>& b) {
  return {a.x + b.x, a.y + b.y};
}

template <class Real>
CAMCORE_INLINE Vec<Real> operator-(const Vec<Real>& a, const Vec<Real>& b) {
  return {a.x - b.x, a.y - b.y};
}

template <class Real, class Factor>
CAMCORE_INLINE Vec<Real> scaled(const Vec<Real>& a, const Factor& factor) {
  return {a.x * factor, a.y * factor};
}

template <class Real>
CAMCORE_INLINE Real dot(const Vec<Real>& a, const Vec<Real>& b) {
  return a.x * b.x + a.y * b.y;
}

template <class Real>
CAMCORE_INLINE Real cross(const Vec<Real>& a, const Vec<Real>& b) {
  return a.x * b.y - a.y * b.x;
}

/// Turned a quarter counter-clockwise.
template <class Real>
CAMCORE_INLINE Vec<Real> left(const Vec<Real>& a) {
  return {-a.y, a.x};
}

template <class Real>
CAMCORE_INLINE Vec<Real> unit(const Vec<Real>& a) {
  return scaled(a, rsqrt(dot(a, a)));
}

template <class Real>
CAMCORE_INLINE Vec<Real> rotated(const Vec<Real>& a, const SinCos<Real>& turn) {
  return {a.x * turn.cos - a.y * turn.sin, a.x * turn.sin + a.y * turn.cos};
}

/// The counter-clockwise angle in degrees.
template <class Real>
CAMCORE_INLINE Real angle_between(const Vec<Real>& from, const Vec<Real>& to) {
  return atan2(cross(from, to), dot(from, to));
}

template <class T, int N>
CAMCORE_INLINE Vec<T> value(const Vec<Jet<T, N>>& a) {
  return {a.x.value(), a.y.value()};
}

template <class T, int N>
CAMCORE_INLINE Vec<Jet<T, N - 1>> lowered(const Vec<Jet<T, N>>& a) {
  return {a.x.lowered(), a.y.lowered()};
}

template <class T, int N>
CAMCORE_INLINE Vec<Jet<T, N - 1>> derivative(const Vec<Jet<T, N>>& a) {
  return {a.x.derivative(), a.y.derivative()};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
