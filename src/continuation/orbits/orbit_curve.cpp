#include "continuation/orbits/orbit_curve.hpp"

#include <numeric>

#include "continuation/orbits/remesh.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

/// Of the logarithm of a duration.
constexpr double duration_stride = 0.25;
/// In strides, for an orbit that is `full_amplitude` of them wide or more. At the mesh points the error is far less.
constexpr double mesh_tolerance = 3e-5;
constexpr double full_amplitude = 10;
constexpr double strides_per_asymmetry = 0.25;

/// Whether such a part of the winding is one too, so that the orbit could be another one so many times.
bool can_be_parted(const Vector& winding, const Vector& periods, std::size_t parts) {
  for (std::size_t a = 0; a < periods.size(); ++a) {
    if (periods[a] > 0 && std::lround(winding[a] / periods[a]) % static_cast<long>(parts) != 0) return false;
  }
  return true;
}

double asymmetry_of(const Mesh& mesh, Vector strides) {
  const std::size_t n = mesh.n;
  Vector apart(mesh.u.size());
  for (std::size_t node = 0; node < mesh.nodes(); ++node) {
    const std::size_t j = node / degree;
    const double time = mesh.start(j) + mesh.duration(j) * static_cast<double>(node % degree) / degree;
    mesh.state_at(time + mesh.period() / 2, {&apart[node * n], n});
    for (std::size_t a = 0; a < n; ++a) apart[node * n + a] -= mesh.gain[a] / 2 + mesh.at(node, a);
  }
  strides.resize(mesh.u.size(), duration_stride);
  Sliding sliding;
  sliding.factor(mesh, strides);
  sliding.shorten(apart);
  return length_of(apart, strides);
}

double amplitude_of(const Mesh& mesh, const Vector& strides) {
  double widest = 0;
  for (std::size_t a = 0; a < mesh.n; ++a) widest = std::max(widest, swing_of(mesh, strides, a));
  return widest;
}

}  // namespace

double swing_of(const Mesh& mesh, const Vector& strides, std::size_t variable) {
  std::size_t lowest = variable;
  std::size_t highest = variable;
  for (std::size_t i = variable; i < mesh.first_duration(); i += mesh.n) {
    if (mesh.u[i] < mesh.u[lowest]) lowest = i;
    if (mesh.u[i] > mesh.u[highest]) highest = i;
  }
  return (mesh.u[highest] - mesh.u[lowest]) / std::max(strides[lowest], strides[highest]);
}

/// The unknowns are counted in strides, and are all 1 at the guess. There are more of them than equations, and each
/// step is the shortest that will do.
class OrbitCurve::Newton : public StructuredSystem {
 public:
  Newton(OrbitCurve& curve, const Vector& guess, const Vector& direction, const Vector& strides, double reach)
      : curve_(curve),
        guess_(guess),
        direction_(direction),
        strides_(strides),
        reach_(reach),
        pinned_(pinned_unknown(direction)),
        u_(guess) {}

  const Vector& place(std::span<const double> x) {
    for (std::size_t i = 0; i < u_.size(); ++i) u_[i] = guess_[i] + strides_[i] * (x[i] - 1);
    if (pinned_) u_[*pinned_] = guess_[*pinned_];
    return u_;
  }

  void values(std::span<const double> x, std::span<double> results) override {
    const bool strays = !std::ranges::all_of(x, [&](double each) { return std::abs(each - 1) <= reach_; });
    const bool diverges = steps_ > 3 && last_step_ > step_before_ && last_step_ > 1e-3;
    std::ranges::fill(results, strays || diverges ? undefined : 0);
    if (!strays && !diverges) collocation_residual(curve_.ode, curve_.mesh(place(x)), strides_, results);
  }

  // Near the solution the last factors serve as well as new ones.
  void factor(std::span<const double> x) override {
    const bool is_fast = last_step_ < 0.1 && (steps_ == 1 || last_step_ < 0.1 * step_before_);
    if (steps_ == 0 || !is_fast) curve_.factor(place(x), direction_, strides_);
  }

