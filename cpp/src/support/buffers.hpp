// Checks on the caller's pointers and indices, which the Python layer always gets right.
#pragma once

#include <cstddef>
#include <string_view>

#include "camcore/disk_cam.hpp"
#include "camcore/inspection.hpp"
#include "camcore/spatial_cam.hpp"
#include "camcore/tolerance.hpp"

namespace camcore::detail {

/// Throws `CamError` for a null pointer, unless `count` is 0: an empty vector's data may be null.
void require_buffer(std::string_view name, const void* data, std::size_t count);

void require_buffers(const BudgetColumns& out, std::size_t count);
void require_buffers(const CrossingColumns& out, std::size_t count);
void require_buffers(const GapColumns& out, std::size_t count);
void require_buffers(const InspectionColumns& out, std::size_t count);
void require_buffers(const MotionColumns& out, std::size_t count);
void require_buffers(const ProfileColumns& out, std::size_t count);
void require_buffers(const RateColumns& out, std::size_t count);
void require_buffers(const RideColumns& out, std::size_t count);
void require_buffers(const StatisticsColumns& out, std::size_t count);
void require_buffers(const SurfaceColumns& out, std::size_t count);

/// The arguments of `Mechanism`'s calls.
void require_derivative(int derivative);
void require_output(const Mechanism& mechanism, std::size_t output);
void require_nominal(const Mechanism& mechanism, std::size_t output, int derivative, Span<const double> angles,
                     const double* values);
void require_sensitivities(const Mechanism& mechanism, std::size_t output, int derivative,
                           Span<const std::size_t> parameters, Span<const double> angles, const double* rows);

}  // namespace camcore::detail
