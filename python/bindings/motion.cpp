#include <string>

#include "bindings.hpp"

namespace camcore::python {
namespace {

Piece make_piece(double over, std::vector<double> polynomial, const std::vector<std::array<double, 3>>& sinusoids) {
  Piece piece{over, std::move(polynomial)};
  for (const auto& [cycles, cosine, sine] : sinusoids) piece.sinusoids.push_back({cycles, cosine, sine});
  return piece;
}

py::list list_jumps(const Motion& motion) {
  py::list jumps;
  for (const Jump& jump : motion.jumps()) jumps.append(py::make_tuple(jump.angle, jump.derivative, jump.size));
  return jumps;
}

py::tuple evaluate_motion(const Motion& motion, const Input& angles, int threads) {
  Outputs out(shape_of(angles));
  const MotionColumns columns{out.add(), out.add(), out.add(), out.add()};
  released(threads, [&](const Execution& run) { motion.evaluate(values(angles), columns, run); });
  return out.arrays();
}

}  // namespace

void bind_motion(py::module_& module) {
  py::class_<Piece>(module, "Piece").def(py::init(&make_piece));
  module.def("law_names", law_names).def("rise", rise).def("fall", fall).def("dwell", dwell);
  py::class_<Motion>(module, "Motion")
      .def(py::init<const std::vector<Segment>&>())
      .def("stroke", &Motion::stroke)
      .def("jumps", list_jumps)
      .def("evaluate", evaluate_motion);
}

}  // namespace camcore::python
