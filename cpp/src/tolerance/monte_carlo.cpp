#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "camcore/error.hpp"
#include "camcore/tolerance.hpp"
#include "math/number.hpp"
#include "support/message.hpp"
#include "support/require.hpp"
#include "tolerance/names.hpp"

namespace camcore {
namespace detail {
namespace {

/// Statistics of some samples, at each angle.
class Tally {
 public:
  explicit Tally(std::size_t angles)
      : mean_(angles), scatter_(angles), minimum_(angles, kInfinity), maximum_(angles, -kInfinity) {}

  std::uint64_t count() const { return count_; }

  void add(const double* sample) {
    kernels().accumulate(sample, static_cast<double>(++count_), mean_.size(),
                         {mean_.data(), scatter_.data(), minimum_.data(), maximum_.data()});
  }

  /// The pairwise update of Chan, Golub and LeVeque.
  void merge(const Tally& other) {
    if (other.count_ == 0) return;
    const double share = static_cast<double>(other.count_) / static_cast<double>(count_ + other.count_);
    const double weight = static_cast<double>(count_) * share;
    for (std::size_t i = 0; i < mean_.size(); ++i) {
      const double shift = other.mean_[i] - mean_[i];
      mean_[i] += shift * share;
      scatter_[i] += other.scatter_[i] + shift * shift * weight;
      minimum_[i] = min(minimum_[i], other.minimum_[i]);
      maximum_[i] = max(maximum_[i], other.maximum_[i]);
    }
    count_ += other.count_;
  }

  void write(const StatisticsColumns& out) const {
    const double freedom = max(static_cast<double>(count_) - 1, 1.0);
    std::copy(mean_.begin(), mean_.end(), out.mean);
    std::transform(scatter_.begin(), scatter_.end(), out.std, [&](double sum) { return sqrt(sum / freedom); });
    std::copy(minimum_.begin(), minimum_.end(), out.minimum);
    std::copy(maximum_.begin(), maximum_.end(), out.maximum);
  }

 private:
  std::uint64_t count_ = 0;
  std::vector<double> mean_, scatter_, minimum_, maximum_;
};

/// Merges blocks of samples in their own order, whichever thread finishes first, so that rounding never
/// depends on the threads.
class OrderedTotal {
 public:
  explicit OrderedTotal(std::size_t angles) : total_(angles) {}

  void add(std::size_t block, Tally tally) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace(block, std::move(tally));
    for (; !waiting_.empty() && waiting_.begin()->first == next_; ++next_) {
      total_.merge(waiting_.begin()->second);
      waiting_.erase(waiting_.begin());
    }
  }

  const Tally& total() const { return total_; }

 private:
  std::mutex mutex_;
  std::map<std::size_t, Tally> waiting_;
  std::size_t next_ = 0;
  Tally total_;
};

/// The shift-angle method: the error is linear in the deviations.
class FirstOrder final : public Simulator {
 public:
  FirstOrder(const Study& study, std::size_t output, const Execution& execution)
      : angles_(study.angles.size()), rows_(study.mechanism.parameters().size() * angles_) {
    study.mechanism.sensitivities(output, study.angles, rows_.data(), execution);
  }

  bool run(Span<const Deviation> deviations, double* error, const Execution& /*execution*/) const override {
    thread_local std::vector<double> weights;
    weights.clear();
    for (const Deviation& deviation : deviations) weights.push_back(deviation.constant);
    kernels().combine_rows(rows_.data(), weights.data(), weights.size(), angles_, error);
    return true;
  }

 private:
  std::size_t angles_;
  std::vector<double> rows_;
};

/// Few enough to stop soon when cancelled, even if every assembly needs a search of its whole outline.
std::size_t samples_per_block(std::size_t angles) { return std::clamp<std::size_t>(65536 / (angles + 1), 1, 64); }

}  // namespace
}  // namespace detail

std::uint64_t monte_carlo(const Study& study, const std::vector<Tolerance>& tolerances, const Sampling& sampling,
                          const StatisticsColumns& out, const Execution& execution) {
  using namespace detail;
  const std::size_t output = output_index(study);
  const std::vector<std::size_t> parameters = parameter_indices(study.mechanism, tolerances);
  if (sampling.samples == 0 || static_cast<double>(sampling.samples) > kLargest) {
    throw CamError(message("samples is ", sampling.samples, ", but must be from 1 to 1e15."));
  }
  const std::unique_ptr<Simulator> simulator = sampling.method == MonteCarloMethod::exact
                                                   ? study.mechanism.simulator(output, study.angles, execution)
                                                   : std::make_unique<FirstOrder>(study, output, execution);
  const std::size_t angles = study.angles.size();
  if (angles == 0) return 0;

  const std::size_t block = samples_per_block(angles);
  // One sample of very many angles can take seconds, so it too must notice a request to stop.
  const Execution serial{1, keep_enclosing_call_going};
  OrderedTotal blocks(angles);
  for_blocks({sampling.samples, block, 2, 1}, execution, [&](std::size_t first, std::size_t count) {
    Tally tally(angles);
    std::vector<double> error(angles);
    std::vector<Deviation> deviations(study.mechanism.parameters().size());
    for (std::size_t sample = first; sample < first + count; ++sample) {
      for (std::size_t k = 0; k < tolerances.size(); ++k) {
        deviations[parameters[k]].constant =
            tolerance_draw(sampling.seed, sample, parameters[k], tolerances[k].lower, tolerances[k].upper);
      }
      if (simulator->run(deviations, error.data(), serial)) tally.add(error.data());
    }
    blocks.add(first / block, std::move(tally));
  });

  if (blocks.total().count() == 0) {
    throw DesignError(
        message("none of the ", sampling.samples, " samples could be assembled: a dimension is ",
                "impossible, or the follower jams or loses contact. Check the tolerances' size and unit."));
  }
  blocks.total().write(out);
  return sampling.samples - blocks.total().count();
}

}  // namespace camcore
