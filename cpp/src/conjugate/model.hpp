// What a `ConjugateCams` holds.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "camcore/conjugate.hpp"

namespace camcore::detail {

/// How a parameter of the pair acts: a unit of it is `gain[side]` units of that cam's parameter `own`.
struct Action {
  std::size_t own;
  std::array<double, 2> gain;
  double opening;  ///< The clearance that a unit of it adds directly, as the separation does.
  double size;     ///< Nominal.
};

/// Both cams' as-built errors, each positive away from its cam, and the clearance that the parameters add directly.
struct Seating {
  std::array<std::vector<double>, 2> errors;
  double opening = 0;

  double clearance(std::size_t i) const { return opening - errors[0][i] - errors[1][i]; }
};

struct PairModel {
  /// The outputs.
  static constexpr std::size_t kFollower = 0;
  static constexpr std::size_t kClearance = 1;

  /// Writes the derivatives by the cam angle, from 0 up to `order`, of both outputs of the plain pair per unit of an
  /// action. Each has a row for every order.
  void respond(const Action& action, int order, Span<const double> angles, std::array<std::vector<double>, 2>& rows,
               const Execution& execution) const;

  std::vector<DiskCam> cams;
  std::vector<Quantity> parameters;
  std::vector<Action> actions;
  std::vector<Quantity> outputs;
  std::optional<Action> free;  ///< In a gauge.
};

/// Seats the follower on both cams at a list of angles. The model and the angles must outlive it.
class PairSolver {
 public:
  PairSolver(const PairModel& pair, Span<const double> angles, const Execution& execution);

  /// With a gauge's free dimension held at `reading`.
  void seat(const Deviation* deviations, double reading, Seating& seating, const Execution& execution) const;

 private:
  const PairModel& pair_;
  std::size_t count_;
  std::array<std::unique_ptr<Simulator>, 2> cams_;
};

/// The exact solver of a gauge whose free dimension moves the contacts.
std::unique_ptr<Simulator> sliding_pivot(std::shared_ptr<const PairModel> pair, std::size_t output,
                                         Span<const double> angles, const Execution& execution);

}  // namespace camcore::detail
