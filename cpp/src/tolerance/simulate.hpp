// Chooses how as-built mechanisms are solved.
#pragma once

#include <memory>

#include "camcore/tolerance.hpp"

namespace camcore::detail {

std::unique_ptr<Simulator> make_simulator(const Study& study, Method method, const Execution& execution);

}  // namespace camcore::detail
