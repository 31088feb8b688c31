// Random deviations from a counter-based generator: any draw can be made alone, on any thread or machine.
#include <array>
#include <cmath>
#include <cstdint>

#include "camcore/tolerance.hpp"
#include "math/trig.hpp"

namespace camcore {
namespace {

using Words = std::array<std::uint64_t, 4>;
__extension__ using Wide = unsigned __int128;

/// Philox4x64-10 (Salmon et al. 2011), which is also NumPy's `Philox`.
Words philox(Words counter, std::uint64_t seed) {
  std::uint64_t key[2] = {seed, 0};
  for (int round = 0; round < 10; ++round) {
    const Wide first = Wide{0xD2E7470EE14C6C93} * counter[0];
    const Wide second = Wide{0xCA5A826395121157} * counter[2];
    counter = {static_cast<std::uint64_t>(second >> 64U) ^ counter[1] ^ key[0], static_cast<std::uint64_t>(second),
               static_cast<std::uint64_t>(first >> 64U) ^ counter[3] ^ key[1], static_cast<std::uint64_t>(first)};
    key[0] += 0x9E3779B97F4A7C15;
    key[1] += 0xBB67AE8584CAA73B;
  }
  return counter;
}

/// In (0, 1].
double uniform(std::uint64_t word) { return static_cast<double>((word >> 11U) + 1) * 0x1p-53; }

}  // namespace

double normal_draw(std::uint64_t seed, std::uint64_t sample, std::uint64_t stream) {
  const Words words = philox({sample, stream, 0, 0}, seed);
  // Box and Muller's transform.
  return std::sqrt(-2 * std::log(uniform(words[0]))) * detail::sincos(detail::kCycle * uniform(words[1])).cos;
}

double tolerance_draw(std::uint64_t seed, std::uint64_t sample, std::uint64_t parameter, double lower, double upper) {
  return (lower + upper) / 2 + normal_draw(seed, sample, parameter) * ((upper - lower) / 6);
}

}  // namespace camcore
