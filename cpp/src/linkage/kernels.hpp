// Linkages on SIMD lanes.
#pragma once

#include "linkage/bell_cranks.hpp"
#include "linkage/rocker_crank.hpp"
#include "simd/slice.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

static void gripper_kernel(const Cranks<double>& cranks, std::size_t output, const double* swing_a,
                           const double* swing_b, std::size_t count, double* position) {
  for_slices(count, [&](const Slice& slice) {
    const Vec<Lanes> place = gripper(cranks, slice.load(swing_a), slice.load(swing_b));
    slice.store(position, output == 0 ? place.x : place.y);
  });
}

static void crank_kernel(const RockerCrank<double>& size, const double* swing, std::size_t count, double* angle) {
  for_slices(count, [&](const Slice& slice) { slice.store(angle, crank_angle(size, slice.load(swing))); });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
