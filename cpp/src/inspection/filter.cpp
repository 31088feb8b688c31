// Points are first averaged in short cells, which makes the time linear however dense the scan.
#include "inspection/filter.hpp"

#include <cmath>
#include <cstddef>
#include <vector>

#include "camcore/error.hpp"
#include "math/number.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace camcore::detail {
namespace {

constexpr double kCellsPerCutoff = 64;

struct Cell {
  double place = 0;
  double value = 0;
  double count = 0;
};

std::vector<Cell> cells_of(Span<const double> places, const double* values, double width) {
  std::vector<Cell> cells;
  double start = -kInfinity;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i] - start > width) {
      start = places[i];
      cells.emplace_back();
    }
    Cell& cell = cells.back();
    cell.count += 1;
    cell.place += (places[i] - cell.place) / cell.count;
    cell.value += (values[i] - cell.value) / cell.count;
  }
  return cells;
}

struct Line {
  double value;
  double slope;
};

/// The weighted line through the cells within a cut-off of one. Beyond that the weight is under 1e-6.
Line line_at(const std::vector<Cell>& cells, std::size_t middle, double period, double cutoff) {
  const double falloff = kPi * kPi / (std::log(2.0) * cutoff * cutoff);
  const auto count = static_cast<std::ptrdiff_t>(cells.size());
  double weights = 0, x = 0, y = 0, xx = 0, xy = 0;
  for (const std::ptrdiff_t step : {-1, 1}) {
    for (auto k = static_cast<std::ptrdiff_t>(middle) + (step > 0 ? 1 : 0);; k += step) {
      const std::ptrdiff_t lap = k < 0 ? -1 : k / count;
      if (lap != 0 && period == 0) break;
      const Cell& cell = cells[static_cast<std::size_t>(k - lap * count)];
      const double offset = cell.place + static_cast<double>(lap) * period - cells[middle].place;
      if (abs(offset) > cutoff) break;
      const double weight = cell.count * std::exp(-falloff * offset * offset);
      weights += weight;
      x += weight * offset;
      y += weight * cell.value;
      xx += weight * offset * offset;
      xy += weight * offset * cell.value;
    }
  }
  // Cells that are crowded together and far from any other fix no slope.
  const double spread = xx - x * x / weights;
  const double slope = spread > 1e-7 * weights * cutoff * cutoff ? (xy - x * y / weights) / spread : 0;
  return {(y - slope * x) / weights, slope};
}

}  // namespace

void gaussian_filter(Span<const double> places, double period, double cutoff, double* values,
                     const Execution& execution) {
  if (period > 0 && cutoff > period / 2) {
    throw MeasurementError(message("smoothing is ", cutoff, ", but the whole outline is only ", std::round(period),
                                   " long. Give a wavelength of under half of that."));
  }
  const double width = cutoff / kCellsPerCutoff;
  const std::vector<Cell> cells = cells_of(places, values, width);
  std::vector<Line> lines(cells.size());
  for_blocks({cells.size(), kBlock, 1}, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t k = first; k < first + count; ++k) lines[k] = line_at(cells, k, period, cutoff);
  });
  for (std::size_t k = 0, i = 0; k < cells.size(); ++k) {
    for (const std::size_t end = i + static_cast<std::size_t>(cells[k].count); i < end; ++i) {
      values[i] = lines[k].value + lines[k].slope * (places[i] - cells[k].place);
    }
  }
}

}  // namespace camcore::detail
