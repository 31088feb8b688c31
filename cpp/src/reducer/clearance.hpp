// Whether a speed reducer turns freely: the least gap at any of its rollers, with the wheel where that is greatest.
//
// A roller near the line of centres carries no load, so it sets neither the wheel's angle nor the working backlash.
// But no turn of the wheel relieves it, so it is often the first to bind.
#pragma once

#include <cstddef>
#include <memory>

#include "reducer/model.hpp"

namespace camcore::detail {

/// Of the roller nearest to the line of centres, against the working roller that opposes it.
void clearance_sensitivities(const ReducerModel& model, int derivative, Span<const std::size_t> parameters,
                             Span<const double> angles, double* rows, const Execution& execution);

std::unique_ptr<Simulator> clearance_simulator(std::shared_ptr<const ReducerModel> model, Span<const double> angles,
                                               const Execution& execution);

}  // namespace camcore::detail
