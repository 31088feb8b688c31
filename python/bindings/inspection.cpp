#include <optional>

#include "bindings.hpp"

namespace camcore::python {
namespace {

py::tuple run_compare(const DiskCam& nominal, const DiskCam& actual, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  const GapColumns columns{out.add(), out.add(), out.add<bool>()};
  released(threads, [&](const Execution& run) { compare_profiles(nominal, actual, values(angles), columns, run); });
  return out.arrays();
}

py::tuple run_inspect(const DiskCam& cam, const Input& xy, const std::optional<Input>& angles, double probe_radius,
                      double smoothing, bool hermite, int threads) {
  Outputs out(shape_of_points(xy));
  const InspectionColumns columns{out.add(), out.add(), out.add(), out.add<bool>()};
  const Measurement measurement{points(xy), angles ? values(*angles) : Span<const double>(), probe_radius, smoothing};
  const InspectionMethod method = hermite ? InspectionMethod::hermite : InspectionMethod::shift_angle;
  released(threads, [&](const Execution& run) { inspect_profile(cam, measurement, method, columns, run); });
  return out.arrays();
}

std::vector<std::pair<double, double>> run_arcs(const Input& angles) {
  return released(0, [&](const Execution& run) { return scanned_arcs(values(angles), run); });
}

py::object run_spikes(const Input& angles, const Input& heights, double least) {
  Outputs out(shape_of(angles));
  bool* spike = out.add<bool>();
  released(0, [&](const Execution& run) { find_spikes(values(angles), heights.data(), least, spike, run); });
  return out.arrays()[0];
}

py::tuple run_ride(const DiskCam& outline, const Deviation& error, const DiskCam& follower, const Input& angles,
                   int threads) {
  Outputs out(shape_of(angles));
  const RideColumns columns{out.add(), out.add(), out.add(), out.add()};
  released(threads, [&](const Execution& run) { ride(outline, error, follower, values(angles), columns, run); });
  return out.arrays();
}

}  // namespace

void bind_inspection(py::module_& module) {
  module.def("compare_profiles", run_compare).def("inspect_profile", run_inspect);
  module.def("scanned_arcs", run_arcs).def("find_spikes", run_spikes).def("ride", run_ride);
  module.attr("least_spike") = kLeastSpike;
}

}  // namespace camcore::python
