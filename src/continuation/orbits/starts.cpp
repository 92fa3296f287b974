#include "continuation/orbits/starts.hpp"

#include <numbers>

#include "continuation/orbits/remesh.hpp"

namespace stochres {
namespace {

/// In strides, from the point where the branch begins. They are tried in turn.
constexpr std::array hopf_distances{0.2, 0.05, 1e-2, 2e-3, 4e-4, 1e-4, 2e-5};
constexpr std::array fork_distances{5e-2, 1e-2, 2e-3, 4e-4};

/// The first of the distances whose orbit is so near that nothing can have happened on the way, or else the last that
/// gives an orbit at all.
std::optional<OrbitStart> start_beside(OrbitCurve& curve, const Vector& u, const Vector& direction,
                                       std::span<const double> distances) {
  std::optional<OrbitStart> last;
  for (const double length : distances) {
    std::optional<OrbitStart> start = OrbitStart::near(curve, moved(u, direction, length), direction);
    if (!start) continue;
    if (std::abs(start->row.multipliers.passage(0)) < 0.01 &&
        std::abs(start->row.value() - u.back()) < curve.ode.range().step / 2)
      return start;
    last = std::move(start);
  }
  return last;
}

/// The orbit of no amplitude, and the direction in which it grows.
std::pair<Vector, Vector> hopf_orbit(const BranchPoint& hopf, const HopfMode& mode) {
  const std::size_t n = mode.sine.size();
  const std::size_t count = mesh_size(0);
  const Vector durations(count, 2 * std::numbers::pi / hopf.frequency / static_cast<double>(count));
  const auto rest = [&](double /*time*/, std::span<double> state) { std::copy_n(hopf.u.begin(), n, state.begin()); };
  const auto swing = [&](double time, std::span<double> state) {
    const double phase = hopf.frequency * time;
    for (std::size_t a = 0; a < n; ++a) state[a] = mode.cosine[a] * std::cos(phase) + mode.sine[a] * std::sin(phase);
  };
  Vector direction = sampled(swing, n, durations, 0);
  std::fill_n(direction.rbegin(), count + 1, 0);
  return {sampled(rest, n, durations, hopf.value()), direction};
}

}  // namespace

std::optional<OrbitStart> OrbitStart::near(OrbitCurve& curve, const Vector& guess, const Vector& direction) {
  std::optional<ContinuationState> state = curve.start(guess, direction);
  std::optional<Multipliers> multipliers = state ? Multipliers::of(curve, state->u) : std::nullopt;
  if (!state || !multipliers) return {};
  return OrbitStart{*state, curve.winding, OrbitRow::of(curve, state->u, std::move(*multipliers))};
}

std::optional<OrbitStart> start_at_hopf(Ode& ode, const BranchPoint& hopf) {
  const std::optional<HopfMode> mode = HopfMode::at(ode, hopf.u, hopf.frequency);
  if (!mode) return {};
  OrbitCurve curve(ode, Vector(ode.size()));
  const auto [rest, direction] = hopf_orbit(hopf, *mode);
  return start_beside(curve, rest, direction, hopf_distances).value_or(OrbitStart{.row = OrbitRow::of(ode, hopf)});
}

std::vector<OrbitStart> starts_at_fork(OrbitCurve& curve, const Fork& fork) {
  const OrbitStart lost{.row = fork.row};
  if (fork.row.kind == OrbitKind::period_doubling) {
    OrbitCurve doubled(curve.ode, moved(curve.winding, curve.winding, 1));
    const Vector u = twice_around(fork.u, curve.winding);
    const Vector direction = doubled.direction_across(u, twice_around(fork.tangent, Vector(curve.ode.size())));
    return {start_beside(doubled, u, direction, fork_distances).value_or(lost)};
  }
  const Vector direction = curve.direction_across(fork.u, fork.tangent);
  const auto start = [&](double side) {
    return start_beside(curve, fork.u, divided(direction, side), fork_distances).value_or(lost);
  };
  return {start(1), start(-1)};
}

std::optional<OrbitStart> start_of_half(Ode& ode, const Vector& u, const Vector& winding) {
  OrbitCurve curve(ode, divided(winding, 2));
  const Vector guess = first_part(Mesh(u, winding), 2);
  return OrbitStart::near(curve, guess, axis(guess.size()));
}

Criticality criticality_of_orbits(Ode& ode, const BranchPoint& hopf) {
  const std::optional<HopfMode> mode = HopfMode::at(ode, hopf.u, hopf.frequency);
  if (!mode) return Criticality::none;
  OrbitCurve curve(ode, Vector(ode.size()));
  const auto [rest, direction] = hopf_orbit(hopf, *mode);
  for (const double length : {0.03, 0.1, 0.3, 1.0, 3.0}) {
    const std::optional<OrbitStart> start = OrbitStart::near(curve, moved(rest, direction, length), direction);
    if (!start || start->row.is_neutral()) continue;
    return start->row.multipliers.nearest(0).growth > 0 ? Criticality::subcritical : Criticality::supercritical;
  }
  return Criticality::none;
}

}  // namespace stochres
