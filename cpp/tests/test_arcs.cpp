// Arc fitting through the public headers.
#include <doctest/doctest.h>

#include <camcore/camcore.hpp>
#include <cmath>

using namespace camcore;
using doctest::Approx;

TEST_CASE("the arcs of an eccentric circle all lie on it") {
  const Motion harmonic({rise(10, 180, "harmonic"), fall(10, 180, "harmonic")});
  const Arcs arcs = fit_arcs(DiskCam(harmonic, TranslatingFlat{}, 30), {1e-6, 2});
  double sweep = 0;
  for (const double bulge : arcs.bulge) sweep += std::atan(bulge) / std::atan(1.0) * 180;
  CHECK(sweep == Approx(360));
  for (std::size_t i = 0; i < arcs.x.size(); ++i) {
    CHECK(std::hypot(arcs.x[i] + 5, arcs.y[i]) == Approx(37).epsilon(1e-12));
  }
  CHECK(arcs.deviation < 1e-10);
}

TEST_CASE("a thousandth of the tolerance takes ten times the arcs") {
  const SpeedReducer reducer({5, 75, 52.08, 8});
  const auto count = [&](double tolerance) { return static_cast<double>(fit_arcs(reducer, {tolerance}).x.size()); };
  CHECK(count(1e-7) / count(1e-4) == Approx(10).epsilon(0.15));
  CHECK_THROWS_AS(fit_arcs(reducer, {0}), DesignError);
}
