/// The interface that the tolerance studies are written against.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "camcore/execution.hpp"
#include "camcore/motion.hpp"
#include "camcore/span.hpp"

namespace camcore {

/// A parameter or an output.
struct Quantity {
  std::string name;
  bool angular = false;  ///< In degrees, rather than the unit of length.
};

/// One parameter's as-built minus nominal value: `constant`, plus the displacement of `variation` at
/// each cam angle. Only a cam's profile can vary.
struct Deviation {
  double constant = 0;
  std::optional<Motion> variation = std::nullopt;
};

/// Solves as-built mechanisms at a fixed list of cam angles. Safe to call from several threads.
class Simulator {
 public:
  virtual ~Simulator() = default;

  /// Writes the output's as-built minus nominal value at each angle, for one deviation per parameter.
  /// Where the mechanism cannot be assembled, writes NaN and returns false.
  virtual bool run(Span<const Deviation> deviations, double* error, const Execution& execution) const = 0;
};

class Mechanism {
 public:
  virtual ~Mechanism() = default;

  virtual const std::vector<Quantity>& parameters() const = 0;
  virtual const std::vector<Quantity>& outputs() const = 0;

  /// Writes the derivative of an output by each parameter: one row of `angles.size()` values a parameter.
  virtual void sensitivities(std::size_t output, Span<const double> angles, double* rows,
                             const Execution& execution) const = 0;

  /// The angles must outlive the simulator.
  virtual std::unique_ptr<Simulator> simulator(std::size_t output, Span<const double> angles,
                                               const Execution& execution) const = 0;
};

}  // namespace camcore
