#include "continuation/orbits/orbit_points.hpp"

#include <numbers>

#include "continuation/arc.hpp"

namespace stochres {
namespace {

/// Of the step.
constexpr double bracket_width = 1e-7;
constexpr double unfolded_width = 0.03;
/// In strides.
constexpr double orbit_noise = 1e-3;
constexpr std::size_t most_points_in_step = 12;

using OrbitArc = Arc<Orbit>;

class PointSearch {
 public:
  PointSearch(OrbitArc& arc, bool may_turn) : arc_(arc), may_turn_(may_turn) {}

  /// Where one test changes its sign, the others may do so on either side.
  bool search(const OrbitArc::Place& left, const OrbitArc::Place& right) {
    const OrbitArc::Test test = failing_test(left.point.multipliers, right.point.multipliers);
    if (!test) return true;
    if (++zeros_ > most_points_in_step) return false;
    const std::optional<OrbitArc::Bracket> bracket = arc_.zero(test, left, right, bracket_width);
    return bracket && search(left, bracket->left) && add(*bracket) && search(bracket->right, right);
  }

  std::vector<OrbitPoint> points;

 private:
  static OrbitArc::Test failing_test(const Multipliers& left, const Multipliers& right) {
    for (const double angle : {0.0, std::numbers::pi}) {
      if ((left.passage(angle) > 0) == (right.passage(angle) > 0)) continue;
      return [angle](const Orbit& orbit) { return orbit.multipliers.passage(angle); };
    }
    if (left.unstable() == right.unstable()) return {};
    return [k = std::min(left.unstable(), right.unstable())](const Orbit& orbit) {
      return orbit.multipliers.values[k].growth;
    };
  }

  bool add(const OrbitArc::Bracket& bracket) {
    const Multipliers& left = bracket.left.point.multipliers;
    const Multipliers& right = bracket.right.point.multipliers;
    if (left.unstable() == right.unstable()) return true;  // a huge multiplier has changed its sign
    if (last_) {
      std::optional<OrbitArc::Place> between =
          bracket.left.share - last_->share > bracket_width
              ? arc_.at((last_->share + bracket.left.share) / 2, *last_, bracket.left)
              : last_;
      if (!between) return false;
      const bool is_stable = between->point.multipliers.unstable() == 0;
      points.push_back({std::move(between->point), OrbitKind::regular, is_stable});
    }
    const Multiplier& critical = right.values[std::min(left.unstable(), right.unstable())];
    OrbitKind kind = OrbitKind::torus;
    if (std::abs(critical.angle) < 1e-5)
      kind = may_turn_ && !critical.is_transverse ? OrbitKind::fold_of_cycles : OrbitKind::branch;
    if (std::abs(critical.angle) > std::numbers::pi - 1e-5) kind = OrbitKind::period_doubling;
    const bool forks = !critical.is_transverse && (kind == OrbitKind::branch || kind == OrbitKind::period_doubling);
    points.push_back({bracket.right.point, kind, left.unstable() == 0 || right.unstable() == 0, forks});
    last_ = bracket.right;
    return true;
  }

  OrbitArc& arc_;
  bool may_turn_;
  std::size_t zeros_ = 0;
  std::optional<OrbitArc::Place> last_;
};

}  // namespace

std::optional<Orbit> Orbit::at(OrbitCurve& curve, Vector u) {
  std::optional<Multipliers> multipliers = Multipliers::of(curve, u);
  if (!multipliers) return {};
  return Orbit{std::move(u), std::move(*multipliers)};
}

std::optional<std::vector<OrbitPoint>> orbit_points(OrbitCurve& curve, const Orbit& first, const Orbit& last,
                                                    const Vector& strides, bool may_turn) {
  OrbitArc arc(
      curve, first.u, last.u, strides, [&](Vector u) { return Orbit::at(curve, std::move(u)); }, orbit_noise,
      unfolded_width);
  PointSearch search(arc, may_turn);
  if (!search.search({0, first}, {1, last})) return {};
  // Two folds leave the parameter on its way.
  if (std::ranges::count(search.points, OrbitKind::branch, &OrbitPoint::kind) == 2 &&
      !curve.ode.has_transverse_modes()) {
    for (OrbitPoint& point : search.points) {
      if (point.kind == OrbitKind::branch)
        std::tie(point.kind, point.forks) = std::pair(OrbitKind::fold_of_cycles, false);
    }
  }
  return std::move(search.points);
}

}  // namespace stochres
