#include "inspection/scan.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "camcore/inspection.hpp"
#include "math/median.hpp"
#include "math/trig.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// Points within this many degrees are one station, so that repeated turns do not make the usual step look short.
constexpr double kStation = 0.05;

/// The places in a list of rising angles where a gap ends.
std::vector<std::size_t> gap_ends(const std::vector<double>& angles) {
  std::vector<std::size_t> stations{0};
  for (std::size_t i = 1; i < angles.size(); ++i) {
    if (angles[i] - angles[stations.back()] >= kStation) stations.push_back(i);
  }
  stations.push_back(angles.size());
  const auto at = [&](std::size_t i) { return i < angles.size() ? angles[i] : angles[0] + kCycle; };
  const std::size_t count = stations.size() - 1;
  std::vector<double> steps(count);
  for (std::size_t k = 0; k < count; ++k) steps[k] = at(stations[k + 1]) - at(stations[k]);
  const double usual = median(steps);

  std::vector<std::size_t> ends;
  for (std::size_t k = 0; k < count; ++k) {
    double nearby = 0;
    for (std::size_t j = 1; j <= 4; ++j)
      nearby = max(nearby, max(steps[(k + j) % count], steps[(k + 4 * count - j) % count]));
    const double step = at(stations[k + 1]) - at(stations[k + 1] - 1);
    // A run of modest steps, as over a dwell, is a sparse stretch.
    if (step <= 15.5 && 2 * max(steps[(k + 1) % count], steps[(k + count - 1) % count]) > step) continue;
    if (step > 90 || step > max(5, 6 * usual) || step > max(1, 10 * nearby)) ends.push_back(stations[k + 1]);
  }
  return ends;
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

Scan arrange(Span<const double> angles, const std::vector<Jump>& corners, const Execution& execution) {
  const std::size_t count = angles.size();
  std::vector<double> keys(count);
  for_angles(angles, execution, [&](std::size_t first, std::size_t length) {
    for (std::size_t i = first; i < first + length; ++i) keys[i] = wrap(angles[i]);
  });
  Scan scan;
  if (count == 0) return scan;
  scan.order = sorted_indices(keys, execution);
  keys = unwrapped(scan.order, keys.data());

  scan.arc_ends = gap_ends(keys);
  for (const Jump& corner : corners) {
    const auto after =
        static_cast<std::size_t>(std::lower_bound(keys.begin(), keys.end(), corner.angle) - keys.begin());
    scan.arc_ends.push_back(after > 0 ? after : count);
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

std::vector<double> unwrapped(Span<const std::size_t> indices, const double* angles) {
  std::vector<double> rising(indices.size());
  for (std::size_t k = 0; k < indices.size(); ++k) {
    rising[k] = wrap(angles[indices[k]]);
    if (rising[k] < rising[0]) rising[k] += kCycle;
  }
  return rising;
}

}  // namespace detail

std::vector<std::pair<double, double>> scanned_arcs(Span<const double> angles, const Execution& execution) {
  using namespace detail;
  const Scan scan = arrange(angles, {}, execution);
  if (scan.closed) return {{0, kCycle}};
  std::vector<std::pair<double, double>> arcs;
  for (std::size_t k = 0; k < scan.arc_ends.size(); ++k) {
    const Span<const std::size_t> arc = scan.arc(k);
    const std::size_t ends[2] = {arc[0], arc[arc.size() - 1]};
    const std::vector<double> range = unwrapped({ends, 2}, angles.data());
    arcs.emplace_back(range[0], range[1]);
  }
  std::sort(arcs.begin(), arcs.end());
  return arcs;
}

}  // namespace camcore
