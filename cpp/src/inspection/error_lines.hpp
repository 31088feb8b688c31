// Scratch space for one block of error lines.
#pragma once

#include "curves/data.hpp"
#include "planar/data.hpp"
#include "simd/kernels.hpp"

namespace camcore::detail {

class ErrorLineBlock {
 public:
  ErrorLines columns() { return {column_[0], column_[1], column_[2], column_[3], column_[4], column_[5]}; }
  LineColumns radial() const { return {column_[0], column_[1], column_[2], column_[3]}; }
  LineColumns normal() const { return {column_[0], column_[1], column_[4], column_[5]}; }

 private:
  alignas(64) double column_[6][kBlock + 8];  // Padded, so that the columns fall in different cache sets.
};

}  // namespace camcore::detail
