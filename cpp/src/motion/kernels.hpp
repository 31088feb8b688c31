// Motion on SIMD lanes.
#pragma once

#include "motion/displacement.hpp"
#include "simd/slice.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// Evaluates a motion on lanes. Neighbouring angles nearly always share a piece, so each piece present is
/// evaluated on all lanes with its coefficients broadcast, and nothing is gathered. Remembering the last
/// piece lets the processor start on it before it has checked that it is still the right one.
class MotionCursor {
 public:
  CAMCORE_INLINE explicit MotionCursor(const MotionData& motion) : motion_(motion), piece_(motion.pieces) {}

  template <int Order>
  CAMCORE_INLINE Jet<Lanes, Order> at(const Lanes& angle) {
    return all(covered(angle)) ? on_piece<Order>(*piece_, angle) : anywhere<Order>(angle);
  }

 private:
  CAMCORE_INLINE Mask covered(const Lanes& angle) const { return angle >= piece_->start && angle < piece_->end; }

  template <int Order>
  [[gnu::noinline]] static Jet<Lanes, Order> on_piece(const PieceData& piece, const Lanes& angle) {
    return displacement<Order>(piece, angle);
  }

  template <int Order>
  [[gnu::noinline]] Jet<Lanes, Order> anywhere(const Lanes& angle) {
    const Lanes wrapped = wrap(angle);
    if (all(covered(wrapped))) return on_piece<Order>(*piece_, wrapped);
    Jet<Lanes, Order> merged(0.0);
    Lanes pending = wrapped;
    for (double next = wrapped.first(); next < kCycle; next = least(pending)) {
      piece_ = &piece_at(motion_, next);
      const Jet<Lanes, Order> jet = on_piece<Order>(*piece_, wrapped);
      const Mask here = covered(wrapped);
      unroll<Order + 1>([&](auto k) CAMCORE_ALWAYS { merged.term[k] = select(here, jet.term[k], merged.term[k]); });
      pending = select(here, kCycle, pending);
    }
    return merged;
  }

  const MotionData& motion_;
  const PieceData* piece_;
};

/// Their sum, as a jet in the cam angle. Each of a run of consecutive orders is the one before it, turned once more.
[[gnu::noinline]] static Jet<Lanes, 1> harmonics_at(const Harmonics& waves, const Lanes& angle) {
  const SinCos<Lanes> turn = sincos(angle);
  Vec<Lanes> phase{1.0, 0.0};
  Lanes sum = 0.0;
  Lanes slope = 0.0;
  double order = 0;
  for (std::size_t k = 0; k < waves.count; ++k) {
    const Sinusoid& wave = waves.terms[k];
    phase =
        wave.cycles == order + 1 ? rotated(phase, turn) : rotated(Vec<Lanes>{1.0, 0.0}, sincos(angle * wave.cycles));
    order = wave.cycles;
    sum = sum + phase.x * wave.cosine + phase.y * wave.sine;
    slope = slope + phase.x * (wave.sine * order) - phase.y * (wave.cosine * order);
  }
  return Jet<Lanes, 1>::variable(sum, slope * kRadiansPerDegree);
}

static void harmonics_kernel(const Harmonics& waves, double constant, const double* angles, std::size_t count,
                             double* sum) {
  for_slices(count, [&](const Slice& slice) {
    slice.store(sum, harmonics_at(waves, wrap(slice.load(angles))).value() + constant);
  });
}

static void motion_kernel(const MotionData& data, const double* angles, std::size_t count, const MotionColumns& out) {
  MotionCursor motion(data);
  for_slices(count, [&](const Slice& slice) {
    const Jet<Lanes, 3> jet = motion.at<3>(slice.load(angles));
    slice.store(out.displacement, jet.term[0]);
    slice.store(out.velocity, jet.term[1]);
    slice.store(out.acceleration, jet.term[2] * 2.0);
    slice.store(out.jerk, jet.term[3] * 6.0);
  });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
