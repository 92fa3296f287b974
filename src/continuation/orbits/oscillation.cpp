#include "continuation/orbits/oscillation.hpp"

#include "continuation/matrices.hpp"
#include "continuation/orbits/remesh.hpp"

namespace stochres {
namespace {

/// In strides. Newton's method does the rest.
constexpr double trajectory_tolerance = 2e-3;
/// In strides, of one step. A uniform rotation has no error to limit it.
constexpr double longest_move = 6;
constexpr std::size_t most_steps = 10000;
constexpr std::size_t steps_between_looks = 25;
/// How near a trajectory must return, as a share of its width. Where that leads to no stable orbit, the next counts.
constexpr std::array closeness{2e-2, 2e-3, 2e-4};
constexpr std::size_t most_late_tries = 3;  // in the last round
/// In strides. Narrower oscillations are taken for rest.
constexpr double least_width = 0.2;

/// The equation in units of fixed strides, from a fixed origin.
class ScaledFlow : public VectorField {
 public:
  ScaledFlow(Ode& ode, const Vector& u) : ode_(ode), origin_(u), strides_(ode.strides(u)), u_(u) {}

  const Vector& place(std::span<const double> x) {
    for (std::size_t a = 0; a < x.size(); ++a) u_[a] = origin_[a] + strides_[a] * x[a];
    return u_;
  }
  [[nodiscard]] Vector scaled(const Vector& u) const {
    Vector x(ode_.size());
    for (std::size_t a = 0; a < x.size(); ++a) x[a] = (u[a] - origin_[a]) / strides_[a];
    return x;
  }
  void values(double /*time*/, std::span<const double> x, std::span<double> results) override {
    ode_.residual(place(x), results);
    for (std::size_t a = 0; a < x.size(); ++a) results[a] /= strides_[a];
  }
  void jacobian(double /*time*/, std::span<const double> x, std::span<double> matrix) override {
    const Matrix scaled = scaled_jacobian(ode_, place(x), strides_);
    std::copy_n(scaled.data(), matrix.size(), matrix.begin());
  }

 private:
  Ode& ode_;
  Vector origin_;
  Vector strides_;
  Vector u_;
};

/// The last stretch of a trajectory, which ends near where it began.
struct Loop {
  std::size_t after;  ///< its first whole step
  double start;       ///< in time
  Vector winding;
  Vector outline;
};

class Trajectory {
 public:
  explicit Trajectory(Ode& ode) : ode_(ode) {}

  /// Back to the last passage near the latest point, in the same direction.
  [[nodiscard]] std::optional<Loop> last_loop(double share_of_width) const {
    const Vector& end = points.back();
    const Vector strides = ode_.strides(end);
    const Vector heading = difference(end, points[points.size() - 2]);
    Vector lowest = end;
    Vector highest = end;
    for (std::size_t i = points.size() - 2; i > 0; --i) {
      std::ranges::transform(lowest, points[i], lowest.begin(), std::ranges::min);
      std::ranges::transform(highest, points[i], highest.begin(), std::ranges::max);
      const Vector image = ode_.turned_toward(end, points[i]);
      if (distance(points[i], image, strides) >
          distance(points[i], points[i - 1], strides) + share_of_width * distance(lowest, highest, strides))
        continue;
      const double behind = scaled_product(difference(points[i - 1], image), heading, strides);
      const double ahead = scaled_product(difference(points[i], image), heading, strides);
      if (!(behind < 0 && ahead >= 0)) continue;
      const double share = behind / (behind - ahead);
      Vector passage = interpolated(std::lerp(times[i - 1], times[i], share));
      const double along =
          scaled_product(difference(image, passage), heading, strides) / scaled_product(heading, heading, strides);
      const double width = distance(lowest, highest, strides);
      if (width < least_width || i + 6 > points.size() ||
          distance(moved(passage, heading, along), image, strides) > share_of_width * width)
        continue;
      Loop loop{i, std::lerp(times[i - 1], times[i], share), difference(end, image)};
      loop.winding.pop_back();
      loop.outline = outline_of(loop, lowest, highest);
      return loop;
    }
    return {};
  }

  /// Its mesh takes after the steps.
  [[nodiscard]] Vector unknowns_of(const Loop& loop) const {
    Vector marks(times.begin() + static_cast<std::ptrdiff_t>(loop.after), times.end());
    marks.front() = loop.start;
    const Vector durations = durations_after(marks, mesh_size(static_cast<double>(marks.size()) / 2));
    const auto path = [&](double time, std::span<double> state) {
      std::copy_n(interpolated(loop.start + time).begin(), state.size(), state.begin());
    };
    return sampled(path, ode_.size(), durations, points.back().back());
  }

  /// To move so many strides, at the speed of the last step.
  [[nodiscard]] double time_for(double length) const {
    const std::size_t last = points.size() - 1;
    if (last == 0) return INFINITY;
    return length * (times[last] - times[last - 1]) /
           distance(points[last], points[last - 1], ode_.strides(points[last]));
  }

