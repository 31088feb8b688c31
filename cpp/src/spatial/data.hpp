// A spatial cam as the kernels see it.
#pragma once

#include <cstddef>

#include "motion/data.hpp"

namespace camcore::detail {

/// A turn about x, and a shift along it.
struct Link {
  double sin;
  double cos;
  double shift;
};

/// The velocities of a body, per degree of cam rotation or per unit of the follower's travel.
struct Field {
  double spin[3];
  double velocity[3];
};

/// What draws a surface. All but the first are straight lines.
enum class Tool { roller, roller_axis, face, screw_axis, wedge };

/// One surface of a cam. The tool's frame is a roller's, whose axis is z, or a face's, whose normal is y.
struct SheetData {
  MotionData motion;
  double advance;

  Link shaft;  ///< From the follower's axis to the machine.
  Link arm;    ///< From the tool to the follower.
  double start_angle;
  double start_offset;
  double swing;  ///< 1 for a revolute follower, and 0 for a prismatic one.
  double phase;
  double cam_spin;  ///< Degrees a degree: 1, -1 or 0.
  double cam_speed;
  Field cam_at_shaft;     ///< In the frame of the follower's axis.
  Field follower_at_arm;  ///< In the tool's frame.

  double lead;    ///< How far this sheet's roller is ahead of the follower.
  double pitch;   ///< If positive, whole numbers of it bring the roller's travel into [window, window + pitch).
  double window;  ///< From `start_angle`.

  Tool tool;
  double hand;       ///< 1 or -1: the side of a roller that touches, or the direction of a line.
  bool on_follower;  ///< The surface is drawn on the follower, not on the cam.
  bool slides;       ///< The roller keeps its 0 on the common normal with the screw axis,
  double drift;      ///< or, if those are parallel, slides by this much per unit of travel.
  double face_offset;
  double cone_sin;
  double cone_cos;
  double size;  ///< A typical length.
};

/// A circle of a roller, or for the other tools just a place along their line.
struct Row {
  double along;
  double radius;
  double lean_sin;  ///< Of the angle between the roller's meridian and its axis.
  double lean_cos;
  double focus;  ///< Where along the axis the circle's normals meet.
  double hoop_curvature;
  double meridian_curvature;
};

/// The most angles of one call of the surface kernel. What it keeps of each stays in the cache while it does the rows.
constexpr std::size_t kSurfaceBlock = 256;

struct Rows {
  const Row* rows;
  std::size_t count;
  std::size_t stride;  ///< Between the rows of the output.
  Row middle;
};

/// An as-built mechanism, as one flank sees it.
template <class Size>
struct Assembly {
  Size center_distance;
  Size shaft_angle;
  Size phase;  ///< This and the rest are deviations.
  Size axial_position;
  Size arm_length;
  Size lead;
  Size growth;  ///< Of the roller, along its normal, plus the flank's normal error.
};

}  // namespace camcore::detail
