#include "model/network/unit_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/limits.hpp"

namespace stochres {

UnitChoice::UnitChoice(const Options& options, std::size_t units) : UnitChoice(units) {
  const std::string& word = options.word("units");
  if (word.empty() || word == "all") return;
  if (word == "each") {
    rule_ = Rule::each;
  } else if (word == "hub" || word == "leaf") {
    rule_ = word == "hub" ? Rule::hub : Rule::leaf;
    count_ = 1;
  } else {
    rule_ = Rule::listed;
    for (const std::string& number : options.list("units"))
      listed_.push_back(static_cast<std::uint32_t>(std::stoul(number)));
    count_ = listed_.size();
    if (listed_.back() < units) return;
    options.refuse("units", fmt::format("there is no unit {}: they are counted from 0, and the last is {}",
                                        listed_.back(), units - 1));
  }
}

Option UnitChoice::option(const std::string& help, bool takes_each) {
  Option option = Option::of_kind(Option::Kind::units, "units", help);
  option.bounds = {0, limits::units - 1};
  option.words = {"all", "hub", "leaf"};
  return takes_each ? option.or_word("each") : option;
}

UnitList UnitChoice::in_trial(const Network& network, std::uint64_t seed, std::size_t trial) const {
  if (rule_ == Rule::listed) return listed_;
  UnitList units(count_);
  std::iota(units.begin(), units.end(), 0);
  if (is_by_degree()) {
    const std::vector<std::uint32_t> degrees = network.degrees(seed, trial);
    const auto first = rule_ == Rule::hub ? std::ranges::max_element(degrees) : std::ranges::min_element(degrees);
    units.front() = static_cast<std::uint32_t>(first - degrees.begin());
  }
  return units;
}

}  // namespace stochres
