#include <algorithm>
#include <cmath>

#include "camcore/tolerance.hpp"
#include "support/require.hpp"
#include "tolerance/names.hpp"

namespace camcore {

void analyze(const Study& study, const std::vector<Tolerance>& tolerances, const BudgetColumns& out,
             const Execution& execution) {
  const std::size_t output = detail::output_index(study);
  const std::vector<std::size_t> parameters = detail::parameter_indices(study.mechanism, tolerances);
  detail::for_angles(study.angles, execution, [&](std::size_t first, std::size_t count) {
    std::vector<double> rows(study.mechanism.parameters().size() * count);
    study.mechanism.sensitivities(output, {&study.angles[first], count}, rows.data(), {1});

    double* mean = out.mean + first;
    double* worst_case = out.worst_case + first;
    double* rss = out.rss + first;
    for (double* sum : {mean, worst_case, rss}) std::fill_n(sum, count, 0.0);
    for (std::size_t k = 0; k < tolerances.size(); ++k) {
      const double* sensitivity = &rows[parameters[k] * count];
      const double middle = (tolerances[k].lower + tolerances[k].upper) / 2;
      const double half_width = (tolerances[k].upper - tolerances[k].lower) / 2;
      double* term = out.terms[k] + first;
      for (std::size_t i = 0; i < count; ++i) term[i] = sensitivity[i] * half_width;
      for (std::size_t i = 0; i < count; ++i) mean[i] += sensitivity[i] * middle;
      for (std::size_t i = 0; i < count; ++i) worst_case[i] += std::fabs(term[i]);
      for (std::size_t i = 0; i < count; ++i) rss[i] += term[i] * term[i];
    }
    for (std::size_t i = 0; i < count; ++i) worst_case[i] += std::fabs(mean[i]);
    for (std::size_t i = 0; i < count; ++i) rss[i] = std::sqrt(rss[i]);
  });
}

}  // namespace camcore
