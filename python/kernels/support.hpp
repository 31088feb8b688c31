// The few lines of C++ that Cython cannot write.
#pragma once

#include <new>
#include <string>

#include "camcore/camcore.hpp"
#include "raise_error.hpp"

namespace camcore::python {

/// The caller's loop owns the parallelism.
inline const Execution& serial() {
  static const Execution execution{1};
  return execution;
}

/// Raises the exception being handled. Needs the GIL.
inline void raise_current() {
  if (PyErr_Occurred() != nullptr) return;  // NumPy may call a loop again after it has failed.
  try {
    throw;
  } catch (const CamError& error) {
    // An index into one block of the loop would mean nothing to the caller.
    std::string text = error.what();
    if (const std::size_t open = text.find('['); open < text.find(' ')) {
      text = "one of the " + text.erase(open, text.find(']') - open + 1);
    }
    raise_error(error, text.c_str());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  }
}

}  // namespace camcore::python
