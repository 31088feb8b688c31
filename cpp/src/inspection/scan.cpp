#include "inspection/scan.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "camcore/error.hpp"
#include "math/trig.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace camcore::detail {
namespace {

/// A gap is a step of cam angle that is both this long and this many times the median step.
constexpr double kShortestGap = 5;
constexpr double kGapOverMedian = 6;
constexpr double kSameAngle = 1e-11;
/// A last point that is within this fraction of a step from the first one repeats it.
constexpr double kClosingRepeat = 0.05;

double apart(double a, double b) { return min(wrap(a - b), wrap(b - a)); }

bool closes_itself(Span<const double> angles) {
  const double* last = angles.end() - 1;
  return apart(angles[0], *last) < kClosingRepeat * min(apart(angles[0], angles[1]), apart(last[0], last[-1]));
}

/// Sorts a degree of the cam at a time, which is parallel, stays in the cache and can be stopped.
void sort_by_degree(const std::vector<double>& angles, std::vector<std::size_t>& order, const Execution& execution) {
  constexpr std::size_t degrees = 360;
  std::vector<std::size_t> starts(degrees + 1);
  for (const double angle : angles) ++starts[static_cast<std::size_t>(angle) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> ends = starts;
  for (std::size_t i = 0; i < angles.size(); ++i) order[ends[static_cast<std::size_t>(angles[i])]++] = i;

  const std::size_t degrees_per_thread = angles.size() < 10000 ? degrees : 1;
  for_blocks({degrees, 1, degrees_per_thread}, execution, [&](std::size_t degree, std::size_t /*count*/) {
    std::vector<std::pair<double, std::size_t>> keyed;
    for (std::size_t k = starts[degree]; k < ends[degree]; ++k) keyed.emplace_back(angles[order[k]], order[k]);
    std::sort(keyed.begin(), keyed.end());
    for (std::size_t k = 0; k < keyed.size(); ++k) order[starts[degree] + k] = keyed[k].second;
  });
}

/// For angles in [0, 360). Takes linear time on a scan, which is in order but for its start and direction.
std::vector<std::size_t> sorted_indices(const std::vector<double>& angles, const Execution& execution) {
  std::vector<std::size_t> order(angles.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  const auto before = [&](std::size_t a, std::size_t b) { return angles[a] < angles[b]; };
  for (int direction = 0; direction < 2; ++direction) {
    std::rotate(order.begin(), std::min_element(order.begin(), order.end(), before), order.end());
    if (std::is_sorted(order.begin(), order.end(), before)) return order;
    std::reverse(order.begin(), order.end());
  }
  sort_by_degree(angles, order, execution);
  return order;
}

}  // namespace

bool is_even_turn(Span<const double> angles, const Execution& execution) {
  const double mean = kCycle / static_cast<double>(angles.size());
  const double middle = 1.25 * mean;
  const double spread = 0.75 * mean;
  if (abs(angles[0] + kCycle - angles[angles.size() - 1] - middle) > spread) return false;
  std::atomic<bool> even{true};
  for_blocks({angles.size() - 1, kBlock, 256}, execution, [&](std::size_t first, std::size_t count) {
    double off_middle[kBlock];
    for (std::size_t i = 0; i < count; ++i) off_middle[i] = angles[first + i + 1] - angles[first + i] - middle;
    if (!kernels().within(off_middle, count, spread)) even = false;
  });
  return even;
}

Scan arrange(Span<const double> angles, const std::vector<double>& corners, const Execution& execution) {
  Scan scan;
  scan.closing_repeat = closes_itself(angles);
  std::vector<double> keys(angles.size() - (scan.closing_repeat ? 1 : 0));
  std::transform(angles.begin(), angles.begin() + keys.size(), keys.begin(), [](double angle) { return wrap(angle); });
  scan.order = sorted_indices(keys, execution);

  const std::size_t count = keys.size();
  std::vector<double> steps(count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t from = scan.order[k];
    const std::size_t to = scan.order[k + 1 < count ? k + 1 : 0];
    steps[k] = keys[to] - keys[from] + (k + 1 < count ? 0 : kCycle);
    if (steps[k] > kSameAngle) continue;
    throw MeasurementError(message("points[", std::min(from, to), "] and points[", std::max(from, to),
                                   "] are both at cam angle ", keys[from], "°. A curve cannot pass through a repeated ",
                                   "point: remove one, or use the method shift_angle."));
  }

  for (const double corner : corners) {
    const auto after =
        std::partition_point(scan.order.begin(), scan.order.end(), [&](std::size_t i) { return keys[i] < corner; });
    scan.arc_ends.push_back(after == scan.order.begin() ? count : static_cast<std::size_t>(after - scan.order.begin()));
  }
  if (*std::max_element(steps.begin(), steps.end()) > kShortestGap) {
    keys = steps;
    const auto median = keys.begin() + static_cast<std::ptrdiff_t>(count / 2);
    std::nth_element(keys.begin(), median, keys.end());
    for (std::size_t k = 0; k < count; ++k) {
      if (steps[k] > max(kShortestGap, kGapOverMedian * *median)) scan.arc_ends.push_back(k + 1);
    }
  }
  std::sort(scan.arc_ends.begin(), scan.arc_ends.end());
  scan.arc_ends.erase(std::unique(scan.arc_ends.begin(), scan.arc_ends.end()), scan.arc_ends.end());
  scan.closed = scan.arc_ends.empty();
  if (scan.closed) scan.arc_ends.push_back(count);
  const std::size_t start = scan.arc_ends.back();
  std::rotate(scan.order.begin(), scan.order.begin() + static_cast<std::ptrdiff_t>(start), scan.order.end());
  for (std::size_t& end : scan.arc_ends) end += count - start;
  return scan;
}

}  // namespace camcore::detail
