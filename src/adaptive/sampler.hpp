// The rounds of one line (see lines.hpp): first its grid, to the errors that `until` asks for, then its search. They
// follow from the deck and the trials alone, so a new AdaptiveSampler repeats them after a restart and no state is
// stored.
#pragma once

#include <memory>
#include <vector>

#include "adaptive/search.hpp"
#include "adaptive/until.hpp"

namespace stochres {

/// How a line ended.
struct LineOutcome {
  struct GridPoint {
    std::size_t point = 0;  ///< of the study
    std::size_t trials = 0;
    TargetStatus status = TargetStatus::reached;
    void archive(Archive& io) { io(point, trials, status); }
  };
  std::vector<GridPoint> grid;
  std::vector<TrialRequest> added;
  Optimum optimum;

  void archive(Archive& io) { io(grid, added, optimum); }
};

class AdaptiveSampler {
 public:
  /// The study must outlive it.
  AdaptiveSampler(const Study& study, std::size_t line);

  /// Decides round after round until the store lacks a trial. Returns what it has asked for since the last call.
  std::vector<TrialRequest> catch_up(const TrialStore& store);
  [[nodiscard]] bool is_finished() const { return has_begun_ && round_.empty(); }
  /// Once it is finished.
  [[nodiscard]] LineOutcome outcome() const;

 private:
  std::vector<TrialRequest> next_round(const TrialStore& store);
  [[nodiscard]] std::vector<TrialRequest> grid_requests() const;

  const Study* study_;
  std::vector<LineOutcome::GridPoint> grid_;
  std::vector<TrialRequest> round_;
  bool has_begun_ = false;
  std::unique_ptr<Search> search_;
};

}  // namespace stochres
