// Gauges and measured parts through the public headers, against known answers.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <camcore/camcore.hpp>
#include <cmath>
#include <vector>

using namespace camcore;
using doctest::Approx;

TEST_CASE("Chang's pair gives Table 6.3") {
  const OscillatingRoller arm{120, 66, 16};
  const Motion motion({rise(30, 120), dwell(40), fall(30, 120), dwell(80)});
  const Gauge gauge(ConjugateCams(motion, arm, arm, 60, 100), Freedom::center_distance);
  const std::vector<double> angles{60, 220};
  std::array<double, 2> reading{};
  simulate({gauge, angles, "reading"}, {{"profile_a", {0.022}}, {"profile_b", {0.022}}}, reading.data());
  CHECK(1000 * reading[0] == Approx(20.97).epsilon(5e-4));
  CHECK(1000 * reading[1] == Approx(33.59).epsilon(5e-4));
  CHECK_THROWS_AS(ConjugateCams(motion, arm, arm, 60, 40), DesignError);
}

TEST_CASE("a spike is found on one of two arcs") {
  std::vector<double> angles;
  for (int angle = -40; angle <= 200; ++angle) {
    if (angle <= 50 || angle >= 100) angles.push_back(angle);
  }
  CHECK(scanned_arcs(angles) == std::vector<std::pair<double, double>>{{100, 200}, {320, 410}});
  std::vector<double> values(angles.size());
  std::transform(angles.begin(), angles.end(), values.begin(), [](double angle) { return std::sin(angle / 50); });
  values[40] += 0.1;
  std::array<bool, 192> spike{};
  REQUIRE(angles.size() == spike.size());
  find_spikes(angles, values.data(), 0.01, spike.data());
  CHECK(std::count(spike.begin(), spike.end(), true) == 1);
  CHECK(spike[40]);
}

TEST_CASE("a roller rides on an eccentric circle as a slider-crank does") {
  const DiskCam circle(Motion({rise(6, 180, "harmonic"), fall(6, 180, "harmonic")}), TranslatingFlat{}, 17);
  const DiskCam roller(Motion({dwell(360)}), TranslatingRoller{5}, 17);
  const std::vector<double> angles{90};
  double position = 0, velocity = 0, acceleration = 0, touched = 0;
  ride(circle, {}, roller, angles, {&position, &velocity, &acceleration, &touched});
  CHECK(position == Approx(std::sqrt(25 * 25 - 3 * 3)).epsilon(1e-12));
  CHECK(velocity == Approx(3 * std::acos(-1.0) / 180).epsilon(1e-9));
}