  [[nodiscard]] bool has_ended(const KnownAttractors& known) const {
    constexpr std::size_t resting_steps = 10;
    const Vector& u = points.back();
    const Vector strides = ode_.strides(u);
    const auto is_near = [&](const Vector& other, double reach) {
      return distance(ode_.turned_toward(other, u), u, strides) < reach;
    };
    const bool rests = points.size() > 2 * resting_steps &&
                       std::all_of(points.end() - resting_steps, points.end(),
                                   [&](const Vector& each) { return distance(each, u, strides) < 1e-4; });
    return rests || !are_finite(u) || is_remote(u) ||
           std::ranges::any_of(known.states, [&](const Vector& state) { return is_near(state, 1); });
  }

  Vector times;
  std::vector<Vector> points;

 private:
  [[nodiscard]] bool is_remote(const Vector& u) const { return ode_.is_remote(ode_.turned_toward(u, points.front())); }

  /// By the cubic through the nearest steps.
  [[nodiscard]] Vector interpolated(double time) const {
    const auto after = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
    const std::size_t first = std::clamp<std::size_t>(after, 2, times.size() - 2) - 2;
    Vector sum(points.back().size());
    for (std::size_t i = first; i < first + 4; ++i) {
      double weight = 1;
      for (std::size_t k = first; k < first + 4; ++k) weight *= k == i ? 1 : (time - times[k]) / (times[i] - times[k]);
      sum = moved(std::move(sum), points[i], weight);
    }
    return sum;
  }

  [[nodiscard]] Vector outline_of(const Loop& loop, Vector lowest, Vector highest) const {
    for (std::size_t a = 0; a < loop.winding.size(); ++a) {
      if (loop.winding[a] != 0) std::tie(lowest[a], highest[a]) = std::pair(0, ode_.periods[a]);
    }
    lowest.pop_back();
    highest.insert(highest.end() - 1, std::log(times.back() - loop.start));
    lowest.insert(lowest.end(), highest.begin(), highest.end());
    return lowest;
  }

  Ode& ode_;
};

/// A trajectory that spirals in on an orbit may return best after several turns.
std::optional<OrbitStart> orbit_near(Ode& ode, const Vector& guess, const Vector& winding) {
  OrbitCurve curve(ode, winding);
  const std::optional<Vector> u = curve.correct(guess, axis(guess.size()), curve.full_strides(guess), starting_reach);
  if (!u) return {};
  if (curve.shape(curve.mesh(*u), curve.node_strides(curve.mesh(*u))).amplitude < least_width / 2) return OrbitStart{};
  if (const std::size_t turns = curve.repetitions(*u); turns > 1) {
    return orbit_near(ode, first_part(curve.mesh(*u), turns), divided(winding, turns));
  }
  return OrbitStart::near(curve, *u, axis(guess.size()));
}

}  // namespace

std::optional<OrbitStart> start_from_trajectory(Ode& ode, const Vector& u, const KnownAttractors& known) {
  ScaledFlow flow(ode, known.centre.empty() ? u : known.centre);
  Trajectory trajectory(ode);
  std::optional<OrbitStart> start;
  std::size_t round = 0;
  std::size_t late_tries = 0;
  Vector unsolved;
  std::size_t next_look = steps_between_looks;
  const auto goes_on = [&](double time, std::span<const double> x) {
    trajectory.times.push_back(time);
    trajectory.points.push_back(flow.place(x));
    const std::size_t steps = trajectory.times.size();
    if (steps == most_steps || trajectory.has_ended(known)) return false;
    if (steps < next_look) return true;
    next_look += std::max(steps_between_looks, steps / 8);
    const std::optional<Loop> loop = trajectory.last_loop(closeness.at(round));
    if (!loop) return true;
    if (known.has_orbit(loop->outline)) return false;
    const Vector guess = trajectory.unknowns_of(*loop);
    std::optional<OrbitStart> found = orbit_near(ode, guess, loop->winding);
    if (found && !found->state.u.empty() && found->row.is_neutral()) found.reset();  // one of a family
    if (found && found->row.is_stable) {
      start = std::move(found);
    } else if (round + 1 < closeness.size()) {
      ++round;
    } else if (!found && !unsolved.empty() && OutlineScale(ode, unsolved).distance_to(loop->outline) < 0.02) {
      // It repeats itself beyond doubt, and yet no orbit was found.
      start = OrbitStart{};
    } else {
      unsolved = found ? Vector{} : loop->outline;
      return ++late_tries < most_late_tries;
    }
    return !start;
  };
  const Matrix jacobian = scaled_jacobian(ode, u, ode.strides(u));
  const double rate = std::sqrt(jacobian.cwiseProduct(jacobian.transpose()).cwiseAbs().sum());
  const auto longest_step = [&](double time, std::span<const double> x) {
    return goes_on(time, x) ? trajectory.time_for(longest_move) : 0;
  };
  follow_in_time(flow, flow.scaled(u), rate > 0 ? 1e-3 / rate : 1e-6, trajectory_tolerance, longest_step);
  return start;
}

}  // namespace stochres
