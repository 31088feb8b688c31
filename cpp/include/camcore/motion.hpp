/// The follower's displacement over one turn of the cam.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "camcore/execution.hpp"
#include "camcore/export.hpp"
#include "camcore/span.hpp"

namespace camcore {

/// `cosine * cos(360° * cycles * u) + sine * sin(360° * cycles * u)`.
struct Sinusoid {
  double cycles = 0;
  double cosine = 0;
  double sine = 0;
};

/// A polynomial plus sinusoids in `u`, which runs from 0 to 1 while the cam turns by `over` degrees.
/// A piece starts where the one before it ends, so only its change from `u = 0` counts.
struct Piece {
  double over = 0;
  std::vector<double> polynomial = {};  ///< Lowest power first.
  std::vector<Sinusoid> sinusoids = {};
};

/// A run of pieces.
using Segment = std::vector<Piece>;

CAMCORE_API std::vector<std::string> law_names();

/// `inflection` is the share of the span after which the follower slows down. The law is cut at its own, and each part
/// is stretched in time and lift so that the velocity stays continuous.
CAMCORE_API Segment rise(double lift, double over, std::string_view law = "cycloidal",
                         std::optional<double> inflection = {});
/// The rise of the same law, run backwards. `inflection` counts from the fall's start.
CAMCORE_API Segment fall(double lift, double over, std::string_view law = "cycloidal",
                         std::optional<double> inflection = {});
CAMCORE_API Segment dwell(double over);

/// A rise at constant velocity between two half-cycloids, which take `lead_in` and `lead_out` of the lift. Their spans
/// keep the velocity continuous (Zhang 2022, eq. 4).
CAMCORE_API Segment feed(double lift, double over, double lead_in, double lead_out);
/// The same, downwards.
CAMCORE_API Segment retract(double lift, double over, double lead_in, double lead_out);

/// A step in a derivative of the displacement, at a joint between pieces.
struct Jump {
  double angle = 0;
  int derivative = 0;  ///< 1 is velocity, 2 acceleration, 3 jerk.
  double size = 0;     ///< After minus before.
};

/// Output columns, each with room for one value per angle.
struct MotionColumns {
  double* displacement;
  double* velocity;
  double* acceleration;
  double* jerk;
};

namespace detail {
struct MotionModel;
}

/// A cycle of 360°. Displacement is measured from the lowest position of the turn that starts at 0°.
class CAMCORE_API Motion {
 public:
  /// Throws `DesignError` unless the segments span 360° and end `advance` above their start. An indexer's follower
  /// advances by that step in every turn.
  explicit Motion(const std::vector<Segment>& segments, double advance = 0);

  /// The highest displacement of that turn.
  double stroke() const;
  double advance() const;
  const std::vector<Jump>& jumps() const;

  /// At a joint the values are those of the piece that starts there.
  void evaluate(Span<const double> angles, const MotionColumns& out, const Execution& execution = {}) const;

  /// Internal.
  const detail::MotionModel& model() const { return *model_; }

 private:
  std::shared_ptr<const detail::MotionModel> model_;
};

}  // namespace camcore
