// The search for one peak: a window of points that moves and shrinks from round to round. docs/optimum.md has the
// rules.
#pragma once

#include <vector>

#include "adaptive/optimum.hpp"
#include "adaptive/peak_fit.hpp"
#include "adaptive/peak_profile.hpp"

namespace stochres {

/// About how many points a search over one axis or two adds to its grid.
constexpr std::size_t typical_search_points(std::size_t axes) { return axes == 1 ? 7 : 40; }

class Search {
 public:
  /// `grid` is complete. The study must outlive the search.
  Search(const Study& study, std::vector<TrialRequest> grid);

  /// The next round, once the one before is complete. It is empty at the end, and only then.
  std::vector<TrialRequest> next_round(const TrialStore& store);

  [[nodiscard]] const Optimum& optimum() const { return optimum_; }
  /// The points, of the grid too, to which the rounds gave trials.
  [[nodiscard]] std::vector<TrialRequest> added() const;

 private:
  struct Window {
    Position centre{};
    Position radius{};
    double slant = 0;

    [[nodiscard]] Shear shear() const { return {slant, centre[1]}; }
  };
  /// The points at which the output is defined. Heights are negated for a minimum.
  struct View {
    std::vector<Position> positions;
    std::vector<Series> heights;
    std::vector<Observation> observations;
    std::vector<std::size_t> trials;
  };

  /// Straightened as the window is.
  [[nodiscard]] Position position_of(const Coordinates& coordinates) const;
  [[nodiscard]] View look(const TrialStore& store, const std::vector<TrialRequest>& requests) const;
  /// These two return whether the search goes on.
  bool start(const TrialStore& store);
  bool step(const TrialStore& store);
  [[nodiscard]] std::vector<Coordinates> window_points() const;
  std::vector<TrialRequest> lay_window(const TrialStore& store);

  /// `gain` is the factor by which the errors are about to fall.
  Window fitting_window(const PeakFit& fit, double gain);
  [[nodiscard]] double fitting_slant(const PeakFit& fit, const Window& window) const;
  [[nodiscard]] bool is_near(const Window& other) const;
  /// The largest error of the location, in units of the tolerance.
  [[nodiscard]] double excess(const PeakFit& fit) const;
  [[nodiscard]] std::size_t wanted_trials(const View& view, const PeakFit& fit) const;
  void conclude(const View& view, const PeakFit& fit);
  [[nodiscard]] PeakFlag flag_along(std::size_t axis, const PeakProfile& near, const PeakFit& fit) const;

  const Study* study_;
  const OptimumSpec* goal_;
  std::vector<SearchAxis> axes_;
  std::vector<Quantity> outputs_;
  std::vector<TrialRequest> points_;  ///< all that was asked for; `earlier` is what the grid gave
  PeakProfile grid_;
  Window window_;
  Box hull_;  ///< of the window's points
  Position widest_{infinity, infinity};
  std::size_t trials_ = 0;  ///< at each point of the window; 0 before the first
  std::size_t moves_ = 0;   ///< since the trials last grew
  Optimum optimum_;
};

}  // namespace stochres
