// Looks up a mechanism's parameters and outputs by name, and checks what is given for them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "camcore/tolerance.hpp"

namespace camcore::detail {

std::size_t output_index(const Study& study);
std::size_t parameter_index(const Mechanism& mechanism, const std::string& name);

/// Checks one deviation per parameter.
void require_valid(const std::vector<Quantity>& parameters, const Deviation* deviations);

/// The parameter of each tolerance. Also checks the zones.
std::vector<std::size_t> parameter_indices(const Mechanism& mechanism, const std::vector<Tolerance>& tolerances);

}  // namespace camcore::detail
