// Finds the crossing nearest to a line's origin, wherever on a curve it is.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "camcore/execution.hpp"
#include "curves/data.hpp"
#include "math/vec.hpp"

namespace camcore::detail {

/// The control points of a quintic Bézier segment.
using Bezier = std::array<Vec<double>, 6>;

/// From the end points, and the first and second derivatives there.
Bezier bezier(const Vec<double> (&point)[2], const Vec<double> (&slope)[2], const Vec<double> (&bend)[2]);

/// A tree of bounding boxes leads to the segments that a line may cross. Subdividing their control polygons
/// isolates each root in a bracket, and the curve's own Newton kernel refines all brackets together.
class CrossingFinder {
 public:
  using Segments = std::function<Bezier(std::size_t)>;

  /// Brackets and first guesses, as fractions of their segments. The curve may overwrite the brackets. It
  /// replaces each guess by its own parameter at the root, and writes the distance, or NaN.
  struct Candidates {
    std::vector<std::size_t> segment;
    std::vector<double> low, high, sign, parameter, distance;
  };
  using Refine = std::function<void(Candidates&, const LineColumns&)>;

  /// `slack` is how far the curve may lie from these segments.
  CrossingFinder(std::size_t count, Segments segments, double slack, const Execution& execution);

  /// Solves each line whose `distance` is NaN. It stays NaN if there is no sure crossing.
  void solve(const LineColumns& lines, std::size_t count, bool rays, const Refine& refine, double* parameter,
             double* distance) const;

  /// The segment that starts nearest to a point.
  std::size_t nearest_start(const Vec<double>& point) const;

 private:
  struct Box {
    Vec<double> centre;
    Vec<double> half;
  };
  class Search;

  /// Visits the nearer child first, and each only if its gap is still under `bound`, which visits may lower.
  template <class Gap, class Visit>
  void visit_children(std::size_t level, std::size_t index, const Gap& gap, const double& bound,
                      const Visit& visit) const;

  Segments segments_;
  std::vector<std::vector<Box>> levels_;  ///< Level 0 has a box per segment; each next one joins pairs.
  double slack_;
};

}  // namespace camcore::detail
