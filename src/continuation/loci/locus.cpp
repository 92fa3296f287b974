#include "continuation/loci/locus.hpp"

#include "continuation/arc.hpp"
#include "continuation/loci/locus_curve.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

/// Of the step.
constexpr double codim2_width = 1e-9;

struct OnLocus {
  Vector u;
};
using LocusArc = Arc<OnLocus>;

std::optional<HopfMode> hopf_mode(Ode& ode, LocusCurve& curve, const Vector& u) {
  return curve.frequency(u) > 0 ? HopfMode::at(ode, curve.ode_point(u), curve.frequency(u)) : std::nullopt;
}

bool do_others_decay(Modes modes, double frequency, int critical) {
  for (int i = 0; i < critical && !modes.values.empty(); ++i) {
    const auto apart = [&](const Eigenvalue& each) {
      return std::hypot(each.real, std::abs(each.imaginary) - frequency);
    };
    modes.values.erase(std::ranges::min_element(modes.values, {}, apart));
  }
  return modes.values.empty() || modes.values.front().real < 1e-7 * modes.norm;
}

LocusPoint locus_point(Ode& ode, LocusCurve& curve, const Vector& u, bool is_hopf, LocusPointKind kind) {
  const bool is_double_zero = kind == LocusPointKind::bogdanov_takens;
  LocusPoint point{.u = curve.ode_point(u), .frequency = is_double_zero ? 0 : curve.frequency(u), .kind = kind};
  if (const auto mode = kind == LocusPointKind::regular ? hopf_mode(ode, curve, u) : std::nullopt)
    point.criticality = mode->criticality();
  point.is_physical = ode.is_physical(point.u, state_error);
  const std::optional<Modes> modes = ode.modes(point.u);
  point.is_stable = modes && do_others_decay(*modes, point.frequency, is_hopf || is_double_zero ? 2 : 1);
  point.u.push_back(u.back());
  return point;
}

/// The points of codimension two within one step.
class Codim2Search {
 public:
  Codim2Search(Ode& ode, LocusCurve& curve, const Vector& first, const Vector& last, const Vector& strides)
      : ode_(ode),
        curve_(curve),
        arc_(
            curve, first, last, strides, [](Vector u) { return std::optional(OnLocus{std::move(u)}); }, 1e-6),
        left_{0, {first}},
        right_{1, {last}} {}

  /// These return false if a shorter step is needed.
  bool on_folds() {
    return find(LocusPointKind::cusp, [&](const OnLocus& at) { return curve_.cusp_test(at.u); }) && find_double_zero();
  }

  bool on_hopf_points() {
    if (!find_double_zero()) return false;
    const std::optional<HopfMode> left = hopf_mode(ode_, curve_, left_.point.u);
    const std::optional<HopfMode> right = hopf_mode(ode_, curve_, right_.point.u);
    if (!left || !right || (left->criticality() == Criticality::none && right->criticality() == Criticality::none))
      return true;
    const auto lyapunov = [&](const OnLocus& at) {
      return hopf_mode(ode_, curve_, at.u).value_or(HopfMode{.lyapunov = undefined}).lyapunov;
    };
    // The coefficient also changes its sign through a pole, where another eigenvalue vanishes.
    const double small = 1e-3 * std::max(std::abs(left->lyapunov), std::abs(right->lyapunov)) + left->error;
    if (find(LocusPointKind::bautin, lyapunov) && !found.empty() &&
        !(std::abs(lyapunov(found.back().first.point)) < small))
      found.pop_back();
    return true;
  }

  std::vector<std::pair<LocusArc::Place, LocusPointKind>> found;

 private:
  bool find_double_zero() {
    return find(LocusPointKind::bogdanov_takens, [&](const OnLocus& at) { return curve_.double_zero_test(at.u); });
  }

  bool find(LocusPointKind kind, const LocusArc::Test& test) {
    if ((test(left_.point) > 0) == (test(right_.point) > 0)) return true;
    const std::optional<LocusArc::Bracket> bracket = arc_.zero(test, left_, right_, codim2_width);
    if (bracket) found.emplace_back(bracket->right, kind);
    return bracket.has_value();
  }

