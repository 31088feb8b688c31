/// Curves through points, and where lines cross them.
#pragma once

#include <cstddef>
#include <memory>

#include "camcore/execution.hpp"
#include "camcore/export.hpp"
#include "camcore/span.hpp"

namespace camcore {

struct Point {
  double x;
  double y;
};

/// Lines, one direction per origin. A direction may have any length but zero.
struct Lines {
  Span<const Point> origins;
  Span<const Point> directions;
  bool rays = false;  ///< Ignore crossings behind the origin.
};

/// The crossing nearest to each line's origin. Each column has room for one value per line.
struct CrossingColumns {
  double* distance;   ///< From the origin, signed along the direction.
  double* parameter;  ///< On the curve. For a cam it is the cam angle.
  double* x;
  double* y;
  bool* converged;  ///< False where the line misses or only grazes the curve. The numbers are then NaN.
};

/// How a `HermiteCurve` estimates its derivatives at the points.
enum class Spacing {
  chord,  ///< From the quartic through five neighbours, by chord length. Right for any spacing.
  even,   ///< By central differences, one unit of parameter a point (Chang 2007, appendix B).
};

namespace detail {
struct HermiteModel;
}

/// A C2 curve of quintic segments through points.
class CAMCORE_API HermiteCurve {
 public:
  /// Needs five points, no two neighbours equal. A closed curve may repeat its first point at the end.
  explicit HermiteCurve(Span<const Point> points, bool closed = true, Spacing spacing = Spacing::chord,
                        const Execution& execution = {});

  bool closed() const;
  /// The parameter at each point, from 0. A closed curve has one more, where it is back at its start.
  Span<const double> knots() const;

  /// The point, or its first or second derivative. A closed curve is periodic; an open one throws
  /// outside its knots.
  void evaluate(Span<const double> parameters, int derivative, Point* out, const Execution& execution = {}) const;

  void intersect(const Lines& lines, const CrossingColumns& out, const Execution& execution = {}) const;

 private:
  std::shared_ptr<const detail::HermiteModel> model_;
};

}  // namespace camcore
