#include <doctest/doctest.h>

#include <algorithm>
#include <camcore/camcore.hpp>
#include <vector>

#include "support/parallel.hpp"

using namespace camcore;

TEST_CASE("every item is visited once, whatever the threads") {
  for (const int threads : {1, 2, 9}) {
    for (const std::size_t count : {0, 1, 512, 513, 300001}) {
      std::vector<int> visits(count);
      detail::for_blocks({count}, {threads}, [&](std::size_t first, std::size_t length) {
        for (std::size_t i = first; i < first + length; ++i) ++visits[i];
      });
      CHECK(std::all_of(visits.begin(), visits.end(), [](int times) { return times == 1; }));
    }
  }
}

TEST_CASE("an exception on any thread reaches the caller") {
  const auto fail_late = [](std::size_t first, std::size_t /*count*/) {
    if (first > 900000) throw CamError("late");
  };
  CHECK_THROWS_AS(detail::for_blocks({1000000}, {4}, fail_late), CamError);
}

TEST_CASE("a callback cancels a long study") {
  const DiskCam cam(Motion({rise(10, 180), fall(10, 180)}), TranslatingFlat{}, 40);
  const std::vector<double> angles{0, 90};
  double numbers[4][2];
  const StatisticsColumns out{numbers[0], numbers[1], numbers[2], numbers[3]};
  const Execution cancel{2, [](double /*done*/) { return false; }};
  CHECK_THROWS_AS(monte_carlo({cam, angles}, {{"profile", -0.1, 0.1}}, {1000000000000, 1}, out, cancel), Cancelled);
}
