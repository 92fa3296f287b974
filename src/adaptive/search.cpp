// The rounds of a search. search_verdict.cpp judges each fit.
#include "adaptive/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace stochres {
namespace {

/// Of a window along each axis, for one axis and for two.
constexpr std::array<std::size_t, 2> window_nodes{7, 5};
constexpr std::array<std::size_t, 2> most_moves{8, 12};
constexpr std::array<double, 2> radius_factor{2, 1.6};

}  // namespace

Search::Search(const Study& study, std::vector<TrialRequest> grid)
    : study_(&study), goal_(&*study.adaptive.optimum), points_(std::move(grid)) {
  for (const std::string& key : goal_->over) axes_.emplace_back(study, key);
  for (TrialRequest& point : points_) point.earlier = point.trials;
}

std::vector<TrialRequest> Search::added() const {
  std::vector<TrialRequest> added = points_;
  std::erase_if(added, [](const TrialRequest& point) { return point.trials == point.earlier; });
  return added;
}

std::vector<TrialRequest> Search::next_round(const TrialStore& store) {
  while (trials_ == 0 ? start(store) : step(store)) {
    std::vector<TrialRequest> round = lay_window(store);
    if (round.empty()) continue;  // the window has all its trials already
    ++optimum_.rounds;
    return round;
  }
  return {};
}

Position Search::position_of(const Coordinates& coordinates) const {
  Position position{};
  for (std::size_t d = 0; d < axes_.size(); ++d) position[d] = axes_[d].position(coordinates[axes_[d].column()]);
  return window_.shear().straight(position);
}

Search::View Search::look(const TrialStore& store, const std::vector<TrialRequest>& requests) const {
  View view;
  for (const TrialRequest& request : requests) {
    Observation seen = observe(store, request, study_->settings[""].count("seed"));
    const auto found = seen.series.find(goal_->of);
    if (found == seen.series.end()) continue;
    for (double& height : view.heights.emplace_back(found->second)) height *= goal_->is_minimum ? -1 : 1;
    view.positions.push_back(position_of(request.coordinates));
    view.observations.push_back(std::move(seen));
    view.trials.push_back(request.trials);
  }
  return view;
}

bool Search::start(const TrialStore& store) {
  outputs_ = scalar_outputs(store.experiment(points_.front().coordinates)->schema());
  optimum_.location.resize(axes_.size());
  optimum_.outputs.resize(outputs_.size());
  // Sorted, so that the order of the values in the deck changes no bit.
  std::ranges::sort(points_, {}, [&](const TrialRequest& point) { return position_of(point.coordinates); });
  const View view = look(store, points_);
  if (view.positions.empty()) return false;
  grid_ = PeakProfile(view.positions, view.heights);
  if (grid_.is_flat()) return false;
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    const auto [from, to] = grid_.extent(d, window_depth);
    window_.centre[d] = (from + to) / 2;
    window_.radius[d] = to > from ? (to - from) / 2 : (axes_[d].high() - axes_[d].low()) / 4;
  }
  trials_ = view.trials[grid_.best()];
  return true;
}

std::vector<Coordinates> Search::window_points() const {
  std::vector<Coordinates> nodes{points_.front().coordinates};
  for (std::size_t d = axes_.size(); d-- > 0;) {
    const SearchAxis& axis = axes_[d];
    const bool is_slanted = d == 0 && window_.slant != 0;
    for (const Coordinates& row : std::exchange(nodes, {})) {
      const double across = position_of(row)[1];
      std::map<double, std::size_t> known;
      for (const TrialRequest& point : points_) {
        if (is_slanted && position_of(point.coordinates)[1] != across) continue;
        std::size_t& trials = known[point.coordinates[axis.column()]];
        trials = std::max(trials, std::min(point.trials, trials_));
      }
      const double centre = is_slanted ? window_.shear().place({window_.centre[0], across})[0] : window_.centre[d];
      for (const double value : axis.nodes(centre, window_.radius[d], window_nodes[axes_.size() - 1], known)) {
        nodes.emplace_back(row)[axis.column()] = value;
      }
    }
  }
  return nodes;
}

