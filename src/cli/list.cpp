#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "cli/commands.hpp"
#include "core/text.hpp"
#include "deck/kinds.hpp"
#include "deck/sections/adaptive.hpp"
#include "measure/measure.hpp"
#include "model/clock.hpp"
#include "model/custom/custom_type.hpp"
#include "model/network/coupling.hpp"
#include "model/noise/noise.hpp"
#include "model/stimulus/stimulus.hpp"
#include "model/units/unit_values.hpp"
#include "moments/studies.hpp"

namespace stochres {
namespace {

struct Category {
  std::string name;
  std::string singular;
  Catalogue types;
};

std::vector<Category> categories() {
  return {{"models", "model", all_model_types()},
          {"noises", "noise", noise_types()},
          {"networks", "network", network_types()},
          {"stimuli", "stimulus", stimulus_types()},
          {"measures", "measure", measure_types()},
          {"sections",
           "section",
           {&top_level_type(), &normal_type(), &uniform_type(), &coupling_type(), &time_type(), &record_type(),
            &continuation_type(), &second_parameter_type(), &trials_type(), &optimum_type()}}};
}

std::string default_text(const Option& option) {
  if (option.is_required) return "required";
  if (!option.fallback.is_set()) return "optional";
  return "default " + (option.fallback.word.empty() ? exact_text(option.fallback.number) : option.fallback.word);
}

std::string option_traits(const Option& option) {
  std::vector<std::string> traits{default_text(option)};
  if (!option.unit.empty()) traits.push_back("in " + option.unit);
  if (option.kind == Option::Kind::integer) traits.emplace_back("a whole number");
  if (option.kind == Option::Kind::expression) traits.emplace_back("an expression");
  if (option.kind == Option::Kind::units) traits.emplace_back("a list");
  if (option.is_numeric() && !option.bounds.text().empty()) traits.push_back(option.bounds.text());
  if (!option.words.empty())
    traits.push_back((option.kind == Option::Kind::word ? "" : "or ") + join(option.words, " | "));
  return join(traits, "; ");
}

void print_type(const Type& type, const Category& category, std::ostream& out) {
  out << fmt::format("{} {}: {}\n", category.singular, type.name, type.summary);
  if (!type.definition.empty()) {
    out << '\n';
    for (const std::string& line : split(trim(type.definition), '\n')) out << "    " << line << '\n';
  }
  if (!type.options.empty()) out << '\n';
  std::size_t width = 0;
  for (const Option& option : type.options) width = std::max(width, option.name.size());
  for (const Option& option : type.options) {
    out << fmt::format("  {:<{}}  {} ({})\n", option.name, width, option.help, option_traits(option));
  }
  out << '\n';
}

}  // namespace

void list_command(const std::string& name, std::ostream& out) {
  const std::string wanted = lower_case(name);
  std::vector<std::string> names;
  bool is_known = false;
  for (const Category& category : categories()) {
    names.push_back(category.name);
    const bool wants_all = wanted.empty() || wanted == category.name || wanted == category.singular;
    for (const Type* type : category.types) {
      names.push_back(type->name);
      if (!wants_all && wanted != lower_case(type->name)) continue;
      print_type(*type, category, out);
      is_known = true;
    }
  }
  if (!is_known) throw InputError(fmt::format("unknown type '{}'; {}", name, suggestion(name, names)));
}

}  // namespace stochres
