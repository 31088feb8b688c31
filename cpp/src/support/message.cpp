#include "support/message.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace camcore::detail {
namespace {

/// Levenshtein distance, ignoring letter case in `typed`.
std::size_t edits(const std::string& typed, const std::string& choice) {
  std::vector<std::size_t> row(choice.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const bool same = std::tolower(static_cast<unsigned char>(letter)) == choice[j - 1];
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string unknown_name(const std::string& kind, const std::string& name, const std::vector<std::string>& choices) {
  std::string hint;
  std::size_t fewest = name.size() / 3 + 2;
  for (const std::string& choice : choices) {
    if (const std::size_t count = edits(name, choice); count < fewest) {
      fewest = count;
      hint = " Did you mean '" + choice + "'?";
    }
  }
  return message("unknown ", kind, " '", name, "'.", hint, " The choices are: ", joined(choices), ".");
}

}  // namespace camcore::detail
