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
                      bool hermite, int threads) {
  Outputs out(shape_of_points(xy));
  const InspectionColumns columns{out.add(), out.add(), out.add(), out.add<bool>()};
  const Measurement measurement{points(xy), angles ? values(*angles) : Span<const double>(), probe_radius};
  const InspectionMethod method = hermite ? InspectionMethod::hermite : InspectionMethod::shift_angle;
  released(threads, [&](const Execution& run) { inspect_profile(cam, measurement, method, columns, run); });
  return out.arrays();
}

}  // namespace

void bind_inspection(py::module_& module) {
  module.def("compare_profiles", run_compare).def("inspect_profile", run_inspect);
}

}  // namespace camcore::python
