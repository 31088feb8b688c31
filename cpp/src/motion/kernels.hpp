// Motion on SIMD lanes.
#pragma once

#include "motion/displacement.hpp"
#include "simd/slice.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// Neighbouring lanes nearly always share a piece, so each piece present is evaluated on all lanes with
/// its coefficients broadcast, and nothing is gathered.
template <int Order>
[[gnu::noinline]] Jet<Lanes, Order> displacement(const MotionData& motion, const Lanes& angle) {
  const Lanes wrapped = wrap(angle);
  Jet<Lanes, Order> merged(0.0);
  Lanes pending = wrapped;
  for (double next = wrapped.first(); next < kCycle; next = least(pending)) {
    const PieceData& piece = piece_at(motion, next);
    const Jet<Lanes, Order> jet = displacement<Order>(piece, wrapped);
    const Mask covered = wrapped >= piece.start && wrapped < piece.end;
    if (all(covered)) return jet;
    unroll<Order + 1>([&](auto k) CAMCORE_ALWAYS { merged.term[k] = select(covered, jet.term[k], merged.term[k]); });
    pending = select(covered, kCycle, pending);
  }
  return merged;
}

static void motion_kernel(const MotionData& motion, const double* angles, std::size_t count,
                                  const MotionColumns& out) {
  for_slices(count, [&](const Slice& slice) {
    const Jet<Lanes, 3> jet = displacement<3>(motion, slice.load(angles));
    slice.store(out.displacement, jet.term[0]);
    slice.store(out.velocity, jet.term[1]);
    slice.store(out.acceleration, jet.term[2] * 2.0);
    slice.store(out.jerk, jet.term[3] * 6.0);
  });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
