#include "tolerance/names.hpp"

#include <algorithm>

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

std::vector<std::size_t> parameter_indices(const Mechanism& mechanism, const std::vector<Tolerance>& tolerances) {
  std::vector<std::size_t> indices;
  for (const auto& [name, lower, upper] : tolerances) {
    const std::size_t index = parameter_index(mechanism, name);
    for (const double limit : {lower, upper}) require_finite("the tolerance of " + name, limit);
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
