// Builds error messages.
#pragma once

#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace camcore::detail {

template <class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(10);
  (text << ... << parts);
  return text.str();
}

inline std::string joined(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

/// "unknown <kind> '<name>'", with the likeliest intended choice and then all of them.
std::string unknown_name(const std::string& kind, const std::string& name, const std::vector<std::string>& choices);

}  // namespace camcore::detail
