// Inspects points that are in order along one arc, or all round the cam.
#pragma once

#include <cstddef>
#include <vector>

#include "camcore/inspection.hpp"
#include "curves/fit.hpp"
#include "planar/model.hpp"

namespace camcore::detail {

struct Probing {
  const CamModel& cam;
  double probe_radius;
  double smoothing;
  bool angles_given;  ///< If so, a point far from the normal at its angle is a mistake.
};

/// Shift-angle inspection of one block. Returns the farthest that a point lies beside its normal.
double probe_block(const Probing& probing, const double* angles, const Point* points, std::size_t count,
                   const ProbeColumns& out, const ErrorLines* lines);

/// Hermite inspection. `out.angle` holds the cam angles, which rise along the run. Returns whether the normal errors
/// are so smooth that there can be no spike.
bool inspect_arc(const Probing& probing, const PointRun& run, const InspectionColumns& out, const Execution& execution);

/// The indices of the ball centres that leave a path without folds. Dust and burrs make a few, where the ball turns on
/// one spot. Throws `MeasurementError` if over a tenth would have to go.
std::vector<std::size_t> rollable(const Probing& probing, const PointRun& centres, const Execution& execution);

}  // namespace camcore::detail
