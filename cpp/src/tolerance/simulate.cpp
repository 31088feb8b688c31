#include <algorithm>
#include <cmath>

#include "camcore/error.hpp"
#include "camcore/tolerance.hpp"
#include "support/message.hpp"
#include "support/require.hpp"
#include "tolerance/names.hpp"

namespace camcore {

void simulate(const Study& study, const std::map<std::string, Deviation>& deviations, double* error,
              const Execution& execution) {
  const std::size_t output = detail::output_index(study);
  std::vector<Deviation> all(study.mechanism.parameters().size());
  std::vector<std::string> listed;
  for (const auto& [name, deviation] : deviations) {
    all[detail::parameter_index(study.mechanism, name)] = deviation;
    detail::require_finite("the deviation of " + name, deviation.constant);
    listed.push_back(deviation.variation ? name : detail::message(name, " ", deviation.constant));
  }
  if (study.mechanism.simulator(output, study.angles, execution)->run(all, error, execution)) return;

  const double* end = error + study.angles.size();
  const double* unsolved = std::find_if(static_cast<const double*>(error), end, [](double e) { return std::isnan(e); });
  if (unsolved == end) return;
  throw DesignError(detail::message(
      "with the deviations (", detail::joined(listed), ") the mechanism cannot be assembled at cam angle ",
      study.angles[static_cast<std::size_t>(unsolved - error)],
      "°: a dimension is impossible, or the follower jams or loses contact. Check their size and unit."));
}

}  // namespace camcore
