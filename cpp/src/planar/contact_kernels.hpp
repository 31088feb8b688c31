// Errors of the follower on SIMD lanes.
#pragma once

#include "math/newton.hpp"
#include "motion/kernels.hpp"
#include "planar/as_built.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

static void sensitivities_kernel(const CamData& cam, const double* angles, std::size_t count,
                                 const SensitivityRows& out) {
  MotionCursor motion(cam.motion);
  with_follower(cam, [&](const auto& follower) {
    for_slices(count, [&](const Slice& slice) {
      const Jet<Lanes, 1> lift = motion.at<1>(slice.load(angles));
      const Contact<Lanes> nominal = value(contact(cam, follower, lift));
      if (out.nominal != nullptr) slice.store(out.nominal, lift.value() + cam.rest);
      for (std::size_t parameter = 0; parameter <= follower.kDimensions; ++parameter) {
        const Meeting<Jet<Lanes, 1>> meeting = varied_meeting(cam, follower, nominal, parameter);
        const Lanes delay = meeting.delay.slope();
        const std::size_t row = parameter * out.stride;
        if (out.delay != nullptr) slice.store(out.delay + row, delay);
        if (out.position != nullptr) slice.store(out.position + row, meeting.position.slope() - lift.slope() * delay);
      }
    });
  });
}

static bool as_built_kernel(const CamData& cam, const double* deviations, const NominalContacts& nominal,
                            std::size_t count, double* error) {
  // A contact farther than this from its first-order estimate is left to the search of the whole outline.
  constexpr double window = 5;
  double dimensions[kMostDimensions];
  for (std::size_t k = 0; k < kMostDimensions; ++k) dimensions[k] = cam.dimensions[k] + deviations[k + 1];

  Mask solved = true;
  MotionCursor motion(cam.motion);
  with_follower(cam, [&](const auto& follower) {
    const auto built = resized(follower, dimensions);
    for_slices(count, [&](const Slice& slice) {
      const Lanes angle = wrap(slice.load(nominal.angles));
      // From the first-order estimate, one evaluation is enough at workshop tolerances.
      Lanes guess = angle;
      for (std::size_t k = 0; k <= follower.kDimensions; ++k) {
        guess = guess - slice.load(nominal.delay + k * nominal.stride) * deviations[k];
      }
      const Root<Lanes> root = newton(guess, guess - window, guess + window, kQuickSteps, [&](const Lanes& trial) {
        const auto touch = contact(cam, follower, motion.at<2>(trial));
        const auto meeting = meet(built, cam.sense, displaced(touch.point, touch.normal, deviations[0]));
        const auto miss = Jet<Lanes, 1>::variable(trial - angle) + meeting.delay;
        // Nominally the slope is 1. Far from that the map may fold, and give more than one contact.
        return Trial<Lanes>{miss, meeting.position,
                            select(abs(meeting.delay.slope()) < 0.5, cam.angle_tolerance, -1.0)};
      });
      solved = solved && root.converged;
      slice.store(error, root.answer - slice.load(nominal.position));
    });
  });
  return all(solved);
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
