#include "bindings.hpp"

namespace camcore::python {
namespace {

py::list list_quantities(const std::vector<Quantity>& quantities) {
  py::list listed;
  for (const Quantity& quantity : quantities) listed.append(py::make_tuple(quantity.name, quantity.angular));
  return listed;
}

/// The dimensions come in the order of the follower's fields.
template <class Kind, class... Dimensions>
void bind_follower(py::module_& module, const char* name) {
  py::class_<Kind>(module, name).def(py::init<Dimensions...>());
}

DiskCam make_cam(const Motion& motion, const Follower& follower, double base_radius, bool clockwise) {
  return {motion, follower, base_radius, clockwise ? Rotation::cw : Rotation::ccw};
}

py::tuple profile(const DiskCam& cam, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  const ProfileColumns columns{out.add(), out.add(), out.add(), out.add(), out.add(), out.add(), out.add()};
  released(threads, [&](const Execution& run) { cam.profile(values(angles), columns, run); });
  return out.arrays();
}

py::tuple pitch_curve(const DiskCam& cam, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  double* x = out.add();
  double* y = out.add();
  released(threads, [&](const Execution& run) { cam.pitch_curve(values(angles), x, y, run); });
  return out.arrays();
}

py::tuple check(const DiskCam& cam) {
  const CamCheck found = released(0, [&](const Execution& /*run*/) { return cam.check(); });
  const auto pair = [](const Extreme& extreme) -> py::object { return py::make_tuple(extreme.value, extreme.angle); };
  py::dict extremes;
  extremes["min_pressure_angle"] = pair(found.min_pressure_angle);
  extremes["max_pressure_angle"] = pair(found.max_pressure_angle);
  extremes["min_shift_angle"] = pair(found.min_shift_angle);
  extremes["max_shift_angle"] = pair(found.max_shift_angle);
  extremes["min_radius"] = pair(found.min_radius);
  extremes["max_radius"] = pair(found.max_radius);
  extremes["min_convex_radius"] = pair(found.min_convex_radius);
  const py::object concave = found.min_concave_radius ? pair(*found.min_concave_radius) : py::none();
  return py::make_tuple(extremes, concave, found.undercuts, found.cusps);
}

}  // namespace

void bind_mechanisms(py::module_& module) {
  py::class_<Mechanism>(module, "Mechanism")
      .def("parameters", [](const Mechanism& mechanism) { return list_quantities(mechanism.parameters()); })
      .def("outputs", [](const Mechanism& mechanism) { return list_quantities(mechanism.outputs()); });

  bind_follower<TranslatingRoller, double, double>(module, "TranslatingRoller");
  bind_follower<TranslatingFlat, double, double>(module, "TranslatingFlat");
  bind_follower<OscillatingRoller, double, double, double>(module, "OscillatingRoller");
  bind_follower<OscillatingFlat, double, double>(module, "OscillatingFlat");

  py::class_<DiskCam, Mechanism>(module, "DiskCam")
      .def(py::init(&make_cam))
      .def("profile", profile)
      .def("pitch_curve", pitch_curve)
      .def("check", check)
      .def("undercut", &DiskCam::undercut)
      .def("intersect", intersect<DiskCam>)
      .def("capsule", [](const DiskCam& cam) { return py::capsule(&cam, "camcore::DiskCam"); });
}

}  // namespace camcore::python
