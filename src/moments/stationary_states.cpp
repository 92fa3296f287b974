#include "moments/stationary_states.hpp"

#include <array>
#include <numbers>

#include "continuation/dense_curve.hpp"

namespace stochres {
namespace {

/// In units of the squared size of a variable: the variances at the start of the homotopy, and in the guesses.
constexpr double seed_variance = 1e-7;
constexpr std::array guessed_variances{0.0, 0.003, -0.003, 0.05, -0.05, 0.5, -0.5, 4.0, -4.0};
constexpr std::size_t guessed_means = 13;
constexpr double homotopy_stride = 0.1;
constexpr int homotopy_steps = 3000;
/// In strides.
constexpr double same_state = 1e-3;

/// theta F(x) = (1 - theta) (x - origin), from theta = 0 to 1. These are the stationary states under a damping that
/// fades. The path starts stable, and the origin's variance acts as a noise, so the variances stay possible ones.
/// Raising the noise from an unstable state would lead to negative ones.
class Homotopy : public DenseCurve {
 public:
  Homotopy(const Ensemble& ensemble, const StateScale& scale, Vector origin)
      : DenseCurve({Range(0, 1)}), ensemble_(ensemble), scale_(scale), origin_(std::move(origin)) {}

  void residual(const Vector& u, std::span<double> results) override {
    ensemble_.rates(u, results);
    const double theta = u.back();
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = theta * results[i] - (1 - theta) * (u[i] - origin_[i]);
  }

  void state_jacobian(const Vector& u, std::span<double> matrix) override {
    ensemble_.jacobian(u, matrix);
    for (double& entry : matrix) entry *= u.back();
    for (std::size_t i = 0; i < matrix.size(); i += u.size()) matrix[i] -= 1 - u.back();
  }

  void parameter_slope(const Vector& u, std::span<double> results) override {
    ensemble_.rates(u, results);
    for (std::size_t i = 0; i < results.size(); ++i) results[i] += u[i] - origin_[i];
  }

  [[nodiscard]] Vector strides(const Vector& u) const override {
    Vector strides = scale_.strides(u);
    strides.push_back(homotopy_stride);
    return strides;
  }

  std::optional<Vector> follow() {
    std::optional<ContinuationState> position =
        ContinuationState::at(*this, with_theta(origin_, 0), axis(origin_.size() + 1));
    for (int step = 0; position && step < homotopy_steps && !scale_.is_remote(position->u); ++step) {
      if (position->u.back() == 1) return without_theta(position->u);
      if (std::optional<ContinuationState> next = position->stepped(*this)) {
        position = std::move(next);
      } else if (!position->shorten(*this)) {
        break;
      }
    }
    return {};
  }

  /// Newton's method at theta = 1. The second round has the strides of the solution, and so its full accuracy.
  std::optional<Vector> jump_from(const Vector& guess) {
    std::optional<Vector> u = with_theta(guess, 1);
    for (int round = 0; round < 2 && u; ++round) u = correct(*u, axis(u->size()), strides(*u), infinity);
    if (!u || scale_.is_remote(*u)) return {};
    return without_theta(*u);
  }

 private:
  static Vector with_theta(Vector state, double theta) {
    state.push_back(theta);
    return state;
  }
  static Vector without_theta(const Vector& u) { return {u.begin(), u.end() - 1}; }

  const Ensemble& ensemble_;
  const StateScale& scale_;
  Vector origin_;
};

/// With a variance for each of the first `count` variables, half of which the units share.
Vector with_variances(Vector state, const MomentLayout& layout, const StateScale& scale, double variance,
                      std::size_t count) {
  state.resize(layout.variables);
  state.resize(layout.size());
  for (std::size_t matrix = 0; matrix < layout.matrices(); ++matrix) {
    for (std::size_t a = 0; a < count; ++a) {
      const double size = scale.size(state, a);
      state[layout.place(matrix, a, a)] = variance * size * size * (matrix == MomentLayout::rho ? 0.5 : 1);
    }
  }
  return state;
}

std::vector<Vector> roots_from(const std::vector<Vector>& guesses, const Ensemble& ensemble, const StateScale& scale) {
  Homotopy problem(ensemble, scale, Vector(ensemble.layout().size()));
  std::vector<Vector> roots;
  for (const Vector& guess : guesses) {
    const std::optional<Vector> root = problem.jump_from(guess);
    if (!root) continue;
    const Vector strides = scale.strides(*root);
    const auto is_same = [&](const Vector& other) { return distance(*root, other, strides) < same_state; };
    if (std::ranges::none_of(roots, is_same)) roots.push_back(*root);
  }
  return roots;
}

/// `near` itself, then ever further from it on alternate sides: the first variable in order, the others scattered.
std::vector<Vector> mean_guesses(const Vector& near, std::size_t variables, const StateScale& scale, double phase) {
  std::vector<Vector> guesses(guessed_means, Vector(near.data(), near.data() + variables));
  for (std::size_t i = 1; i < guessed_means; ++i) {
    const std::size_t doublings = i > 8 ? 2 * ((i - 1) / 2) - 3 : (i - 1) / 2;
    const double offset = std::ldexp(i % 2 == 0 ? 0.3 : -0.3, static_cast<int>(doublings));
    for (std::size_t a = 0; a < variables; ++a) {
      const double scatter = std::cos(std::numbers::e * static_cast<double>(a * i) +
                                      (a > 0 && i > 8 ? phase * static_cast<double>(a) : 0));
      guesses[i][a] += offset * scatter * scale.size(near, a);
    }
  }
  return guesses;
}

}  // namespace

std::optional<Vector> state_near(const Ensemble& ensemble, const StateScale& scale, const Vector& guess) {
  return Homotopy(ensemble, scale, guess).jump_from(guess);
}

std::optional<Vector> find_physical_state(const Ensemble& ensemble, const StateScale& scale, const Vector& initial) {
  const MomentLayout& layout = ensemble.layout();
  Vector origin = with_variances(initial, layout, scale, seed_variance, layout.variables);
  if (ensemble.is_singular_at(origin)) origin[0] += 0.1 * scale.size(origin, 0);
  std::optional<Vector> state = Homotopy(ensemble, scale, origin).follow();
  if (state && scale.is_physical(*state)) return state;
  for (Vector& other : find_states(ensemble, scale, origin)) {
    if (scale.is_physical(other)) return std::move(other);
  }
  return {};
}

std::vector<Vector> find_states(const Ensemble& ensemble, const StateScale& scale, const Vector& near, double phase) {
  const MomentLayout& layout = ensemble.layout();
  std::vector<Vector> rests =
      roots_from(mean_guesses(near, layout.variables, scale, phase), ensemble.means_only(), scale.means_only());
  // Between two stable states lies an unstable one, which few guesses lead to.
  std::vector<Vector> between = rests;
  for (std::size_t i = 1; i < rests.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) between.push_back(blend(rests[i], rests[j], 0.5));
  }
  if (rests.size() > 1) rests = roots_from(between, ensemble.means_only(), scale.means_only());
  if (!layout.has_covariances) return rests;
  std::vector<Vector> guesses;
  for (const Vector& rest : rests.empty() ? std::vector<Vector>{near} : rests) {
    for (const double variance : guessed_variances) guesses.push_back(with_variances(rest, layout, scale, variance, 1));
  }
  return roots_from(guesses, ensemble, scale);
}

}  // namespace stochres
