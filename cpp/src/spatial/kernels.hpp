// Spatial cams on SIMD lanes.
#pragma once

#include "camcore/spatial_cam.hpp"
#include "motion/kernels.hpp"
#include "spatial/ruled.hpp"
#include "spatial/seating.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

template <class Stance, class Make>
CAMCORE_INLINE void sweep(const SheetData& sheet, const double* angles, std::size_t count, const Rows& rows,
                          const SurfaceColumns& out, const Make& make) {
  Stance stances[kSurfaceBlock / kLanes];
  for_slices(count, [&](const Slice& slice) { stances[slice.first / kLanes] = make(slice.load(angles)); });
  for (std::size_t k = 0; k < rows.count; ++k) {
    const Row row = rows.rows[k];
    for_slices(count, [&](const Slice& slice) {
      const Spot<Lanes> spot = stances[slice.first / kLanes].at(sheet, row);
      const Slice place{k * rows.stride + slice.first, slice.count};
      place.store(out.x, spot.point.x);
      place.store(out.y, spot.point.y);
      place.store(out.z, spot.point.z);
      place.store(out.normal_x, spot.normal.x);
      place.store(out.normal_y, spot.normal.y);
      place.store(out.normal_z, spot.normal.z);
      place.store(out.pressure_angle, spot.pressure_angle);
      place.store(out.inverse_pressure_angle, spot.inverse_pressure_angle);
      place.store(out.sliding, spot.sliding);
      place.store(out.min_curvature, spot.min_curvature);
      place.store(out.max_curvature, spot.max_curvature);
    });
  }
}

static void surface_kernel(const SheetData& given, const double* angles, std::size_t count, const Rows& rows,
                           const SurfaceColumns& out) {
  const SheetData sheet = given;  // The stores cannot then alias it.
  MotionCursor motion(sheet.motion);
  if (sheet.tool != Tool::roller) {
    return sweep<RuledStance<Lanes>>(sheet, angles, count, rows, out, [&](const Lanes& angle) {
      return RuledStance<Lanes>(given, rows.middle, angle, travel_at(sheet, angle, motion.at<3>(angle)));
    });
  }
  using Stance = RollerStance<Lanes>;
  sweep<Stance>(sheet, angles, count, rows, out, [&](const Lanes& angle) {
    const Jet<Lanes, 3> travel = travel_at(sheet, angle, motion.at<3>(angle));
    return sheet.slides || sheet.drift != 0 ? Stance(given, rows.middle, angle, travel)
                                            : Stance(given, rows.middle, angle, travel.lowered());
  });
}

static void seat_roller_kernel(const SheetData& sheet, const Assembly<double>& built, const Row& row, double leeway,
                               const double* angles, std::size_t count, double* error) {
  MotionCursor motion(sheet.motion);
  const auto displacement_at = [&](const Lanes& angle) CAMCORE_ALWAYS { return motion.at<1>(angle); };
  for_slices(count, [&](const Slice& slice) {
    slice.store(error, rest_on_flank(sheet, built, row, leeway, slice.load(angles), displacement_at).error);
  });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