  void solve(std::span<const double> right, std::span<double> step) override {
    const Vector change = curve_.change_for(right, strides_);
    std::ranges::transform(change, strides_, step.begin(), std::divides{});
    step_before_ = std::exchange(last_step_, length_of(change, strides_));
    ++steps_;
  }

 private:
  OrbitCurve& curve_;
  const Vector& guess_;
  const Vector& direction_;
  const Vector& strides_;
  double reach_;
  std::optional<std::size_t> pinned_;
  Vector u_;
  int steps_ = 0;
  double last_step_ = 0;
  double step_before_ = 0;
};

void OrbitCurve::factor(const Vector& u, const Vector& direction, const Vector& strides) {
  const Mesh own = mesh(u);
  sliding_.factor(own, strides);
  borders_ = {sliding_.phase_row(), normal_of(direction, strides)};
  std::ranges::transform(borders_[1], strides, borders_[1].begin(), std::divides{});
  const double speed =
      std::sqrt(std::inner_product(strides.begin(), strides.end(), borders_[0].begin(), 0.0, std::plus{},
                                   [](double stride, double entry) { return stride * entry * stride * entry; }));
  for (double& entry : borders_[0]) entry /= speed;
  system_.factor(ode, own, strides, borders_);
  tangent_ = system_.solve({}, 1);
  sliding_.shorten(tangent_);
  const double length = across(tangent_);
  for (double& entry : tangent_) entry /= length;
}

double OrbitCurve::across(const Vector& change) const {
  return std::inner_product(change.begin(), change.end(), borders_[1].begin(), 0.0);
}

// Sliding is only as exact as the mesh, and would slow the convergence where it is not needed.
Vector OrbitCurve::change_for(std::span<const double> residuals, const Vector& strides) const {
  Vector fixed = system_.solve(residuals, 0);
  const double length = length_of(fixed, strides);
  if (length < 1e-3) return fixed;
  Vector slid = fixed;
  sliding_.shorten(slid);
  const double excess = across(slid);
  slid = moved(std::move(slid), tangent_, -excess);
  return 3 * length_of(slid, strides) < length ? slid : fixed;
}

std::optional<Vector> OrbitCurve::correct(const Vector& guess, const Vector& direction, const Vector& strides,
                                          double reach) {
  Newton newton(*this, guess, direction, strides, reach);
  Vector x(guess.size(), 1);
  if (!find_root(newton, x)) return {};
  return newton.place(x);
}

std::optional<Vector> OrbitCurve::tangent_at(const Vector& u, const Vector& direction, const Vector& strides) {
  factor(u, direction, strides);
  return are_finite(tangent_) ? std::optional(tangent_) : std::nullopt;
}

// The system is singular there, so nearly any right-hand side gives its null vector.
Vector OrbitCurve::direction_across(const Vector& u, const Vector& tangent) {
  const Vector scale = full_strides(u);
  factor(u, tangent, scale);
  Vector right(u.size());
  for (std::size_t i = 0; i < right.size(); ++i) right[i] = std::sin(static_cast<double>(i * i % 1009));
  Vector change = system_.solve(right, 0);
  sliding_.shorten(change);
  return divided(change, length_of(change, scale));
}

Vector OrbitCurve::node_strides(const Mesh& mesh) const {
  Vector strides(mesh.first_duration());
  for (std::size_t node = 0; node < mesh.nodes(); ++node)
    ode.state_strides(mesh.state(node), {&strides[node * mesh.n], mesh.n});
  return strides;
}

