/// A planar cam as tangent-continuous arcs and lines, which is what CAD and CNC programs want.
#pragma once

#include <vector>

#include "camcore/disk_cam.hpp"
#include "camcore/export.hpp"
#include "camcore/speed_reducer.hpp"

namespace camcore {

enum class Curve { outline, pitch };

struct ArcFit {
  double tolerance = 0.001;  ///< The farthest that the arcs may be from the exact curve.
  double offset = 0;         ///< Of the outline, along its normal: the radius of a cutter, for the path of its centre.
  Curve curve = Curve::outline;
};

/// A closed path, counter-clockwise. Each arc ends where the next starts.
struct Arcs {
  std::vector<double> x;  ///< Where each arc starts.
  std::vector<double> y;
  std::vector<double> bulge;  ///< The tangent of a quarter of its sweep, as in DXF. It is 0 for a line.
  double deviation = 0;       ///< The largest distance from the exact curve, measured after fitting.
};

/// A dwell is one true arc about the axis. The path has a corner only where the exact curve has one, and it crosses
/// itself where that is undercut. Throws `DesignError` if the offset exceeds a radius of curvature.
CAMCORE_API Arcs fit_arcs(const DiskCam& cam, const ArcFit& fit = {}, const Execution& execution = {});
CAMCORE_API Arcs fit_arcs(const SpeedReducer& cam, const ArcFit& fit = {}, const Execution& execution = {});

}  // namespace camcore
