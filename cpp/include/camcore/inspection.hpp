/// How far another outline lies from a cam's nominal one. Extra material is a positive error.
#pragma once

#include <utility>
#include <vector>

#include "camcore/curves.hpp"
#include "camcore/disk_cam.hpp"
#include "camcore/export.hpp"

namespace camcore {

/// Output columns, each with room for one value per angle.
struct GapColumns {
  double* radial_error;  ///< Along the ray from the axis through the nominal point.
  double* normal_error;  ///< Along the nominal normal.
  bool* converged;       ///< False where either line misses the other outline. That error is then NaN.
};

/// The exact gaps from `nominal`, at its cam angles, to the outline of `actual`.
CAMCORE_API void compare_profiles(const DiskCam& nominal, const DiskCam& actual, Span<const double> angles,
                                  const GapColumns& out, const Execution& execution = {});

enum class InspectionMethod {
  hermite,      ///< Cross each ray with a Hermite curve through the points.
  shift_angle,  ///< Divide each normal error by the cosine of the shift angle.
};

struct Measurement {
  Span<const Point> points;
  /// The cam angle at which each point was probed along the nominal normal. If empty, each point is
  /// projected onto the nominal outline.
  Span<const double> angles = {};
  double probe_radius = 0;  ///< If positive, the points are centres of a ball of this radius.
  /// If positive, the cut-off wavelength of a Gaussian filter, as a length along the outline. Spikes are not filtered.
  double smoothing = 0;
};

/// Output columns, each with room for one value per point, in the order of the points.
struct InspectionColumns {
  double* angle;
  double* radial_error;
  double* normal_error;
  /// True where the radial error is the shift-angle estimate. With `hermite`, that is where the ray
  /// passes outside the scanned arcs.
  bool* estimated;
};

CAMCORE_API void inspect_profile(const DiskCam& cam, const Measurement& measurement, InspectionMethod method,
                                 const InspectionColumns& out, const Execution& execution = {});

/// The ranges of cam angle that these angles cover without a gap. One that runs through 0° ends past 360°. Without
/// any gap there is one range, from 0° to 360°.
CAMCORE_API std::vector<std::pair<double, double>> scanned_arcs(Span<const double> angles,
                                                                const Execution& execution = {});

/// Flags the values, in runs of up to three or about a degree, that stand clear of their neighbours by more than
/// `least`, and by more than the noise and the local shape explain. The angles may be in any order.
CAMCORE_API void find_spikes(Span<const double> angles, const double* values, double least, bool* spike,
                             const Execution& execution = {});
/// The `least` that `inspect_profile` applies to normal errors, as a share of the base radius.
constexpr double kLeastSpike = 2e-5;

/// Output columns, each with room for one value per angle. Derivatives are per degree.
struct RideColumns {
  double* position;
  double* velocity;
  double* acceleration;
  double* touched;  ///< The cam angle, on `outline`, of the point that the follower rests on.
};

/// The exact motion of a follower on the outline of a cam that has a radial error. `follower` is the cam's own, or
/// that of any other cam: only its shape and mounting count. Throws `MeasurementError` if it cannot rest there.
CAMCORE_API void ride(const DiskCam& outline, const Deviation& radial_error, const DiskCam& follower,
                      Span<const double> angles, const RideColumns& out, const Execution& execution = {});

/// The shift-angle conversions, right to first order (Chang 2007, eqs. 5.1 and 5.2).
CAMCORE_API double normal_from_radial(double radial_error, double shift_angle);
CAMCORE_API double radial_from_normal(double normal_error, double shift_angle);

}  // namespace camcore
