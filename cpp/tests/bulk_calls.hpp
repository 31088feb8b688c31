// Every bulk call of the public interface, in one form, for the tests of what they all promise.
#pragma once

#include <camcore/camcore.hpp>
#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace camcore::testing {

/// Hands out a call's output columns, of which one may be null.
class Buffers {
 public:
  explicit Buffers(std::optional<std::size_t> missing = {}) : missing_(missing) {}

  double* numbers(std::size_t size) { return withheld() ? nullptr : numbers_.emplace_back(size).data(); }
  bool* flags(std::size_t size) {
    return withheld() ? nullptr : flags_.emplace_back(std::make_unique<bool[]>(size)).get();
  }
  std::size_t handed_out() const { return count_; }
  /// For a call that returns its result.
  void keep(const std::vector<double>& column) { numbers_.push_back(column); }
  const std::deque<std::vector<double>>& written() const { return numbers_; }

 private:
  bool withheld() { return count_++ == missing_; }

  std::optional<std::size_t> missing_;
  std::size_t count_ = 0;
  std::deque<std::vector<double>> numbers_;
  std::vector<std::unique_ptr<bool[]>> flags_;
};

struct BulkCall {
  std::string name;
  std::function<void(Buffers&, const Execution&)> run;
};

/// One of each kind.
std::vector<std::shared_ptr<const Mechanism>> mechanisms();

/// On `size` angles or points. The calls own their models, which are new, and so have nothing cached.
std::vector<BulkCall> bulk_calls(std::size_t size);

}  // namespace camcore::testing
