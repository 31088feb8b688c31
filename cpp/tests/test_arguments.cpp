// Mistakes that only a C++ caller can make are refused with an exception.
#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "bulk_calls.hpp"

using namespace camcore;
using namespace camcore::testing;

TEST_CASE("every output column of every bulk call is checked for null") {
  for (const BulkCall& call : bulk_calls(40)) {
    INFO(call.name);
    Buffers all;
    call.run(all, {});
    for (std::size_t missing = 0; missing < all.handed_out(); ++missing) {
      Buffers out(missing);
      CHECK_THROWS_WITH_AS(call.run(out, {}), doctest::Contains("is null"), CamError);
    }
  }
}

TEST_CASE("every bulk call refuses a negative thread count") {
  for (const BulkCall& call : bulk_calls(40)) {
    INFO(call.name);
    Buffers out;
    CHECK_THROWS_WITH_AS(call.run(out, {-1}), doctest::Contains("threads is -1"), CamError);
  }
}

TEST_CASE("a mechanism refuses an output, a parameter or a derivative that it does not have") {
  const std::vector<double> angles{30};
  double value = 0;
  for (const auto& mechanism : mechanisms()) {
    const std::size_t outputs = mechanism->outputs().size();
    const std::vector<std::size_t> first{0};
    const std::vector<std::size_t> beyond{mechanism->parameters().size()};
    CHECK_THROWS_AS(mechanism->nominal(outputs, 0, angles, &value), CamError);
    CHECK_THROWS_AS(mechanism->nominal(0, 3, angles, &value), CamError);
    CHECK_THROWS_AS(mechanism->sensitivities(outputs, 0, first, angles, &value), CamError);
    CHECK_THROWS_AS(mechanism->sensitivities(0, -1, first, angles, &value), CamError);
    CHECK_THROWS_AS(mechanism->sensitivities(0, 0, beyond, angles, &value), CamError);
    CHECK_THROWS_AS(mechanism->sensitivities(0, 0, first, angles, nullptr), CamError);
    CHECK_THROWS_AS(mechanism->simulator(outputs, angles), CamError);
  }
}

TEST_CASE("the remaining pointers and counts are checked") {
  const DiskCam cam(Motion({rise(10, 180), fall(10, 180)}), TranslatingFlat{}, 40);
  const std::vector<double> angles{30};
  const std::vector<Point> points{{0, 0}, {1, 0}, {2, 1}, {1, 2}, {0, 1}};
  double v[4];
  CHECK_THROWS_AS(cam.pitch_curve({nullptr, 1}, &v[0], &v[1]), CamError);
  CHECK_THROWS_AS(HermiteCurve({nullptr, 5}), CamError);
  CHECK_THROWS_AS(HermiteCurve(points).evaluate(angles, 0, nullptr), CamError);
  CHECK_THROWS_AS(fill_cycle({nullptr, 1}), CamError);
  CHECK_THROWS_AS(find_spikes(angles, v, 1, nullptr), CamError);
  CHECK_THROWS_AS(analyze({cam, angles}, {{"profile", -1, 1}}, {{}, &v[0], &v[1], &v[2]}), CamError);
  CHECK_THROWS_AS(tally({cam, angles}, Method::exact, {1, nullptr}, {&v[0], &v[1], &v[2], &v[3]}), CamError);
  CHECK_NOTHROW(cam.profile({}, {}));
}

TEST_CASE("the library is of the headers' version") {
  CHECK(build_info().version == std::to_string(CAMCORE_VERSION / 10000) + "." +
                                    std::to_string(CAMCORE_VERSION / 100 % 100) + "." +
                                    std::to_string(CAMCORE_VERSION % 100));
}
