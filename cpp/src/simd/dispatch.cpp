// Chooses the instruction set at run time.
#include <cctype>
#include <cstdlib>
#include <string>
#include <vector>
#include <xsimd/xsimd.hpp>

#include "camcore/error.hpp"
#include "camcore/execution.hpp"
#include "simd/kernels.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace camcore {
namespace detail {

namespace baseline {
extern const Kernels kTable;
}
namespace avx2 {
extern const Kernels kTable;
}
namespace avx512 {
extern const Kernels kTable;
}

namespace {

struct InstructionSet {
  const char* name;
  const Kernels* table;
};

/// Best first.
std::vector<InstructionSet> available() {
  std::vector<InstructionSet> sets;
#ifdef CAMCORE_WITH_AVX512
  if (xsimd::available_architectures().has(xsimd::avx512dq{})) sets.push_back({"avx512", &avx512::kTable});
#endif
#ifdef CAMCORE_WITH_AVX2
  if (xsimd::available_architectures().has(xsimd::fma3<xsimd::avx2>{})) sets.push_back({"avx2", &avx2::kTable});
#endif
  sets.push_back({"baseline", &baseline::kTable});
  return sets;
}

std::vector<std::string> available_names() {
  std::vector<std::string> names;
  for (const InstructionSet& set : available()) names.emplace_back(set.name);
  return names;
}

InstructionSet choose() {
  const char* variable = std::getenv("CAMCORE_SIMD");
  std::string wanted = variable != nullptr ? variable : "";
  for (char& letter : wanted) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (wanted == CAMCORE_BASELINE_NAME) wanted = "baseline";
  for (const InstructionSet& set : available()) {
    if (wanted.empty() || wanted == set.name) return set;
  }
  throw CamError(message("CAMCORE_SIMD is '", wanted, "', which is not available on this processor. Unset it, or use ",
                         "one of: ", joined(available_names()), "."));
}

const InstructionSet& chosen() {
  static const InstructionSet set = choose();
  return set;
}

}  // namespace

const Kernels& kernels() { return *chosen().table; }

}  // namespace detail

BuildInfo build_info() {
  return {CAMCORE_VERSION_TEXT, CAMCORE_COMPILER, detail::chosen().name, detail::available_names(),
          detail::default_threads()};
}

}  // namespace camcore
