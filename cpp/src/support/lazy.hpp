// A value that an immutable model computes when first asked.
#pragma once

#include <atomic>
#include <memory>

namespace camcore::detail {

/// Racing threads may each compute the value, and one result is kept. Unlike a lock, that cannot leave a
/// forked child waiting for a thread it does not have.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  template <class Make>
  const T& get(const Make& make) const {
    const T* known = value_.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    std::unique_ptr<const T> made(new T(make()));
    return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  mutable std::atomic<const T*> value_{nullptr};
};

}  // namespace camcore::detail
