// The rounds of all lines of a portion, on rank 0. Each line goes on as soon as its own round is complete.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "adaptive/sampler.hpp"
#include "run/remaining_work.hpp"

namespace stochres {

class Rounds final : private Evidence {
 public:
  /// Both must outlive it.
  Rounds(const Portion& portion, const Ledger& ledger) : portion_(&portion), ledger_(&ledger) {}

  /// Repeats the decisions that the ledger allows, and adds what they ask for to `remainder`. False after a stop.
  bool begin(Remainder& remainder, const StopCheck& stop);
  /// For trials that the ledger has been told of. If they complete a round, the next one is added to `remainder`.
  void accept(const Receipt& receipt, Remainder& remainder);

  /// For each line of the portion, once no trial is left.
  [[nodiscard]] const std::vector<LineOutcome>& outcomes() const { return outcomes_; }

 private:
  struct OpenLine {
    Inquiry inquiry;
    std::size_t awaited = 0;  ///< trials
    double reserve = 0;       ///< the cost that progress allows for rounds to come
  };

  void advance(std::size_t index, Remainder& remainder);

  [[nodiscard]] std::unique_ptr<Experiment> experiment(const Coordinates& coordinates) const override;
  [[nodiscard]] bool holds(const Probe& probe) const override;
  void read(const Coordinates& coordinates, Trials& trials) const override;

  const Portion* portion_;
  const Ledger* ledger_;
  std::unordered_map<std::size_t, OpenLine> open_;
  std::unordered_map<std::uint64_t, std::size_t> line_of_key_;
  std::vector<LineOutcome> outcomes_;
};

}  // namespace stochres
