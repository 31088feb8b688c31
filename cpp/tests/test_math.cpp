// The number types, against the standard library in extended precision.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "math/newton.hpp"
#include "math/vec.hpp"

namespace math = camcore::detail;
using doctest::Approx;

namespace {
constexpr long double kDegree = 3.14159265358979323846264338327950288L / 180;
}

TEST_CASE("sines and cosines are right to rounding, at any size of angle") {
  std::mt19937_64 random(1);
  long double worst = 0;
  for (const double size : {1.0, 400.0, 1e9, 1e15}) {
    for (int i = 0; i < 20000; ++i) {
      const double angle = std::uniform_real_distribution(-size, size)(random);
      const long double radians = std::fmod(angle, 360) * kDegree;
      const auto [sine, cosine] = math::sincos(angle);
      worst = std::max({worst, std::fabs(sine - std::sin(radians)), std::fabs(cosine - std::cos(radians))});
    }
  }
  CHECK(worst < 4e-16);
  CHECK(math::sincos(180.0).sin == 0);
  CHECK(math::sincos(-270.0).sin == 1);
}

TEST_CASE("directions are right to rounding, in every quadrant and at the origin") {
  std::mt19937_64 random(2);
  std::normal_distribution normal;
  long double worst = 0;
  for (int i = 0; i < 50000; ++i) {
    const double x = normal(random) * std::pow(10, 3 * normal(random));
    const double y = normal(random);
    const long double expected = std::atan2(static_cast<long double>(y), static_cast<long double>(x)) / kDegree;
    worst = std::max(worst, std::fabs(math::atan2(y, x) / expected - 1));
  }
  CHECK(worst < 7e-16);
  CHECK(math::atan2(0.0, 0.0) == 0);
}

TEST_CASE("an angle wraps into one turn") {
  CHECK(math::wrap(-1e-20) == 0);
  CHECK(math::wrap(360.0) == 0);
  CHECK(math::wrap(-725.0) == 355);
}

TEST_CASE("jets carry known Taylor series") {
  using Series = math::Jet<double, 4>;
  const Series x = Series::variable(0);
  const auto check = [](const Series& found, std::initializer_list<double> expected) {
    const double* term = found.term;
    for (const double coefficient : expected) CHECK(*term++ == Approx(coefficient).epsilon(1e-14));
  };
  check(reciprocal(1.0 - x), {1, 1, 1, 1, 1});
  check(sqrt(x + 1.0), {1, 0.5, -0.125, 0.0625, -0.0390625});
  check(rsqrt(1.0 - x * 4.0), {1, 2, 6, 20, 70});
  check(sincos((x + x * x) * math::kDegreesPerRadian).sin, {0, 1, 1, -1.0 / 6, -0.5});
  check(atan2(x, Series(1.0)) * math::kRadiansPerDegree, {0, 1, 0, -1.0 / 3, 0});
}

TEST_CASE("Newton's method is held to its bracket, and owns up to having no root") {
  using Number = math::Jet<double, 1>;
  const auto arctangent = [](double x) {  // Plain Newton runs away from here beyond 1.4.
    return math::Trial<double>{atan2(Number::variable(x - 3), Number(1.0)), Number::variable(2 * x, 2), 1e-8};
  };
  CHECK(math::newton(40.0, -100.0, 100.0, math::kSureSteps, arctangent).answer == Approx(6).epsilon(1e-15));
  const auto none = math::newton(40.0, 10.0, 100.0, math::kSureSteps, arctangent);
  CHECK_FALSE(none.converged);
  CHECK(std::isnan(none.answer));
}
