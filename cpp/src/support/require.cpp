#include "support/require.hpp"

#include <algorithm>
#include <cmath>

#include "camcore/error.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"

namespace camcore::detail {
namespace {

constexpr const char* kRule = "must be finite and no larger than 1e15.";

bool usable(double value) { return std::fabs(value) <= kLargest; }

}  // namespace

void require_finite(std::string_view name, double value) {
  if (!usable(value)) throw DesignError(message(name, " is ", value, ", but ", kRule));
}

void require_positive(std::string_view name, double value) {
  require_finite(name, value);
  if (value < kSmallest) throw DesignError(message(name, " is ", value, ", but must be positive (at least 1e-9)."));
}

void require_finite(std::string_view name, Span<const double> values, std::size_t first, std::size_t count) {
  require_buffer(name, values.data(), values.size());
  if (kernels().within(values.data() + first, count, kLargest)) return;
  const double* bad = std::find_if_not(values.begin(), values.end(), usable);
  throw CamError(message(name, "[", bad - values.begin(), "] is ", *bad, ", but ", kRule));
}

void require_finite(std::string_view name, Span<const Point> points, std::size_t first, std::size_t count) {
  require_buffer(name, points.data(), points.size());
  if (count == 0 || kernels().within(&points[first].x, 2 * count, kLargest)) return;
  const Point* bad =
      std::find_if_not(points.begin(), points.end(), [](const Point& p) { return usable(p.x) && usable(p.y); });
  throw MeasurementError(message(name, "[", bad - points.begin(), "] is (", bad->x, ", ", bad->y, "), but ", kRule));
}

}  // namespace camcore::detail