  Ode& ode_;
  LocusCurve& curve_;
  LocusArc arc_;
  LocusArc::Place left_;
  LocusArc::Place right_;
};

}  // namespace

Vector Plane::strides(const Vector& u) const {
  Vector strides(u.size(), ode.range().step);
  ode.state_strides(u, strides);
  strides.back() = second.step;
  return strides;
}

void LocusTracer::begin(const Plane& plane, const BranchPoint& point) {
  kind_ = point.kind;
  const bool is_hopf = kind_ == PointKind::hopf;
  rate_share_ = is_hopf ? point.frequency / point.modes.norm : 1;
  LocusCurve curve(plane.ode, plane.second, is_hopf, rate_share_);
  Vector both = point.u;
  both.push_back(plane.start);
  Vector guess = curve.unknowns(both, point.frequency);
  curve.anchor(guess);
  const Vector up = axis(guess.size());
  const std::optional<Vector> u = curve.correct(guess, up, curve.strides(guess), 1);
  if (const std::optional<ContinuationState> start = u ? ContinuationState::at(curve, *u, up) : std::nullopt) {
    trace_.begin(locus_point(plane.ode, curve, start->u, is_hopf, LocusPointKind::regular), start->reversed());
  } else {
    trace_.rows = {locus_point(plane.ode, curve, guess, is_hopf, LocusPointKind::failed)};
  }
}

void LocusTracer::advance(const Plane& plane) {
  if (plane.ode.is_remote(trace_.position.u)) return trace_.end_way();
  LocusCurve curve(plane.ode, plane.second, kind_ == PointKind::hopf, rate_share_);
  if (trace_.position.is_at_end(curve, 1)) {
    const Vector& u = trace_.rows.back().u;
    plane.ode.set_second(plane.second.snapped(u.back()));
    if (plane.ode.is_singular_at(plane.ode.range().snapped(trace_.rows.back().value()))) return trace_.end_way();
  }
  trace_.advance(curve, [&] { return try_step(plane, curve); });
}

bool LocusTracer::try_step(const Plane& plane, LocusCurve& curve) {
  const bool is_hopf = kind_ == PointKind::hopf;
  Vector anchored = trace_.position.u;
  curve.anchor(anchored);
  std::optional<ContinuationState> here =
      ContinuationState::at(curve, anchored, curve.without_vector(trace_.position.tangent));
  if (!here) return false;
  here->length = trace_.position.length;
  std::optional<ContinuationState> next = here->stepped(curve);
  if (!next) return false;
  const Vector strides = curve.strides(here->u);
  Codim2Search search(plane.ode, curve, here->u, next->u, strides);
  if (!(is_hopf ? search.on_hopf_points() : search.on_folds())) return false;

  std::vector<LocusPoint>& rows = trace_.rows;
  const Vector before = rows.back().u;
  std::ranges::sort(search.found, {}, [](const auto& each) { return each.first.share; });
  for (const auto& [place, kind] : search.found) {
    rows.push_back(locus_point(plane.ode, curve, place.point.u, is_hopf, kind));
    // Beyond it the two eigenvalues are real, and nothing bifurcates.
    if (is_hopf && kind == LocusPointKind::bogdanov_takens) {
      trace_.end_way();
      return true;
    }
  }
  rows.push_back(locus_point(plane.ode, curve, next->u, is_hopf, LocusPointKind::regular));
  trace_.position = std::move(*next);
  const Vector first = plane.ode.turned_toward(rows.front().u, before);
  const bool falls_through_start = before.back() > first.back() && rows.back().u.back() <= first.back();
  if (trace_.is_on_first_way() && rows.size() > 4 && falls_through_start &&
      foot_on_chord(before, rows.back().u, first, plane.strides(first))) {
    rows.back() = rows.front();
    rows.back().u = first;
    trace_.close();
  }
  return true;
}

}  // namespace stochres
