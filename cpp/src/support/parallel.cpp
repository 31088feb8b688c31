#include "support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

#include "camcore/error.hpp"
#include "support/buffers.hpp"
#include "support/message.hpp"

namespace camcore {
namespace detail {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kPollInterval{50};
constexpr int kMostThreads = 1024;

int usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

/// One call's shared state.
class Job {
 public:
  Job(const Work& work, const Execution& execution, const BlockBody& body, std::size_t blocks, std::size_t threads)
      : work_(work), execution_(execution), body_(body), blocks_(blocks), threads_(threads) {}

  void run() {
    std::vector<std::thread> helpers;
    helpers.reserve(threads_ - 1);
    try {
      while (helpers.size() + 1 < threads_) helpers.emplace_back([this] { help(); });
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the threads that did start do it all.
    }
    guarded([&] {
      take_blocks(true);
      while (!helpers_finish(helpers.size())) poll();
    });
    for (std::thread& helper : helpers) helper.join();
    if (failure_) std::rethrow_exception(failure_);
  }

  /// The outermost job that this thread is taking blocks of.
  static inline thread_local Job* enclosing = nullptr;

  bool keep_going() {
    if (std::this_thread::get_id() == caller_) poll();
    return !stopped_;
  }

 private:
  void help() {
    guarded([&] { take_blocks(false); });
    const std::lock_guard lock(mutex_);
    ++finished_helpers_;
    finished_.notify_one();
  }

  bool helpers_finish(std::size_t count) {
    std::unique_lock lock(mutex_);
    return finished_.wait_for(lock, kPollInterval, [&] { return finished_helpers_ == count; });
  }

  template <class Action>
  void guarded(const Action& action) {
    Job* const outer = enclosing;
    if (outer == nullptr) enclosing = this;
    try {
      action();
    } catch (...) {
      if (!stopped_.exchange(true)) failure_ = std::current_exception();
    }
    enclosing = outer;
  }

  /// Runs shrink as the work runs out, so that the threads finish together.
  void take_blocks(bool polling) {
    for (std::size_t seen = next_; seen < blocks_; seen = next_) {
      const std::size_t run = std::clamp<std::size_t>((blocks_ - seen) / (2 * threads_), 1, work_.longest_run);
      const std::size_t start = next_.fetch_add(run);
      for (std::size_t block = start; block < std::min(start + run, blocks_); ++block) {
        if (stopped_.load(std::memory_order_relaxed)) return;
        const std::size_t first = block * work_.block;
        body_(first, std::min(work_.block, work_.count - first));
        if (polling) poll();
      }
    }
  }

  void poll() {
    if (!execution_.keep_going || Clock::now() - last_poll_ < kPollInterval) return;
    const double taken = static_cast<double>(next_) / static_cast<double>(blocks_);
    if (!execution_.keep_going(std::min(taken, 1.0))) throw Cancelled();
    last_poll_ = Clock::now();
  }

  const Work& work_;
  const Execution& execution_;
  const BlockBody& body_;
  const std::size_t blocks_;
  const std::size_t threads_;
  const std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point last_poll_ = Clock::now();
  std::atomic<std::size_t> next_{0};
  std::atomic<bool> stopped_{false};
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable finished_;
  std::size_t finished_helpers_ = 0;
};

}  // namespace

int default_threads() {
  const char* variable = std::getenv("CAMCORE_THREADS");
  if (variable == nullptr || *variable == '\0') return usable_cores();
  char* end = nullptr;
  const long threads = std::strtol(variable, &end, 10);
  if (*end != '\0' || threads < 1 || threads > kMostThreads) {
    throw CamError(message("CAMCORE_THREADS is '", variable, "', but must be a whole number from 1 to ", kMostThreads,
                           ". Unset it to use every core."));
  }
  return static_cast<int>(threads);
}

bool keep_enclosing_call_going(double /*done*/) { return Job::enclosing->keep_going(); }

void run_blocks(const Work& work, const Execution& execution, const BlockBody& body) {
  if (execution.threads < 0) throw CamError(message("threads is ", execution.threads, ", but cannot be negative."));
  const std::size_t blocks = (work.count + work.block - 1) / work.block;
  std::size_t threads = std::max<std::size_t>(1, blocks / work.blocks_per_thread);
  if (threads > 1) {
    const int allowed = execution.threads > 0 ? std::min(execution.threads, kMostThreads) : default_threads();
    threads = std::min(threads, static_cast<std::size_t>(allowed));
  }
  Job(work, execution, body, blocks, threads).run();
}

}  // namespace detail

void fill_cycle(Span<double> angles, const Execution& execution) {
  detail::require_buffer("angles", angles.data(), angles.size());
  const auto steps = static_cast<double>(angles.size());
  detail::for_blocks({angles.size()}, execution, [&](std::size_t first, std::size_t count) {
    double* block = angles.data() + first;
    const auto start = static_cast<double>(first);
    // Multiplying before dividing makes every angle that can be exact, exact.
    for (int i = 0; i < static_cast<int>(count); ++i) block[i] = (start + i) * 360 / steps;
  });
}

}  // namespace camcore
