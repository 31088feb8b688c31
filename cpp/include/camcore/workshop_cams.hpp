/// The usual spatial cams, by the dimensions on their drawings. Each becomes a `SpatialCam`.
#pragma once

#include <optional>

#include "camcore/export.hpp"
#include "camcore/spatial_cam.hpp"

namespace camcore {

/// A roller that reaches from `outer_radius` in to `inner_radius` of a drum, and that a rise moves along +z. At cam
/// angle 0 it lies along +x.
struct BarrelCam {
  double roller_radius;  ///< At the middle of its length.
  double inner_radius;
  double outer_radius;
  double roller_taper = 0;  ///< The half-angle of a cone that narrows towards its tip.
  /// For a follower that swings, about an axis parallel to the roller's and `pivot_distance` from the cam's.
  std::optional<double> arm_length = std::nullopt;
  std::optional<double> pivot_distance = std::nullopt;  ///< By default the arm's length.
  /// The arm's, from the line of centres. By default the swing or the first step is centred on that line.
  std::optional<double> start_angle = std::nullopt;
  Form form = Form::groove;
  int rollers = 1;
  double roller_spacing = 0;
  Rotation rotation = Rotation::cw;
  bool crowned = true;
};

/// Rollers that stand out from `inner_radius` to `outer_radius` of a turret, whose axis crosses the cam's at a right
/// angle at (`center_distance`, 0, 0). A rise moves the one that faces the cam along +z.
struct GloboidalCam {
  double center_distance;
  double roller_radius;
  double inner_radius;
  double outer_radius;
  int rollers = 1;
  double roller_taper = 0;
  /// Roller 0's, from the line of centres. By default a swing is centred on that line, and a turret starts with a
  /// roller on it, or with one on each side of a rib.
  std::optional<double> start_angle = std::nullopt;
  Form form = Form::groove;
  double roller_spacing = 0;
  Rotation rotation = Rotation::cw;
  bool crowned = true;
};

/// Cam, arm and conical roller turn about axes through the origin. The angles are those of a disk cam's lengths.
struct SphericalCam {
  double base_angle;    ///< The half-angle of the cam's base cone about +z.
  double arm_angle;     ///< From the follower's axis to the roller's.
  double roller_angle;  ///< The roller's half-angle.
  double inner_radius;  ///< From the origin, along the roller's axis.
  double outer_radius;
  double shaft_angle = 90;
  Form form = Form::flank_a;
  Rotation rotation = Rotation::cw;
};

/// A plate from x = 0 to `width`, that slides by `travel` along -z in a cycle. A rise moves the roller along +y.
struct LinearCam {
  double travel;
  double roller_radius;
  double width;
  std::optional<double> arm_length = std::nullopt;   ///< For a follower that swings about x, and trails its pivot.
  std::optional<double> start_angle = std::nullopt;  ///< The arm's, from -z. By default the swing is centred on it.
  Form form = Form::flank_a;
};

CAMCORE_API SpatialCam spatial_cam(const Motion& motion, const BarrelCam& cam);
CAMCORE_API SpatialCam spatial_cam(const Motion& motion, const GloboidalCam& cam);
CAMCORE_API SpatialCam spatial_cam(const Motion& motion, const SphericalCam& cam);
CAMCORE_API SpatialCam spatial_cam(const Motion& motion, const LinearCam& cam);

}  // namespace camcore
