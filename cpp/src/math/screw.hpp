// Vectors, rigid moves and velocity fields in space, over any number type.
#pragma once

#include "math/jet.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

template <class Real>
struct Vec3 {
  Real x;
  Real y;
  Real z;
};

template <class Real>
CAMCORE_INLINE Vec3<Real> operator+(const Vec3<Real>& a, const Vec3<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Real>
CAMCORE_INLINE Vec3<Real> operator-(const Vec3<Real>& a, const Vec3<Real>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class Real, class Factor>
CAMCORE_INLINE auto scaled(const Vec3<Real>& a, const Factor& factor) {
  return Vec3<decltype(a.x * factor)>{a.x * factor, a.y * factor, a.z * factor};
}

template <class Real>
CAMCORE_INLINE Real dot(const Vec3<Real>& a, const Vec3<Real>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real>
CAMCORE_INLINE Vec3<Real> cross(const Vec3<Real>& a, const Vec3<Real>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Real>
CAMCORE_INLINE Real norm(const Vec3<Real>& a) {
  return sqrt(dot(a, a));
}

/// The same vector in a richer number type.
template <class Real, class Plain>
CAMCORE_INLINE Vec3<Real> lifted(const Vec3<Plain>& a) {
  return {Real(a.x), Real(a.y), Real(a.z)};
}

/// The k-th terms of a vector of jets.
template <int K, class T, int N>
CAMCORE_INLINE Vec3<T> term(const Vec3<Jet<T, N>>& a) {
  return {a.x.term[K], a.y.term[K], a.z.term[K]};
}

/// The velocities of a rigid body's points. The spin is in radians.
template <class Real>
struct Twist {
  Vec3<Real> spin;
  Vec3<Real> velocity;  ///< At the origin.

  CAMCORE_INLINE Vec3<Real> at(const Vec3<Real>& point) const { return velocity + cross(spin, point); }
  /// At (0, 0, z).
  template <class Size>
  CAMCORE_INLINE Vec3<Real> on_axis(const Size& z) const {
    return {velocity.x + spin.y * z, velocity.y - spin.x * z, velocity.z};
  }
};

template <int K, class T, int N>
CAMCORE_INLINE Twist<T> term(const Twist<Jet<T, N>>& a) {
  return {term<K>(a.spin), term<K>(a.velocity)};
}

/// A turn about the x or the z axis, and a shift along it.
template <char Axis, class Size>
struct Screw {
  Size sin;
  Size cos;
  Size shift;

  CAMCORE_INLINE static Screw of(const Size& degrees, const Size& distance) {
    const SinCos<Size> turn = sincos(degrees);
    return {turn.sin, turn.cos, distance};
  }

  CAMCORE_INLINE Screw inverse() const { return {-sin, cos, -shift}; }

  template <class Real>
  CAMCORE_INLINE Vec3<Real> vector(const Vec3<Real>& v) const {
    if constexpr (Axis == 'x') {
      return {v.x, v.y * cos - v.z * sin, v.y * sin + v.z * cos};
    } else {
      return {v.x * cos - v.y * sin, v.x * sin + v.y * cos, v.z};
    }
  }

  template <class Real>
  CAMCORE_INLINE Vec3<Real> point(const Vec3<Real>& p) const {
    const Vec3<Real> v = vector(p);
    if constexpr (Axis == 'x') {
      return {v.x + shift, v.y, v.z};
    } else {
      return {v.x, v.y, v.z + shift};
    }
  }

  template <class Real>
  CAMCORE_INLINE Twist<Real> twist(const Twist<Real>& t) const {
    const Vec3<Real> spin = vector(t.spin);
    const Vec3<Real> v = vector(t.velocity);
    if constexpr (Axis == 'x') {
      return {spin, {v.x, v.y - spin.z * shift, v.z + spin.y * shift}};
    } else {
      return {spin, {v.x - spin.y * shift, v.y + spin.x * shift, v.z}};
    }
  }
};

template <char Axis, class T, int N>
CAMCORE_INLINE Screw<Axis, T> value(const Screw<Axis, Jet<T, N>>& screw) {
  return {screw.sin.value(), screw.cos.value(), screw.shift.value()};
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
