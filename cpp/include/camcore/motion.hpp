/// The follower's displacement over one turn of the cam.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "camcore/execution.hpp"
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

std::vector<std::string> law_names();

Segment rise(double lift, double over, std::string_view law = "cycloidal");
/// The rise of the same law, run backwards.
Segment fall(double lift, double over, std::string_view law = "cycloidal");
Segment dwell(double over);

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

/// A closed cycle of 360°. Displacement is measured from the lowest position.
class Motion {
 public:
  /// Throws `DesignError` unless the segments span 360° and return to their start.
  explicit Motion(const std::vector<Segment>& segments);

  /// The highest displacement.
  double stroke() const;
  const std::vector<Jump>& jumps() const;

  /// At a joint the values are those of the piece that starts there.
  void evaluate(Span<const double> angles, const MotionColumns& out, const Execution& execution = {}) const;

  /// Internal.
  const detail::MotionModel& model() const { return *model_; }

 private:
  std::shared_ptr<const detail::MotionModel> model_;
};

}  // namespace camcore
