#include "deck/sections/sections.hpp"

#include <algorithm>

#include "deck/values.hpp"
#include "moments/studies.hpp"

namespace stochres {
namespace {

bool enters_equations(const std::string& key) {
  return (key.starts_with("model.") || key.starts_with("network.") || key.starts_with("stimulus.")) &&
         !key.starts_with("model.initial.");
}

const Option& continued_option(const Reading& reading, const DeckNode& name) {
  std::vector<std::string> valid;
  std::ranges::copy_if(reading.sweepable, std::back_inserter(valid), enters_equations);
  if (std::ranges::count(valid, name.text) == 0) {
    if (reading.study.settings.option(name.text) != nullptr) {
      name.refuse("must name a number in the equations of the model, network or stimulus");
    }
    const auto full = std::ranges::find_if(valid, [&](const auto& key) { return key.ends_with("." + name.text); });
    name.refuse(unknown_key_cause(full == valid.end() ? name.text : *full, valid));
  }
  const Option& option = *reading.study.settings.option(name.text);
  if (option.kind == Option::Kind::integer) name.refuse("names a whole number, which can only be an axis");
  if (reading.study.axis_of(name.text) != nullptr) name.refuse("is an axis already; give that key one value");
  return option;
}

}  // namespace

void read_continuation(Reading& reading, DeckNode& node) {
  read_options(reading, node, continuation_type(), "continuation", Sweeps::refused);
  const Options& options = reading.study.settings["continuation"];
  if (!options.has("parameter") || !reading.unread.empty()) return;
  const Option* option = nullptr;
  reading.attempt("continuation.parameter", [&] { option = &continued_option(reading, *node.find("parameter")); });
  for (const char* end : {"from", "to"}) {
    if (option == nullptr || !options.has(end)) continue;
    reading.attempt(options.path_of(end), [&] { check_number(options(end), *node.find(end), *option); });
  }
}

}  // namespace stochres
