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
      const Lanes angle = slice.load(angles);
      const Jet<Lanes, 1> lift = motion.at<1>(angle);
      const Contact<Lanes> nominal = value(contact(cam, follower, lift));
      const SinCos<Lanes> turn = sincos(angle * -cam.sense);
      if (out.nominal != nullptr) slice.store(out.nominal, lift.value() + cam.rest);
      for (std::size_t k = 0; k < out.count; ++k) {
        const Meeting<Jet<Lanes, 1>> meeting = varied_meeting(cam, follower, nominal, turn, out.parameters[k]);
        const Lanes delay = meeting.delay.slope();
        const std::size_t row = k * out.stride;
        if (out.delay != nullptr) slice.store(out.delay + row, delay);
        if (out.position != nullptr) slice.store(out.position + row, meeting.position.slope() - lift.slope() * delay);
      }
    });
  });
}

static bool as_built_kernel(const CamData& cam, const Build& build, const NominalContacts& nominal, std::size_t count,
                            double* error) {
  // A contact farther than this from its first-order estimate is left to the search of the whole outline.
  constexpr double window = 5;
  Mask solved = true;
  MotionCursor motion(cam.motion);
  with_follower(cam.kind, build.dimensions, [&](const auto& built) {
    const auto follower = resized(built, cam.dimensions);
    for_slices(count, [&](const Slice& slice) {
      const Lanes angle = wrap(slice.load(nominal.angles));
      // From the first-order estimate, one evaluation is enough at workshop tolerances.
      Lanes guess = angle;
      for (std::size_t k = 0; k < kMostParameters; ++k) {
        if (build.deviations[k] != 0)
          guess = guess - slice.load(nominal.delay + k * nominal.stride) * build.deviations[k];
      }
      const Root<Lanes> root = newton(guess, guess - window, guess + window, kQuickSteps, [&](const Lanes& trial) {
        const auto touch = contact(cam, follower, motion.at<2>(trial));
        auto surface = displaced(touch.point, touch.normal, build.profile);
        decentre(surface, build, cam.sense, Jet<Lanes, 1>::variable(trial));
        const auto meeting = meet(built, cam.sense, surface);
        const auto miss = Jet<Lanes, 1>::variable(trial - angle - build.phase) + meeting.delay;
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

static void wavy_meetings_kernel(const CamData& cam, const Build& build, const Harmonics& waves, const double* angles,
                                 std::size_t count, double* met, double* position) {
  MotionCursor motion(cam.motion);
  with_follower(cam.kind, build.dimensions, [&](const auto& built) {
    const auto follower = resized(built, cam.dimensions);
    for_slices(count, [&](const Slice& slice) {
      const Lanes angle = slice.load(angles);
      const Jet<Lanes, 1> error = harmonics_at(waves, angle) + build.profile;
      const auto jet = displaced(contact(cam, follower, motion.at<2>(angle)), cam.sense, error);
      Surface<Lanes> surface{value(jet.point), value(jet.normal)};
      decentre(surface, build, cam.sense, angle);
      const Meeting<Lanes> meeting = meet(built, cam.sense, surface);
      slice.store(met, angle + meeting.delay - build.phase);
      if (position != nullptr) slice.store(position, meeting.position);
    });
  });
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
