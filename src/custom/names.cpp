#include "custom/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "algebra/sde.hpp"
#include "custom/limits.hpp"
#include "custom/tokens.hpp"

namespace stochres {
namespace {

/// A recorded variable is stored under its name, beside these. Axes need no such list: they take a longer name.
bool is_taken_in_records(std::string_view name) {
  constexpr auto taken = std::to_array<std::string_view>(
      {"time", "time_start", "time_step", "unit", "trial", "recorded", "point", "case", "row", "mean", "spread",
       "stimulus", "events", "graphs", "frequency", "power", "status"});
  const bool is_moment = name.starts_with("mu") || name.starts_with("gamma") || name.starts_with("rho");
  const bool is_course = name.find("_t") != std::string_view::npos && name.find_first_of("123456789") < name.find("_t");
  return std::ranges::count(taken, name) > 0 || (is_moment && is_course) || name.starts_with("S_t");
}

std::string name_fault(const std::string& name, bool is_variable) {
  if (name.ends_with(')')) return fmt::format("this is no name; {}", comma_hint);
  if (!is_name(name)) return "a name is a letter from A to Z, followed by letters, digits and _";
  if (name.size() > limits::name_length) return fmt::format("a name has at most {} characters", limits::name_length);
  if (given_names().contains(name)) {
    return "this name is taken: S, K, t and pi are the stimulus, the coupling, the time and the number";
  }
  if (std::ranges::count(function_names(), name) > 0) return "this name is taken by a function";
  if (is_variable && is_taken_in_records(name)) return "results use this name for something else; choose another";
  return "";
}

}  // namespace

Scope given_names() {
  return {{"S", Sde::stimulus()}, {"K", Sde::coupling()}, {"t", Sde::time()}, {"pi", std::numbers::pi}};
}

std::vector<KeyError> name_errors(const Definition& definition) {
  std::vector<KeyError> errors;
  std::map<std::string, std::string> section_of;
  const auto check = [&](const std::string& section, const std::string& name) {
    std::string fault = name_fault(name, section == "variables");
    if (const auto [first, is_new] = section_of.emplace(name, section); !is_new) {
      fault = fmt::format("this name is also given under '{}'", first->second);
    }
    if (!fault.empty()) errors.emplace_back(section + "." + name, fault);
  };
  for (const Formula& parameter : definition.parameters) check("parameters", parameter.name());
  for (const Formula& let : definition.lets) check("let", let.name());
  for (const Definition::Variable& variable : definition.variables) check("variables", variable.name);
  return errors;
}

}  // namespace stochres
