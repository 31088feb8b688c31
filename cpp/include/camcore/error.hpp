/// The exceptions that camcore throws.
#pragma once

#include <stdexcept>

namespace camcore {

/// Bad input. The message names the value, the rule it breaks and the way out.
class CamError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A motion or mechanism that cannot be built.
class DesignError : public CamError {
 public:
  using CamError::CamError;
};

/// Points that cannot be interpolated or inspected.
class MeasurementError : public CamError {
 public:
  using CamError::CamError;
};

/// `Execution::keep_going` returned false. The call's outputs are partly written.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace camcore
