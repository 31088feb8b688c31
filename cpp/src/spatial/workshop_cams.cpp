#include "camcore/workshop_cams.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "camcore/error.hpp"
#include "math/trig.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

Stretch radii(double inner, double outer) {
  require_positive("inner_radius", inner);
  require_positive("outer_radius", outer);
  if (inner < outer) return {inner, outer};
  throw DesignError(message("inner_radius is ", inner, ", but must be less than outer_radius, which is ", outer, "."));
}

/// `taper` is positive if it widens along its axis.
Roller tapered(double middle_radius, const Stretch& span, double taper) {
  require_positive("roller_radius", middle_radius);
  if (!(abs(taper) < 90)) throw DesignError("roller_taper must lie between -90° and 90°.");
  Roller roller{middle_radius - (span.first + span.second) / 2 * sincos(taper).sin / sincos(taper).cos, span};
  roller.taper = taper;
  return roller;
}

/// From the line of centres, where the arm or roller 0 is at zero displacement.
double start_of(const Motion& motion, const std::optional<double>& given, Form form, int rollers) {
  if (given) return *given;
  if (rollers <= 1) return -motion.stroke() / 2;
  return form == Form::rib ? -180.0 / rollers : 0;
}

void require_turret(const Motion& motion, int rollers) {
  if (rollers != 1 || motion.advance() == 0) return;
  throw DesignError(message("the motion advances by ", motion.advance(),
                            "° a turn, so one roller would leave the cam. ", "Give the turret's number of rollers."));
}

}  // namespace
}  // namespace detail

SpatialCam spatial_cam(const Motion& motion, const BarrelCam& cam) {
  using namespace detail;
  Roller roller = tapered(cam.roller_radius, radii(cam.inner_radius, cam.outer_radius), cam.roller_taper);
  Axes axes;
  axes.rotation = cam.rotation;
  if (cam.arm_length) {
    require_positive("arm_length", *cam.arm_length);
    require_turret(motion, cam.rollers);
    roller.arm_length = *cam.arm_length;
    axes.center_distance = cam.pivot_distance.value_or(*cam.arm_length);
    require_positive("pivot_distance", axes.center_distance);
    axes.shaft_angle = -90;
    axes.start_angle = 180 + start_of(motion, cam.start_angle, cam.form, cam.rollers);
    axes.phase = 90;
  } else {
    if (cam.pivot_distance || cam.start_angle || cam.rollers != 1) {
      throw DesignError("pivot_distance, start_angle and rollers are for a follower that swings. Give arm_length too.");
    }
    roller.arm_angle = axes.start_angle = 90;
    axes.output = Joint::prismatic;
  }
  return {motion, roller, axes, {cam.form, cam.rollers, 180, cam.roller_spacing}, cam.crowned};
}

SpatialCam spatial_cam(const Motion& motion, const GloboidalCam& cam) {
  using namespace detail;
  Roller roller = tapered(cam.roller_radius, radii(cam.inner_radius, cam.outer_radius), 0 - cam.roller_taper);
  roller.arm_angle = 90;
  require_turret(motion, cam.rollers);
  if (!(cam.center_distance > cam.outer_radius)) {
    throw DesignError(message("the rollers reach the cam's axis: outer_radius = ", cam.outer_radius,
                              ", but center_distance = ", cam.center_distance, ". Raise center_distance."));
  }
  Axes axes{cam.center_distance, -90, start_of(motion, cam.start_angle, cam.form, cam.rollers) - 90};
  axes.rotation = cam.rotation;
  return {motion, roller, axes, {cam.form, cam.rollers, -90, cam.roller_spacing}, cam.crowned};
}

SpatialCam spatial_cam(const Motion& motion, const SphericalCam& cam) {
  using namespace detail;
  for (const auto& [name, angle] : {std::pair{"base_angle", cam.base_angle},
                                    {"arm_angle", cam.arm_angle},
                                    {"shaft_angle", cam.shaft_angle},
                                    {"roller_angle", cam.roller_angle}}) {
    const double most = name == std::string_view("roller_angle") ? 90 : 180;
    if (angle > 0 && angle < most) continue;
    throw DesignError(message(name, " is ", angle, "°, but must be above 0° and below ", most, "°."));
  }
  // The spherical law of cosines gives the arm's angle from the plane of the two shafts.
  const double reach = cam.base_angle + cam.roller_angle;
  const SinCos<double> shaft = sincos(cam.shaft_angle);
  const SinCos<double> arm = sincos(cam.arm_angle);
  const double cosine = (sincos(reach).cos - shaft.cos * arm.cos) / (shaft.sin * arm.sin);
  if (!(abs(cosine) < 1) || reach >= 180) {
    throw DesignError(message("the roller cannot rest on the base cone: base_angle + roller_angle = ", reach,
                              "°, but the arm swings it only from ", abs(cam.shaft_angle - cam.arm_angle), "° to ",
                              180 - abs(180 - cam.shaft_angle - cam.arm_angle), "° from the cam's axis."));
  }
  const double rest = std::acos(cosine) * kDegreesPerRadian;
  if (motion.advance() != 0 || rest + motion.stroke() >= 180) {
    throw DesignError(message("the follower must swing back, and by less than ", 180 - rest, "°, after which it nears ",
                              "the cam's axis again. Reduce the lift or base_angle. For an indexer use IndexingCam."));
  }
  const Roller roller{0, radii(cam.inner_radius, cam.outer_radius), 0, cam.arm_angle, cam.roller_angle};
  Axes axes{0, cam.shaft_angle, 180 + rest};
  axes.rotation = cam.rotation;
  return {motion, roller, axes, {cam.form}};
}

SpatialCam spatial_cam(const Motion& motion, const LinearCam& cam) {
  using namespace detail;
  require_positive("width", cam.width);
  Roller roller = tapered(cam.roller_radius, {0, cam.width}, 0);
  Axes axes;
  axes.travel = cam.travel;
  if (cam.arm_length) {
    require_positive("arm_length", *cam.arm_length);
    roller.arm_length = *cam.arm_length;
    axes.shaft_angle = 90;
    axes.start_angle = start_of(motion, cam.start_angle, cam.form, 1) - 90;
    axes.phase = -90;
  } else {
    if (cam.start_angle) throw DesignError("start_angle is for a follower that swings. Give arm_length too.");
    roller.arm_angle = axes.start_angle = 90;
    axes.shaft_angle = -90;
    axes.output = Joint::prismatic;
  }
  return {motion, roller, axes, {cam.form}};
}

}  // namespace camcore
