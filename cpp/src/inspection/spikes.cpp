#include "inspection/spikes.hpp"

#include <algorithm>

#include "camcore/inspection.hpp"
#include "inspection/scan.hpp"
#include "math/median.hpp"
#include "math/number.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// A value is judged against this many neighbours on each side.
constexpr std::size_t kNeighbours = 6;
constexpr std::size_t kWindow = 2 * kNeighbours + 1;
/// A spike exceeds this many standard deviations of the noise, and this many times its neighbours' median scatter.
constexpr double kOverNoise = 6;
constexpr double kOverScatter = 8;
/// A dense scan is searched again at steps of up to this many degrees, since a ball widens a grain of dust.
constexpr double kWidestStep = 0.5;

/// How far a value is off the line between its neighbours. At an end of an arc it is the step to the next one.
double kink(const Trace& trace, std::size_t i) {
  const std::size_t count = trace.angles.size();
  const double* value = trace.values;
  if (!trace.closed && (i == 0 || i + 1 == count)) return abs(value[i] - value[i == 0 ? 1 : i - 1]);
  const std::size_t before = i > 0 ? i - 1 : count - 1;
  const std::size_t after = i + 1 < count ? i + 1 : 0;
  const double behind = trace.angles[i] - trace.angles[before] + (i > 0 ? 0 : kCycle);
  const double ahead = trace.angles[after] - trace.angles[i] + (after > 0 ? 0 : kCycle);
  const double share = behind + ahead > 0 ? behind / (behind + ahead) : 0.5;
  return abs(value[i] - value[before] - share * (value[after] - value[before]));
}

/// Holds a value against the Theil-Sen line through its window, which a few spikes do not move.
bool stands_clear(const Trace& trace, std::size_t i, double least) {
  const std::size_t count = trace.angles.size();
  const std::size_t first =
      trace.closed ? i + count - kNeighbours : std::clamp(i, kNeighbours, count - 1 - kNeighbours) - kNeighbours;
  std::vector<double> x(kWindow), y(kWindow), slopes;
  for (std::size_t k = 0; k < kWindow; ++k) {
    const std::size_t j = (first + k) % count;
    x[k] = trace.angles[j] - trace.angles[i];
    if (trace.closed) x[k] -= kCycle * nearest_integer(x[k] / kCycle);
    y[k] = trace.values[j] - trace.values[i];
    for (std::size_t other = 0; other < k; ++other) {
      if (x[k] > x[other]) slopes.push_back((y[k] - y[other]) / (x[k] - x[other]));
    }
  }
  const double slope = median(std::move(slopes));
  for (std::size_t k = 0; k < kWindow; ++k) y[k] -= slope * x[k];
  const double level = median(y);
  for (double& residual : y) residual = abs(residual - level);
  return abs(level) > max(least, kOverScatter * median(std::move(y)));
}

std::vector<std::size_t> narrow_spikes(const Trace& trace, double height, const Execution& execution) {
  const std::size_t count = trace.angles.size();
  if (count < kWindow) return {};
  std::vector<std::vector<std::size_t>> found((count + kBlock - 1) / kBlock);
  for_blocks({count}, execution, [&](std::size_t first, std::size_t length) {
    // Even the middle of a run of three is beside a kink of half its height.
    const auto sharp = [&](std::size_t i) { return kink(trace, i < count ? i : 0) > 0.45 * height; };
    bool before = sharp(first > 0 ? first - 1 : count - 1);
    bool here = sharp(first);
    for (std::size_t i = first; i < first + length; ++i) {
      const bool after = sharp(i + 1);
      if ((before || here || after) && stands_clear(trace, i, height)) found[first / kBlock].push_back(i);
      before = here;
      here = after;
    }
  });
  std::vector<std::size_t> spikes;
  for (const auto& block : found) spikes.insert(spikes.end(), block.begin(), block.end());
  return spikes;
}

/// Seeks spikes among every `stride`-th value, and adds the values round them that stand clear too.
void add_wide_spikes(const Trace& trace, std::size_t stride, double height, std::vector<std::size_t>& spikes,
                     const Execution& execution) {
  const std::size_t count = trace.angles.size();
  std::vector<double> angles, values;
  for (std::size_t i = 0; i < count; i += stride) {
    angles.push_back(trace.angles[i]);
    values.push_back(trace.values[i]);
  }
  for (const std::size_t k : narrow_spikes({angles, values.data(), trace.closed}, height, execution)) {
    const std::size_t from = k < kNeighbours ? 0 : k - kNeighbours;
    const std::size_t to = std::min(k + kNeighbours + 1, values.size());
    const double level = median(std::vector<double>(&values[from], values.data() + to));
    const double sense = values[k] > level ? 1 : -1;
    const double floor = max(height / 2, 0.1 * abs(values[k] - level));
    for (std::size_t i = k > 0 ? (k - 1) * stride + 1 : 0; i < std::min((k + 1) * stride, count); ++i) {
      if (sense * (trace.values[i] - level) > floor) spikes.push_back(i);
    }
  }
}

}  // namespace

double noise_of(const Trace& trace) {
  std::vector<double> kinks;
  const std::size_t stride = 1 + trace.angles.size() / 10000;
  for (std::size_t i = 1; i + 1 < trace.angles.size(); i += stride) kinks.push_back(kink(trace, i));
  return median(std::move(kinks)) / (0.6745 * sqrt(1.5));  // The median of |normal|, and a point less two halves.
}

std::vector<std::size_t> spikes_in(const Trace& trace, double least, const Execution& execution) {
  const std::size_t count = trace.angles.size();
  if (count < kWindow) return {};
  const double height = max(least, kOverNoise * noise_of(trace));
  std::vector<std::size_t> spikes = narrow_spikes(trace, height, execution);
  const double step = (trace.angles[count - 1] - trace.angles[0]) / static_cast<double>(count);
  for (std::size_t stride = 2; static_cast<double>(stride) * step <= kWidestStep && stride < count; stride *= 2) {
    add_wide_spikes(trace, stride, height, spikes, execution);
  }
  std::sort(spikes.begin(), spikes.end());
  spikes.erase(std::unique(spikes.begin(), spikes.end()), spikes.end());
  return spikes;
}

}  // namespace detail

void find_spikes(Span<const double> angles, const double* values, double least, bool* spike,
                 const Execution& execution) {
  using namespace detail;
  require_buffer("values", values, angles.size());
  require_buffer("spike", spike, angles.size());
  require_finite("values", Span(values, angles.size()), 0, angles.size());
  std::fill_n(spike, angles.size(), false);
  const Scan scan = arrange(angles, {}, execution);
  for (std::size_t index = 0; index < scan.arc_ends.size(); ++index) {
    const Span<const std::size_t> arc = scan.arc(index);
    const std::vector<double> rising = unwrapped(arc, angles.data());
    std::vector<double> ordered(arc.size());
    for (std::size_t k = 0; k < arc.size(); ++k) ordered[k] = values[arc[k]];
    for (const std::size_t k : spikes_in({rising, ordered.data(), scan.closed}, least, execution)) spike[arc[k]] = true;
  }
}

}  // namespace camcore
