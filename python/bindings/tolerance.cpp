#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "bindings.hpp"

namespace camcore::python {
namespace {

using Zones = std::vector<std::tuple<std::string, double, double>>;
using Deviations = std::map<std::string, std::pair<double, std::optional<Motion>>>;

std::vector<Tolerance> to_tolerances(const Zones& zones) {
  std::vector<Tolerance> tolerances;
  for (const auto& [name, lower, upper] : zones) tolerances.push_back({name, lower, upper});
  return tolerances;
}

/// The mean, the worst case, the RSS, and then the terms.
py::tuple run_analyze(const Mechanism& mechanism, const Input& angles, const std::string& output, const Zones& zones,
                      int threads) {
  Outputs out(shape_of(angles));
  BudgetColumns columns{{}, out.add(), out.add(), out.add()};
  while (columns.terms.size() < zones.size()) columns.terms.push_back(out.add());
  released(threads, [&](const Execution& run) {
    analyze({mechanism, values(angles), output}, to_tolerances(zones), columns, run);
  });
  return out.arrays();
}

py::object run_simulate(const Mechanism& mechanism, const Input& angles, const std::string& output,
                        const Deviations& given, int threads) {
  std::map<std::string, Deviation> deviations;
  for (const auto& [name, deviation] : given) deviations[name] = {deviation.first, deviation.second};
  Outputs out(shape_of(angles));
  double* error = out.add();
  released(threads,
           [&](const Execution& run) { simulate({mechanism, values(angles), output}, deviations, error, run); });
  return out.arrays()[0];
}

py::tuple run_monte_carlo(const Mechanism& mechanism, const Input& angles, const std::string& output,
                          const Zones& zones, std::uint64_t samples, std::uint64_t seed, bool exact, int threads,
                          const py::object& progress) {
  Outputs out(shape_of(angles));
  const StatisticsColumns columns{out.add(), out.add(), out.add(), out.add()};
  const Sampling sampling{samples, seed, exact ? MonteCarloMethod::exact : MonteCarloMethod::shift_angle};
  const auto study = [&](const Execution& run) {
    return monte_carlo({mechanism, values(angles), output}, to_tolerances(zones), sampling, columns, run);
  };
  const std::uint64_t failures = released(threads, study, progress);
  return py::make_tuple(out.arrays(), failures);
}

}  // namespace

void bind_tolerance(py::module_& module) {
  module.def("analyze", run_analyze).def("simulate", run_simulate).def("monte_carlo", run_monte_carlo);
}

}  // namespace camcore::python
