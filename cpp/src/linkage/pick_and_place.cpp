// Synthesises the two cams of the pick-and-place device, and describes it.
#include <algorithm>
#include <cmath>

#include "camcore/error.hpp"
#include "linkage/pick_and_place_model.hpp"
#include "motion/compose.hpp"
#include "planar/model.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> list{{"pivot_x"},
                                          {"pivot_y"},
                                          {"follower_arm_a"},
                                          {"follower_arm_b"},
                                          {"output_arm_a"},
                                          {"output_arm_b"},
                                          {"arm_angle_a", true},
                                          {"arm_angle_b", true},
                                          {"slide_length_a"},
                                          {"slide_length_b"},
                                          {"guide_offset"},
                                          {"guide_angle", true},
                                          {"profile_a", false, true},
                                          {"profile_b", false, true}};
  return list;
}

}  // namespace

PickAndPlaceModel::PickAndPlaceModel(const Motion& horizontal, const Motion& vertical, const PickAndPlaceDimensions& d)
    : nominal{d.pivot_x,
              d.pivot_y,
              d.follower_arm_a,
              d.follower_arm_b,
              d.output_arm_a,
              d.output_arm_b,
              d.arm_angle_a,
              d.arm_angle_b,
              d.slide_length_a,
              d.slide_length_b,
              d.guide_offset,
              90,
              0,
              0},
      roller_radius(d.roller_radius) {
  for (std::size_t k = 0; k < kCount; ++k) require_finite(quantities()[k].name, nominal[k]);
  for (std::size_t k = kFollowerArm; k < kArmAngle; ++k) require_positive(quantities()[k].name, nominal[k]);
  for (std::size_t k = kSlideLength; k < kGuideOffset; ++k) require_positive(quantities()[k].name, nominal[k]);
  const double pivot = std::hypot(d.pivot_x, d.pivot_y);
  const Cranks<double> sizes = cranks(nominal);

  for (const bool is_b : {false, true}) {
    const Motion& path = is_b ? vertical : horizontal;
    const double output_arm = nominal[kOutputArm + is_b];
    const OscillatingRoller follower{pivot, nominal[kFollowerArm + is_b], roller_radius};
    try {
      const double home =
          CamModel(Motion({dwell(kCycle)}), follower, is_b ? d.home_radius_b : d.home_radius_a, Rotation::ccw, Side::a)
              .data.rest;
      // The slide follows the sine of the output arm's lean: from the vertical for A, from the horizontal for B.
      const SinCos<double> lean = sincos(is_b ? sizes.bearing_b - home : 90 - sizes.bearing_a + home);
      if (abs(lean.cos) < 1e-6 || lean.sin + path.stroke() / output_arm >= 1) {
        throw DesignError(message("the output arm of ", output_arm, " has ", output_arm * (1 - lean.sin),
                                  " of travel from home, but the stroke is ", path.stroke(),
                                  ". Lengthen the arm, or change its angle."));
      }
      const double sense = std::copysign(1.0, is_b ? -lean.cos : lean.cos);
      const auto swing = [&](const auto& displacement) {
        const auto sine = displacement * (1 / output_arm) + lean.sin;
        return (atan2(sine, sqrt(1.0 - sine * sine)) - atan2(lean.sin, abs(lean.cos))) * sense + home;
      };
      const double lowest = min(home, swing(path.stroke()));
      const Vec<double> centre{pivot - follower.arm_length * sincos(lowest).cos,
                               follower.arm_length * sincos(lowest).sin};
      if (lowest <= 0 || sqrt(dot(centre, centre)) <= roller_radius) {
        throw DesignError(
            "the stroke would take the roller to the cams' axis. Raise the home radius, or lengthen the output arm.");
      }
      motions.push_back(composed(path, swing));
      cams.emplace_back(Motion({motions.back()}), follower, sqrt(dot(centre, centre)) - roller_radius, Rotation::ccw);
    } catch (const DesignError& error) {
      throw DesignError(message("for cam ", is_b ? "B" : "A", ", ", error.what()));
    }
  }
}

}  // namespace detail

PickAndPlace::PickAndPlace(const Motion& horizontal, const Motion& vertical, const PickAndPlaceDimensions& dimensions)
    : model_(std::make_shared<detail::PickAndPlaceModel>(horizontal, vertical, dimensions)) {}

const DiskCam& PickAndPlace::cam(std::size_t index) const { return model_->cams.at(index); }

const Segment& PickAndPlace::cam_motion(std::size_t index) const { return model_->motions.at(index); }

double PickAndPlace::base_radius(std::size_t index) const { return cam(index).model().base_radius; }

const std::vector<Quantity>& PickAndPlace::parameters() const { return detail::quantities(); }

const std::vector<Quantity>& PickAndPlace::outputs() const {
  static const std::vector<Quantity> list{{"horizontal"}, {"vertical"}};
  return list;
}

std::vector<double> PickAndPlace::dimensions() const {
  std::vector<double> sizes(model_->nominal.begin(), model_->nominal.end());
  for (std::size_t k = 0; k < 2; ++k) sizes[detail::PickAndPlaceModel::kProfile + k] = cam(k).dimensions()[0];
  return sizes;
}

std::vector<double> PickAndPlace::joints() const {
  std::vector<double> angles = cam(0).joints();
  for (const double angle : cam(1).joints()) angles.push_back(angle);
  std::sort(angles.begin(), angles.end());
  return angles;
}

}  // namespace camcore
