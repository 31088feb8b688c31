// Threads change no result. Under ThreadSanitizer these tests also show that they share nothing unguarded.
#include <doctest/doctest.h>

#include <future>
#include <vector>

#include "bulk_calls.hpp"

using namespace camcore;
using namespace camcore::testing;

namespace {

auto result_of(const BulkCall& call, int threads) {
  Buffers out;
  call.run(out, {threads});
  return out.written();
}

}  // namespace

TEST_CASE("many threads can share models that none has used yet") {
  const std::vector<BulkCall> shared = bulk_calls(200);
  const std::vector<BulkCall> own = bulk_calls(200);
  for (std::size_t k = 0; k < shared.size(); ++k) {
    INFO(shared[k].name);
    std::vector<std::future<decltype(result_of(own[k], 1))>> results(8);
    for (auto& result : results) result = std::async(std::launch::async, [&] { return result_of(shared[k], 2); });
    const auto expected = result_of(own[k], 1);
    for (auto& result : results) CHECK((result.get() == expected));
  }
}

TEST_CASE("a call gives the same bits on one thread and on several") {
  // Enough for the lightest kernel to start a second thread.
  for (const BulkCall& call : bulk_calls(17000)) {
    INFO(call.name);
    const auto on_several = result_of(call, 4);
    CHECK((on_several == result_of(call, 1)));
  }
}
