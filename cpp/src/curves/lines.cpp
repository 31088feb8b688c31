#include "curves/lines.hpp"

#include <cmath>

#include "camcore/error.hpp"
#include "math/number.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"
#include "support/require.hpp"

namespace camcore::detail {

void cross_lines(const Lines& lines, const CrossingColumns& out, const Execution& execution, const CrossBlock& cross) {
  require_buffers(out, lines.origins.size());
  if (lines.origins.size() != lines.directions.size()) {
    throw CamError(message("there are ", lines.origins.size(), " origins but ", lines.directions.size(),
                           " directions. Give one direction per origin."));
  }
  for_blocks({lines.origins.size(), kBlock, 4}, execution, [&](std::size_t first, std::size_t count) {
    require_finite("origins", lines.origins, first, count);
    require_finite("directions", lines.directions, first, count);
    double x[kBlock], y[kBlock], along_x[kBlock], along_y[kBlock];
    for (std::size_t i = 0; i < count; ++i) {
      const Point& direction = lines.directions[first + i];
      const double square = direction.x * direction.x + direction.y * direction.y;
      if (square < 1e-280) {
        throw CamError(message("directions[", first + i, "] is zero, so it defines no line."));
      }
      x[i] = lines.origins[first + i].x;
      y[i] = lines.origins[first + i].y;
      along_x[i] = direction.x * rsqrt(square);
      along_y[i] = direction.y * rsqrt(square);
    }
    double* distance = out.distance + first;
    cross({x, y, along_x, along_y}, count, out.parameter + first, distance);
    for (std::size_t i = 0; i < count; ++i) {
      out.x[first + i] = x[i] + distance[i] * along_x[i];
      out.y[first + i] = y[i] + distance[i] * along_y[i];
      out.converged[first + i] = !std::isnan(distance[i]);
    }
  });
}

}  // namespace camcore::detail
