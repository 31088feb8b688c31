// Runs a kernel as a few short loops, not one long one.
//
// Where square roots and divisions follow one another, the processor looks too short a way ahead to start on the next
// slice meanwhile. It does overlap the passes of a short loop. Other kernels gain nothing by this.
#pragma once

#include "simd/slice.hpp"

namespace camcore::detail {
inline namespace CAMCORE_ISA {

/// Few enough items for every stage's results to stay in the first-level cache.
constexpr std::size_t kChunk = 128;

/// A stage's result for each slice of a chunk.
template <class T>
class Staged {
 public:
  CAMCORE_INLINE T& operator[](const Slice& slice) { return items_[slice.first % kChunk / kLanes]; }
  CAMCORE_INLINE const T& operator[](const Slice& slice) const { return items_[slice.first % kChunk / kLanes]; }

 private:
  T items_[kChunk / kLanes];
};

struct Chunk {
  std::size_t first;
  std::size_t count;

  template <class Body>
  CAMCORE_INLINE void each(const Body& body) const {
    for_slices(count, [&](const Slice& slice) CAMCORE_ALWAYS { body(Slice{first + slice.first, slice.count}); });
  }

  template <class Body>
  CAMCORE_INLINE auto map(const Body& body) const {
    Staged<decltype(body(Slice{}))> results;
    each([&](const Slice& slice) CAMCORE_ALWAYS { results[slice] = body(slice); });
    return results;
  }

  /// The same, but a slice that `repeats` takes the result of the one before it.
  template <class Body>
  CAMCORE_INLINE auto map(const Staged<bool>& repeats, const Body& body) const {
    Staged<decltype(body(Slice{}))> results;
    each([&](const Slice& slice) CAMCORE_ALWAYS {
      if (repeats[slice]) {
        results[slice] = results[slice.before()];
      } else {
        results[slice] = body(slice);
      }
    });
    return results;
  }
};

template <class Body>
CAMCORE_INLINE void for_chunks(std::size_t count, const Body& body) {
  for (std::size_t first = 0; first < count; first += kChunk) {
    body(Chunk{first, count - first < kChunk ? count - first : kChunk});
  }
}

}  // namespace CAMCORE_ISA
}  // namespace camcore::detail
