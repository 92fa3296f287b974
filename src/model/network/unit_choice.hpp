// The key `units`: those that a stimulus drives, or that a measure looks at.
#pragma once

#include <cstdint>
#include <vector>

#include "model/network/network.hpp"

namespace stochres {

/// Rising, and without repeats.
using UnitList = std::vector<std::uint32_t>;

class UnitChoice {
 public:
  UnitChoice() = default;
  /// All of so many units.
  explicit UnitChoice(std::size_t units) : among_(units), count_(units) {}
  /// Throws KeyError for a unit that the network lacks.
  UnitChoice(const Options& options, std::size_t units);

  /// `each` is allowed where it is asked for.
  static Option option(const std::string& help, bool takes_each = false);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] bool is_all() const { return count_ == among_; }
  /// Whether every unit is to be analysed alone.
  [[nodiscard]] bool is_each() const { return rule_ == Rule::each; }
  /// Whether the unit may differ between trials.
  [[nodiscard]] bool is_by_degree() const { return rule_ == Rule::hub || rule_ == Rule::leaf; }
  /// Empty unless the deck lists them.
  [[nodiscard]] const UnitList& listed() const { return listed_; }

  [[nodiscard]] UnitList in_trial(const Network& network, std::uint64_t seed, std::size_t trial) const;

 private:
  enum class Rule { all, each, listed, hub, leaf };

  Rule rule_ = Rule::all;
  std::size_t among_ = 1;
  std::size_t count_ = 1;
  UnitList listed_;
};

}  // namespace stochres
