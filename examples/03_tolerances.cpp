// An error budget, one as-built mechanism, a Monte-Carlo study, and a study that is cancelled.
#include <array>
#include <camcore/camcore.hpp>
#include <cstdio>
#include <vector>

int main() try {
  const camcore::Motion motion(
      {camcore::rise(25, 120), camcore::dwell(40), camcore::fall(25, 120), camcore::dwell(80)});
  const camcore::DiskCam cam(motion, camcore::OscillatingRoller{80, 52, 8}, 40);
  const std::vector<camcore::Tolerance> tolerances{{"profile", -0.019, 0.019}, {"arm_length", -0.01, 0.03}};

  using Column = std::array<double, 3>;
  const Column angles{45, 60, 200};
  const camcore::Study study{cam, angles};

  Column of_profile, of_arm, mean, worst_case, rss;
  camcore::analyze(study, tolerances, {{of_profile.data(), of_arm.data()}, mean.data(), worst_case.data(), rss.data()});
  Column error;
  camcore::simulate(study, {{"profile", {0.019}}, {"arm_length", {-0.01}}}, error.data());
  Column deviation, minimum, maximum;
  const camcore::StatisticsColumns statistics{mean.data(), deviation.data(), minimum.data(), maximum.data()};
  camcore::monte_carlo(study, tolerances, {/*samples=*/20'000, /*seed=*/1}, statistics, {/*threads=*/2});
  for (std::size_t i = 0; i < angles.size(); ++i) {
    std::printf("at %3.0f deg: worst case %.8f, rss %.8f, as built %.8f, ", angles[i], worst_case[i], rss[i], error[i]);
    std::printf("sampled mean %.8f, std %.8f deg\n", mean[i], deviation[i]);
  }

  // A program would move its progress bar here, and return whether to go on.
  const camcore::Execution impatient{/*threads=*/2, [](double /*done*/) { return false; }};
  try {
    camcore::monte_carlo(study, tolerances, {/*samples=*/100'000'000, /*seed=*/1}, statistics, impatient);
  } catch (const camcore::Cancelled&) {
    std::puts("the long study was cancelled");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
