/// Tolerance studies of any `Mechanism`. An error is the as-built minus the nominal output.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "camcore/mechanism.hpp"

namespace camcore {

/// The zone of a parameter's deviation. Draws are normal, with the limits at three standard deviations.
struct Tolerance {
  std::string parameter;
  double lower;
  double upper;
};

/// What to study, and where.
struct Study {
  const Mechanism& mechanism;
  Span<const double> angles;
  std::string output = {};  ///< May be empty if the mechanism has only one.
};

/// Output columns, each with room for one value per angle.
struct BudgetColumns {
  std::vector<double*> terms;  ///< For each tolerance: the sensitivity times half the zone's width.
  double* mean;                ///< With every parameter in the middle of its zone.
  double* worst_case;          ///< |mean| plus the sum of |terms|.
  double* rss;                 ///< The root of the sum of the squared terms.
};

/// The first-order error budget.
void analyze(const Study& study, const std::vector<Tolerance>& tolerances, const BudgetColumns& out,
             const Execution& execution = {});

/// The exact error of one as-built mechanism. Throws `DesignError` if it cannot be assembled.
void simulate(const Study& study, const std::map<std::string, Deviation>& deviations, double* error,
              const Execution& execution = {});

enum class MonteCarloMethod { exact, shift_angle };

struct Sampling {
  std::uint64_t samples;
  std::uint64_t seed;
  MonteCarloMethod method = MonteCarloMethod::exact;
};

/// Output columns, each with room for one value per angle.
struct StatisticsColumns {
  double* mean;
  double* std;  ///< With n - 1 in the denominator; 0 for a single sample.
  double* minimum;
  double* maximum;
};

/// Statistics of the error over random assemblies, in memory that does not grow with their number.
/// Returns how many could not be assembled; the statistics are over the rest.
std::uint64_t monte_carlo(const Study& study, const std::vector<Tolerance>& tolerances, const Sampling& sampling,
                          const StatisticsColumns& out, const Execution& execution = {});

/// The deviation that `monte_carlo` gives, in one sample, to the parameter with this index in
/// `Mechanism::parameters()`. It depends on the arguments alone.
double tolerance_draw(std::uint64_t seed, std::uint64_t sample, std::uint64_t parameter, double lower, double upper);

}  // namespace camcore
