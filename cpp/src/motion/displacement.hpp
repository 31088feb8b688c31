// A motion's displacement and its derivatives, over any number type.
#pragma once

#include "math/jet.hpp"
#include "motion/data.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// The piece that covers an angle in [0, 360).
CAMCORE_INLINE const PieceData& piece_at(const MotionData& motion, double angle) {
  const PieceData* piece = motion.pieces;
  for (std::size_t count = motion.count; count > 1;) {
    const std::size_t half = count / 2;
    if (piece[half].start <= angle) piece += half;
    count -= half;
  }
  return *piece;
}

/// The displacement as a jet in the cam angle.
template <int Order, class Real>
CAMCORE_INLINE Jet<Real, Order> displacement(const PieceData& piece, const Real& angle) {
  const Real u = (angle - piece.start) * piece.per_degree;
  Jet<Real, Order> sum(piece.polynomial[piece.degree]);
  for (int power = piece.degree - 1; power >= 0; --power) {
    sum = sum.horner_step(u, piece.per_degree, piece.polynomial[power]);
  }
  for (int index = 0; index < piece.sinusoid_count; ++index) {
    const Sinusoid& wave = piece.sinusoids[index];
    const SinCos<Real> phase = sincos(u * (kCycle * wave.cycles));
    const double frequency = 2 * kPi * wave.cycles * piece.per_degree;
    double cosine = wave.cosine;
    double sine = wave.sine;
    unroll<Order + 1>([&](auto k) CAMCORE_ALWAYS {
      sum.term[k] = sum.term[k] + phase.cos * cosine + phase.sin * sine;
      const double next_cosine = sine * frequency * (1.0 / (k + 1));
      sine = -cosine * frequency * (1.0 / (k + 1));
      cosine = next_cosine;
    });
  }
  return sum;
}

template <int Order>
CAMCORE_INLINE Jet<double, Order> displacement(const MotionData& motion, double angle) {
  const double wrapped = wrap(angle);
  return displacement<Order>(piece_at(motion, wrapped), wrapped);
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
