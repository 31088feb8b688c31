#include <algorithm>
#include <cmath>
#include <limits>

#include "camcore/error.hpp"
#include "camcore/tolerance.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"
#include "support/require.hpp"
#include "tolerance/names.hpp"

namespace camcore {
namespace {

/// Sensitivities of the position, velocity or acceleration (Chang 2007, eqs. 3.84 and 3.85).
std::vector<double> rates(const Mechanism& mechanism, std::size_t output, Span<const std::size_t> parameters,
                          Span<const double> angles, const Rate& rate) {
  std::vector<double> rows(parameters.size() * angles.size());
  mechanism.sensitivities(output, rate.derivative, parameters, angles, rows.data(), {1});
  if (rate.derivative == 0) return rows;
  for (double& value : rows) value *= rate.derivative == 1 ? rate.speed : rate.speed * rate.speed;
  if (rate.derivative == 2 && rate.acceleration != 0) {
    const std::vector<double> slopes = rates(mechanism, output, parameters, angles, {1, rate.acceleration});
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] += slopes[i];
  }
  return rows;
}

}  // namespace

void analyze(const Study& study, const std::vector<Tolerance>& tolerances, const BudgetColumns& out, const Rate& rate,
             const Execution& execution) {
  detail::require_buffers(out, study.angles.size());
  const std::size_t output = detail::output_index(study);
  const std::vector<std::size_t> parameters = detail::parameter_indices(study.mechanism, tolerances);
  if (out.terms.size() != tolerances.size()) {
    throw CamError(detail::message("out.terms has ", out.terms.size(), " columns, but needs one for each of the ",
                                   tolerances.size(), " tolerances."));
  }
  detail::require_derivative(rate.derivative);
  detail::require_finite("the cam's speed", rate.speed);
  detail::require_finite("the cam's acceleration", rate.acceleration);
  detail::for_angles(study.angles, execution, [&](std::size_t first, std::size_t count) {
    const std::vector<double> rows = rates(study.mechanism, output, parameters, {&study.angles[first], count}, rate);
    double* mean = out.mean + first;
    double* worst_case = out.worst_case + first;
    double* rss = out.rss + first;
    std::vector<double> centred(count);
    for (double* sum : {mean, worst_case, rss}) std::fill_n(sum, count, 0.0);
    for (std::size_t k = 0; k < tolerances.size(); ++k) {
      const double* sensitivity = &rows[k * count];
      const double middle = (tolerances[k].lower + tolerances[k].upper) / 2;
      const double half_width = (tolerances[k].upper - tolerances[k].lower) / 2;
      const double average = tolerances[k].mean.value_or(middle);
      const double spread = 3 * tolerances[k].std.value_or(half_width / 3);
      double* term = out.terms[k] + first;
      for (std::size_t i = 0; i < count; ++i) term[i] = sensitivity[i] * half_width;
      for (std::size_t i = 0; i < count; ++i) mean[i] += sensitivity[i] * average;
      for (std::size_t i = 0; i < count; ++i) centred[i] += sensitivity[i] * middle;
      for (std::size_t i = 0; i < count; ++i) worst_case[i] += std::fabs(term[i]);
      for (std::size_t i = 0; i < count; ++i) rss[i] += (sensitivity[i] * spread) * (sensitivity[i] * spread);
    }
    for (std::size_t i = 0; i < count; ++i) worst_case[i] += std::fabs(centred[i]);
    for (std::size_t i = 0; i < count; ++i) rss[i] = std::sqrt(rss[i]);
    if (detail::kernels().within(worst_case, count, std::numeric_limits<double>::max())) return;
    const double* lost = std::find_if(worst_case, worst_case + count, [](double sum) { return !std::isfinite(sum); });
    throw DesignError(detail::message("at cam angle ", study.angles[static_cast<std::size_t>(lost - out.worst_case)],
                                      "° nothing holds the output, so its error has no bound."));
  });
}

}  // namespace camcore