OrbitShape OrbitCurve::shape(const Mesh& mesh, const Vector& node_strides) const {
  const std::size_t n = mesh.n;
  OrbitShape shape{.amplitude = amplitude_of(mesh, node_strides), .least_speed = infinity};
  for (std::size_t j = 0; j < mesh.intervals; ++j) {
    double covered = 0;
    for (std::size_t a = 0, i = j * degree * n; a < n; ++a, ++i) {
      covered = std::max(covered, std::abs(mesh.at((j + 1) * degree, a) - mesh.u[i]) / node_strides[i]);
    }
    shape.least_speed = std::min(shape.least_speed, covered / mesh.duration(j));
  }
  shape.least_speed *= mesh.period() / shape.amplitude;
  shape.asymmetry = can_be_parted(winding, ode.periods, 2) ? asymmetry_of(mesh, node_strides) : infinity;
  return shape;
}

std::size_t OrbitCurve::repetitions(const Vector& u) const {
  const Mesh own = mesh(u);
  const Vector strides = node_strides(own);
  const double tolerance = std::min(0.1, 1e-2 * amplitude_of(own, strides));
  Vector later(own.n);
  const auto repeats = [&](std::size_t parts) {
    for (std::size_t j = 0; j < own.intervals; ++j) {
      own.state_at(own.start(j) + own.period() / static_cast<double>(parts), later);
      for (std::size_t a = 0, i = j * degree * own.n; a < own.n; ++a, ++i) {
        if (std::abs(later[a] - winding[a] / static_cast<double>(parts) - u[i]) > tolerance * strides[i]) return false;
      }
    }
    return true;
  };
  for (std::size_t parts = own.intervals / 2; parts > 1; --parts) {
    if (can_be_parted(winding, ode.periods, parts) && repeats(parts)) return parts;
  }
  return 1;
}

bool OrbitCurve::is_physical(const Mesh& mesh) const {
  for (std::size_t node = 0; node < mesh.nodes(); node += degree) {
    if (!ode.is_physical(mesh.state(node), orbit_error)) return false;
  }
  return true;
}

Vector OrbitCurve::strides(const Vector& u) const {
  const Mesh own = mesh(u);
  Vector strides = full_strides(u);
  if (!can_be_parted(winding, ode.periods, 2)) return strides;
  const double shrinking = std::clamp(strides_per_asymmetry * asymmetry_of(own, strides), 1e-7, 1.0);
  for (double& stride : std::span(strides).first(u.size() - 1)) stride *= shrinking;
  return strides;
}

Vector OrbitCurve::full_strides(const Vector& u) const {
  const Mesh own = mesh(u);
  Vector strides = node_strides(own);
  strides.resize(u.size(), duration_stride);
  strides.back() = ode.parameter_stride(is_physical(own));
  return strides;
}

bool OrbitCurve::adapt(ContinuationState& state) {
  constexpr int most_rounds = 6;
  ContinuationState adapted = state;
  for (int round = 0; round < most_rounds; ++round) {
    const Mesh old = mesh(adapted.u);
    const Vector of_nodes = node_strides(old);
    const MeshAdvice advice =
        advise(old, of_nodes, mesh_tolerance * std::min(1.0, amplitude_of(old, of_nodes) / full_amplitude));
    if (!advice.is_resolved) return false;
    if (advice.durations.empty()) break;
    const Vector guess = resampled(old, advice.durations);
    const Vector direction = resampled_change(old, adapted.tangent, advice.durations);
    const Vector scale = strides(guess);
    const bool is_at_end = guess.back() == ranges.front().low || guess.back() == ranges.front().high;
    std::optional<Vector> u = correct(guess, is_at_end ? axis(guess.size()) : direction, scale, 2);
    if (!u) return false;
    const bool has_moved = distance(*u, guess, scale) > 0.01;
    adapted.u = std::move(*u);
    adapted.tangent = is_at_end ? direction : tangent_;
    if (!has_moved) break;
  }
  state = std::move(adapted);
  return true;
}

std::optional<ContinuationState> OrbitCurve::start(const Vector& guess, const Vector& direction) {
  const std::optional<Vector> u = correct(guess, direction, strides(guess), starting_reach);
  std::optional<ContinuationState> state = u ? ContinuationState::at(*this, *u, direction) : std::nullopt;
  return state && adapt(*state) ? state : std::nullopt;
}

}  // namespace stochres
