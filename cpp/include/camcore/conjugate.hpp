/// Conjugate cams, and the dial gauges that check them (Chang 2007, section 2.7, chapter 6 and appendix C).
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "camcore/disk_cam.hpp"
#include "camcore/export.hpp"

namespace camcore {

namespace detail {
struct PairModel;
}

/// Two cams on one shaft that hold a follower between them.
///
/// The parameters are "profile_a" and "profile_b"; the follower's fields, of which "pivot_distance" and "offset" are
/// shared and the rest end in "_a" and "_b"; the separation, under its own name; and each cam's phase and
/// eccentricities. The outputs are "follower", its position against cam A, and "clearance", how far it can move from
/// there until it meets cam B. A negative clearance is interference.
class CAMCORE_API ConjugateCams : public Mechanism {
 public:
  /// `separation` is the "subtending_angle" between two arms or swinging faces, the "roller_distance" along a slide, or
  /// the "breadth" across two parallel faces. `follower_b` is of the same kind, on the same pivot or at the same face
  /// angle. `base_radius` is cam A's.
  ConjugateCams(const Motion& motion, const Follower& follower, const Follower& follower_b, double base_radius,
                double separation, Rotation rotation = Rotation::cw);

  /// Both are in the shaft's frame.
  const DiskCam& cam(Side side) const;
  double base_radius(Side side) const;

  const std::vector<Quantity>& parameters() const override;
  const std::vector<Quantity>& outputs() const override;
  std::vector<double> dimensions() const override;
  std::vector<double> joints() const override;
  void nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
               const Execution& execution = {}) const override;
  void sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters, Span<const double> angles,
                     double* rows, const Execution& execution = {}) const override;
  std::unique_ptr<Simulator> simulator(std::size_t output, Span<const double> angles,
                                       const Execution& execution = {}) const override;

 private:
  friend class Gauge;
  std::shared_ptr<const detail::PairModel> model_;
};

/// The dimension that a gauge leaves free.
enum class Freedom { separation, center_distance };

/// The pair in a fixture, where a spring moves one dimension until there is no clearance. That dimension is no longer a
/// parameter, and its change is the output "reading", in the place of "clearance".
class CAMCORE_API Gauge final : public ConjugateCams {
 public:
  /// Throws `DesignError` if that dimension cannot take up the clearance at every cam angle.
  Gauge(const ConjugateCams& pair, Freedom freedom);
};

}  // namespace camcore