std::vector<TrialRequest> Search::lay_window(const TrialStore& store) {
  const std::vector<Coordinates> nodes = window_points();
  std::vector<Position> positions;
  positions.reserve(nodes.size());
  for (const Coordinates& node : nodes) positions.push_back(position_of(node));
  hull_ = Box::around(positions);
  std::vector<TrialRequest> round;
  for (const Coordinates& node : nodes) {
    auto point = std::ranges::find(points_, node, &TrialRequest::coordinates);
    if (point == points_.end()) {
      if (store.experiment(node) == nullptr) continue;
      point = points_.insert(point, {node});
    }
    if (point->trials < trials_) round.push_back({node, trials_, std::exchange(point->trials, trials_)});
  }
  return round;
}

bool Search::step(const TrialStore& store) {
  // Every point enters with the same trials, or the noise that they share would not cancel.
  std::vector<TrialRequest> requests;
  for (const TrialRequest& point : points_) {
    const Position position = position_of(point.coordinates);
    const auto is_within = [&](std::size_t d) { return position[d] >= hull_.low[d] && position[d] <= hull_.high[d]; };
    if (point.trials >= trials_ && is_within(0) && is_within(1)) requests.push_back({point.coordinates, trials_});
  }
  const View view = look(store, requests);
  if (view.positions.empty()) {  // the previous fit stands, though it was not final
    optimum_.flag = std::max(optimum_.flag, PeakFlag::imprecise);
    return false;
  }
  const PeakFit fit(axes_, view.positions, view.heights, window_.shear());
  conclude(view, fit);
  const Window fitting = fitting_window(fit, 1);
  if (!is_near(fitting) && moves_ < most_moves[axes_.size() - 1]) {
    window_ = fitting;
    ++moves_;
    return true;
  }
  const std::size_t wanted = wanted_trials(view, fit);
  if (wanted == trials_) return false;
  const Window next = fitting_window(fit, std::sqrt(static_cast<double>(wanted) / static_cast<double>(trials_)));
  if (!is_near(next)) window_ = next;
  trials_ = wanted;
  moves_ = 0;
  return true;
}

// The fifth power of a skewed peak of width s shifts the maximum of a quartic over a radius r by about
// 0.02 s (r / s)^4. At r = 2 s (error / s)^(1/4) that is a third of the error. Two axes add mixed powers.
Search::Window Search::fitting_window(const PeakFit& fit, double gain) {
  Window fitting{fit.place(), window_.radius};
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    const double radius = window_.radius[d];
    const double length = axes_[d].high() - axes_[d].low();
    // Residuals that the noise does not explain show a sharper peak than that. They fall with the fifth power of r.
    if (fit.fits_badly()) widest_[d] = radius * std::max(0.5, std::pow(0.5 / fit.misfit(), 0.2));
    const double floor = d == 1 && window_.slant != 0 ? grid_.crest_floor(d) : grid_.floor(d);
    const bool is_at_end = fit.place()[d] == axes_[d].low() || fit.place()[d] == axes_[d].high();
    double wanted = radius;
    if (!is_at_end && fit.height().value > floor) {
      const double width = std::min(fit.width(d, floor), length);
      wanted = width * std::min(1.0, radius_factor[axes_.size() - 1] *
                                         std::pow(std::max(fit.location_error(d) / gain / width, 1e-6), 0.25));
    }
    fitting.radius[d] = std::clamp(std::min({wanted, widest_[d], length}), radius / 4, 2 * radius);
  }
  fitting.slant = fitting_slant(fit, fitting);
  return fitting;
}

// A window that reaches an end of the first axis stays upright, so that an edge shows as a side of its box.
double Search::fitting_slant(const PeakFit& fit, const Window& window) const {
  if (axes_.size() == 1 || axes_[0].is_integer()) return 0;
  const double slant = window_.slant + fit.slant();
  const double room =
      std::min(window.centre[0] - axes_[0].low(), axes_[0].high() - window.centre[0]) - window.radius[0];
  const double steepest = std::max(room, 0.0) / window.radius[1];
  return std::clamp(slant, -steepest, steepest);
}

bool Search::is_near(const Window& other) const {
  if (std::abs(other.slant - window_.slant) * window_.radius[1] > 0.5 * window_.radius[0]) return false;
  const Position centre = window_.shear().straight(other.centre);
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    const double radius = window_.radius[d];
    if (std::abs(centre[d] - window_.centre[d]) > 0.35 * radius) return false;
    if (other.radius[d] < 0.8 * radius || other.radius[d] > 1.4 * radius) return false;
  }
  return true;
}

}  // namespace stochres
