#include "tolerance/names.hpp"

#include <algorithm>
#include <cmath>

#include "camcore/error.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore::detail {
namespace {

std::size_t index_of(const char* kind, const std::vector<Quantity>& quantities, const std::string& name) {
  std::vector<std::string> names;
  for (const Quantity& quantity : quantities) {
    if (quantity.name == name) return names.size();
    names.push_back(quantity.name);
  }
  throw DesignError(unknown_name(kind, name, names));
}

}  // namespace

std::size_t output_index(const Study& study) {
  const std::vector<Quantity>& outputs = study.mechanism.outputs();
  return study.output.empty() && outputs.size() == 1 ? 0 : index_of("output", outputs, study.output);
}

std::size_t parameter_index(const Mechanism& mechanism, const std::string& name) {
  return index_of("parameter", mechanism.parameters(), name);
}

void require_valid(const std::vector<Quantity>& parameters, const Deviation* deviations) {
  constexpr double highest_order = 10000;
  for (const Quantity& parameter : parameters) {
    const Deviation& deviation = *deviations++;
    const auto refuse = [&](const char* reason) { throw DesignError("the deviation of " + parameter.name + reason); };
    if (!(std::fabs(deviation.constant) <= kLargest))
      require_finite("the deviation of " + parameter.name, deviation.constant);
    if (deviation.varies() && !parameter.profile)
      refuse(" varies with the cam angle, but only that of the profile can. Give a number.");
    if (deviation.variation && !deviation.harmonics.empty())
      refuse(" has a variation and harmonics. Give one of them.");
    for (const auto& [order, cosine, sine] : deviation.harmonics) {
      if (order >= 1 && order <= highest_order && order == static_cast<int>(order) &&
          std::fabs(cosine) + std::fabs(sine) <= kLargest)
        continue;
      refuse(" must have finite harmonics, with whole orders from 1 to 10,000.");
    }
  }
}

std::vector<std::size_t> parameter_indices(const Mechanism& mechanism, const std::vector<Tolerance>& tolerances) {
  std::vector<std::size_t> indices;
  for (const auto& [name, lower, upper, mean, spread] : tolerances) {
    const std::size_t index = parameter_index(mechanism, name);
    for (const double limit : {lower, upper, mean.value_or(0), spread.value_or(0)}) {
      if (!(std::fabs(limit) <= kLargest)) require_finite("the tolerance of " + name, limit);
    }
    if (lower > upper) {
      throw DesignError(message("the tolerance of ", name, " runs from ", lower, " to ", upper,
                                ", but the lower limit must come first."));
    }
    if (std::count(indices.begin(), indices.end(), index) > 0) {
      throw DesignError(message(name, " has two tolerances. Give it one."));
    }
    indices.push_back(index);
  }
  return indices;
}

}  // namespace camcore::detail
