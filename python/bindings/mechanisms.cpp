#include <algorithm>
#include <numeric>

#include "bindings.hpp"

namespace camcore::python {
namespace {

/// Of those that have the flag, or of all.
py::tuple names_of(const std::vector<Quantity>& quantities, bool Quantity::* flag = nullptr) {
  py::list names;
  for (const Quantity& quantity : quantities) {
    if (flag == nullptr || quantity.*flag) names.append(quantity.name);
  }
  return {names};
}

py::object angular_names(const Mechanism& mechanism) {
  return names_of(mechanism.parameters(), &Quantity::angular) + names_of(mechanism.outputs(), &Quantity::angular);
}

py::object nominal(const Mechanism& mechanism, std::size_t output, int derivative, const Input& angles) {
  Outputs out(shape_of(angles));
  double* column = out.add();
  released(0, [&](const Execution& run) { mechanism.nominal(output, derivative, values(angles), column, run); });
  return out.arrays()[0];
}

/// A row for every parameter.
py::object sensitivities(const DiskCam& cam, int derivative, const Input& angles) {
  std::vector<std::size_t> all(cam.parameters().size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  Outputs out({static_cast<py::ssize_t>(all.size()), angles.size()});
  double* rows = out.add();
  released(0, [&](const Execution& run) { cam.sensitivities(0, derivative, all, values(angles), rows, run); });
  return out.arrays()[0];
}

/// The dimensions come in the order of the follower's fields.
template <class Kind, class... Dimensions>
void bind_follower(py::module_& module, const char* name) {
  py::class_<Kind>(module, name).def(py::init<Dimensions...>());
}

DiskCam make_cam(const Motion& motion, const Follower& follower, double base_radius, bool clockwise, bool second) {
  return {motion, follower, base_radius, clockwise ? Rotation::cw : Rotation::ccw, second ? Side::b : Side::a};
}

ConjugateCams make_pair(const Motion& motion, const Follower& follower, const Follower& follower_b, double base_radius,
                        double separation, bool clockwise) {
  return {motion, follower, follower_b, base_radius, separation, clockwise ? Rotation::cw : Rotation::ccw};
}

Gauge make_gauge(const ConjugateCams& pair, bool sliding_pivot) {
  return {pair, sliding_pivot ? Freedom::center_distance : Freedom::separation};
}

template <class Cam>
py::tuple profile(const Cam& cam, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  const ProfileColumns columns{out.add(), out.add(), out.add(), out.add(), out.add(), out.add(), out.add()};
  released(threads, [&](const Execution& run) { cam.profile(values(angles), columns, run); });
  return out.arrays();
}

template <class Cam>
py::tuple pitch_curve(const Cam& cam, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  double* x = out.add();
  double* y = out.add();
  released(threads, [&](const Execution& run) { cam.pitch_curve(values(angles), x, y, run); });
  return out.arrays();
}

template <class Cam>
py::tuple rates(const Cam& cam, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  const RateColumns columns{out.add(), out.add(), out.add()};
  released(threads, [&](const Execution& run) { cam.rates(values(angles), columns, run); });
  return out.arrays();
}

/// The extremes and the lists, each in the order of the struct's fields.
template <class Cam>
py::tuple check(const Cam& cam) {
  const CamCheck found = released(0, [&](const Execution& /*run*/) { return cam.check(); });
  py::list extremes;
  for (const auto& extreme : std::initializer_list<std::optional<Extreme>>{
           found.min_pressure_angle, found.max_pressure_angle, found.rise_pressure_angle, found.return_pressure_angle,
           found.min_shift_angle, found.max_shift_angle, found.min_radius, found.max_radius, found.min_convex_radius,
           found.min_concave_radius, found.min_face_contact, found.max_face_contact}) {
    extremes.append(pair_of(extreme));
  }
  return py::make_tuple(extremes, py::make_tuple(found.concave_arcs, found.undercuts, found.cusps));
}

/// x, y, the bulges and the deviation.
template <class Cam>
py::tuple arcs(const Cam& cam, double tolerance, double offset, bool pitch) {
  const ArcFit fit{tolerance, offset, pitch ? Curve::pitch : Curve::outline};
  const Arcs found = released(0, [&](const Execution& run) { return fit_arcs(cam, fit, run); });
  Outputs out({static_cast<py::ssize_t>(found.x.size())});
  for (const auto* column : {&found.x, &found.y, &found.bulge}) std::copy(column->begin(), column->end(), out.add());
  return out.arrays() + py::make_tuple(found.deviation);
}

template <class Cam>
py::class_<Cam, Mechanism> bind_planar(py::module_& module, const char* name) {
  return py::class_<Cam, Mechanism>(module, name)
      .def("profile", profile<Cam>)
      .def("pitch_curve", pitch_curve<Cam>)
      .def("rates", rates<Cam>)
      .def("arcs", arcs<Cam>)
      .def("check", check<Cam>);
}

Layout layout_of(bool external) { return external ? Layout::external : Layout::internal; }

SpeedReducer make_reducer(int ratio, double center_distance, double roller_circle_radius, double roller_radius,
                          bool external, int cam_count, bool clockwise) {
  return SpeedReducer({ratio, center_distance, roller_circle_radius, roller_radius, layout_of(external), cam_count,
                       clockwise ? Rotation::cw : Rotation::ccw});
}

}  // namespace

void bind_mechanisms(py::module_& module) {
  py::class_<Mechanism>(module, "Mechanism")
      .def("parameters", [](const Mechanism& mechanism) { return names_of(mechanism.parameters()); })
      .def("outputs", [](const Mechanism& mechanism) { return names_of(mechanism.outputs()); })
      .def("profiles", [](const Mechanism& mechanism) { return names_of(mechanism.parameters(), &Quantity::profile); })
      .def("angular", angular_names)
      .def("dimensions", &Mechanism::dimensions)
      .def("joints", &Mechanism::joints)
      .def("nominal", nominal);

  bind_follower<TranslatingRoller, double, double>(module, "TranslatingRoller");
  bind_follower<TranslatingFlat, double, double>(module, "TranslatingFlat");
  bind_follower<OscillatingRoller, double, double, double>(module, "OscillatingRoller");
  bind_follower<OscillatingFlat, double, double>(module, "OscillatingFlat");

  bind_planar<DiskCam>(module, "DiskCam")
      .def(py::init(&make_cam))
      .def("sensitivities", sensitivities)
      .def("undercut", &DiskCam::undercut)
      .def("intersect", intersect<DiskCam>)
      .def("capsule", [](const DiskCam& cam) { return py::capsule(&cam, "camcore::DiskCam"); });

  bind_planar<SpeedReducer>(module, "SpeedReducer")
      .def(py::init(&make_reducer))
      .def("extension_angle", &SpeedReducer::extension_angle)
      .def("service_factor", &SpeedReducer::service_factor);
  module.def("reducer_limits", [](int ratio, bool external) {
    return py::make_tuple(convex_limit(ratio, layout_of(external)), undercut_limit(ratio, layout_of(external)));
  });

  py::class_<ConjugateCams, Mechanism>(module, "ConjugateCams")
      .def(py::init(&make_pair))
      .def("base_radius_b", [](const ConjugateCams& pair) { return pair.base_radius(Side::b); });
  py::class_<Gauge, Mechanism>(module, "Gauge").def(py::init(&make_gauge));
}

}  // namespace camcore::python
