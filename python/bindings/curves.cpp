#include "bindings.hpp"

namespace camcore::python {
namespace {

HermiteCurve make_curve(const Input& xy, bool closed, bool even, int threads) {
  return released(threads, [&](const Execution& run) {
    return HermiteCurve(points(xy), closed, even ? Spacing::even : Spacing::chord, run);
  });
}

/// A view that keeps the curve alive.
py::array_t<double> view_knots(const py::object& curve) {
  const Span<const double> knots = curve.cast<const HermiteCurve&>().knots();
  py::array_t<double> view(static_cast<py::ssize_t>(knots.size()), knots.data(), curve);
  view.attr("flags").attr("writeable") = false;
  return view;
}

py::object evaluate_curve(const HermiteCurve& curve, const Input& parameters, int derivative, int threads) {
  Shape shape = shape_of(parameters);
  shape.push_back(2);
  Outputs out(shape);
  auto* xy = reinterpret_cast<Point*>(out.add());
  released(threads, [&](const Execution& run) { curve.evaluate(values(parameters), derivative, xy, run); });
  return out.arrays()[0];
}

}  // namespace

void bind_curves(py::module_& module) {
  py::class_<HermiteCurve>(module, "HermiteCurve")
      .def(py::init(&make_curve))
      .def("knots", view_knots)
      .def("evaluate", evaluate_curve)
      .def("intersect", intersect<HermiteCurve>)
      .def("capsule", [](const HermiteCurve& curve) { return py::capsule(&curve, "camcore::HermiteCurve"); });
}

}  // namespace camcore::python
