/// Marks what the shared library exports. The static one exports nothing from the program or plug-in that holds it.
#pragma once

#ifdef CAMCORE_SHARED
#define CAMCORE_API __attribute__((visibility("default")))
#else
#define CAMCORE_API
#endif
