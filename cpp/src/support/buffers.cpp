#include "support/buffers.hpp"

#include "camcore/error.hpp"
#include "support/message.hpp"

namespace camcore::detail {
namespace {

void require_index(const char* kind, std::size_t index, std::size_t count) {
  if (index >= count)
    throw CamError(message(kind, " is ", index, ", but the mechanism has ", count, ", counted from 0."));
}

}  // namespace

void require_buffer(std::string_view name, const void* data, std::size_t count) {
  if (data == nullptr && count > 0) throw CamError(message(name, " is null, but must point to ", count, " values."));
}

void require_buffers(const BudgetColumns& out, std::size_t count) {
  for (const double* term : out.terms) require_buffer("one of out.terms", term, count);
  require_buffer("out.mean", out.mean, count);
  require_buffer("out.worst_case", out.worst_case, count);
  require_buffer("out.rss", out.rss, count);
}

void require_buffers(const CrossingColumns& out, std::size_t count) {
  require_buffer("out.distance", out.distance, count);
  require_buffer("out.parameter", out.parameter, count);
  require_buffer("out.x", out.x, count);
  require_buffer("out.y", out.y, count);
  require_buffer("out.converged", out.converged, count);
}

void require_buffers(const GapColumns& out, std::size_t count) {
  require_buffer("out.radial_error", out.radial_error, count);
  require_buffer("out.normal_error", out.normal_error, count);
  require_buffer("out.converged", out.converged, count);
}

void require_buffers(const InspectionColumns& out, std::size_t count) {
  require_buffer("out.angle", out.angle, count);
  require_buffer("out.radial_error", out.radial_error, count);
  require_buffer("out.normal_error", out.normal_error, count);
  require_buffer("out.estimated", out.estimated, count);
}

void require_buffers(const MotionColumns& out, std::size_t count) {
  require_buffer("out.displacement", out.displacement, count);
  require_buffer("out.velocity", out.velocity, count);
  require_buffer("out.acceleration", out.acceleration, count);
  require_buffer("out.jerk", out.jerk, count);
}

void require_buffers(const ProfileColumns& out, std::size_t count) {
  require_buffer("out.x", out.x, count);
  require_buffer("out.y", out.y, count);
  require_buffer("out.normal_x", out.normal_x, count);
  require_buffer("out.normal_y", out.normal_y, count);
  require_buffer("out.pressure_angle", out.pressure_angle, count);
  require_buffer("out.shift_angle", out.shift_angle, count);
  require_buffer("out.curvature", out.curvature, count);
}

void require_buffers(const RateColumns& out, std::size_t count) {
  require_buffer("out.length", out.length, count);
  require_buffer("out.turn", out.turn, count);
  require_buffer("out.push", out.push, count);
}

void require_buffers(const RideColumns& out, std::size_t count) {
  require_buffer("out.position", out.position, count);
  require_buffer("out.velocity", out.velocity, count);
  require_buffer("out.acceleration", out.acceleration, count);
  require_buffer("out.touched", out.touched, count);
}

void require_buffers(const StatisticsColumns& out, std::size_t count) {
  require_buffer("out.mean", out.mean, count);
  require_buffer("out.std", out.std, count);
  require_buffer("out.minimum", out.minimum, count);
  require_buffer("out.maximum", out.maximum, count);
}

void require_buffers(const SurfaceColumns& out, std::size_t count) {
  require_buffer("out.x", out.x, count);
  require_buffer("out.y", out.y, count);
  require_buffer("out.z", out.z, count);
  require_buffer("out.normal_x", out.normal_x, count);
  require_buffer("out.normal_y", out.normal_y, count);
  require_buffer("out.normal_z", out.normal_z, count);
  require_buffer("out.pressure_angle", out.pressure_angle, count);
  require_buffer("out.inverse_pressure_angle", out.inverse_pressure_angle, count);
  require_buffer("out.sliding", out.sliding, count);
  require_buffer("out.min_curvature", out.min_curvature, count);
  require_buffer("out.max_curvature", out.max_curvature, count);
}

void require_derivative(int derivative) {
  if (derivative < 0 || derivative > 2)
    throw CamError(message("derivative is ", derivative, ", but must be 0, 1 or 2."));
}

void require_output(const Mechanism& mechanism, std::size_t output) {
  require_index("output", output, mechanism.outputs().size());
}

void require_nominal(const Mechanism& mechanism, std::size_t output, int derivative, Span<const double> angles,
                     const double* values) {
  require_output(mechanism, output);
  require_derivative(derivative);
  require_buffer("values", values, angles.size());
}

void require_sensitivities(const Mechanism& mechanism, std::size_t output, int derivative,
                           Span<const std::size_t> parameters, Span<const double> angles, const double* rows) {
  require_output(mechanism, output);
  require_derivative(derivative);
  for (const std::size_t parameter : parameters) require_index("a parameter", parameter, mechanism.parameters().size());
  require_buffer("rows", rows, parameters.size() * angles.size());
}

}  // namespace camcore::detail
