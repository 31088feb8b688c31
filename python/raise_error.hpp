// Turns the core's exceptions into those of camcore.errors, for both extension modules.
#pragma once

#include <Python.h>

#include <cstring>

#include "camcore/error.hpp"

namespace camcore::python {

/// Needs the GIL.
inline void raise_error(const CamError& error, const char* text) {
  const char* name = "CamError";
  if (dynamic_cast<const DesignError*>(&error) != nullptr) name = "DesignError";
  if (dynamic_cast<const MeasurementError*>(&error) != nullptr) name = "MeasurementError";

  PyObject* module = PyImport_ImportModule("camcore.errors");
  PyObject* type = module != nullptr ? PyObject_GetAttrString(module, name) : nullptr;
  PyObject* message =
      type != nullptr ? PyUnicode_DecodeUTF8(text, static_cast<Py_ssize_t>(std::strlen(text)), "replace") : nullptr;
  if (message != nullptr) PyErr_SetObject(type, message);
  for (PyObject* object : {message, type, module}) Py_XDECREF(object);
}

}  // namespace camcore::python
