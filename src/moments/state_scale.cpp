#include "moments/state_scale.hpp"

#include <cmath>
#include <numbers>

namespace stochres {
namespace {

constexpr double mean_stride = 0.05;
constexpr double covariance_stride = 0.25;
/// Smaller sizes and magnitudes are not told from 0.
constexpr double negligible = 1e-9;
constexpr double rounded_zero = 1e-23;
/// By this factor a typical size may differ from the natural length.
constexpr double natural_latitude = 10;
/// Keeps the steps of a branch to some thousands.
constexpr double most_sizes_in_reach = 200;
constexpr double remote_mean = 1e9;
constexpr double remote_variance = 1e4;

/// By Gaussian elimination, whose pivots must all be positive.
template <class Entry>
bool is_positive_definite(std::size_t n, Entry entry) {
  Vector matrix(n * n);
  for (std::size_t i = 0; i < n * n; ++i) matrix[i] = entry(i / n, i % n);
  for (std::size_t k = 0; k < n; ++k) {
    const double pivot = matrix[k * n + k];
    if (!(pivot > 0)) return false;
    for (std::size_t a = k + 1; a < n; ++a) {
      for (std::size_t b = k + 1; b < n; ++b) matrix[a * n + b] -= matrix[a * n + k] * matrix[k * n + b] / pivot;
    }
  }
  return true;
}

}  // namespace

StateScale::StateScale(const Ensemble& ensemble)
    : layout_(ensemble.layout()),
      origin_(layout_.variables),
      periods_(ensemble.model().angle_periods),
      reach_(layout_.variables),
      largest_(layout_.variables) {
  periods_.resize(layout_.variables);
  for (const double x : ensemble.rest()) typical_.push_back(std::abs(x) > negligible ? std::abs(x) : 1);
  for (std::size_t a = 0; a < layout_.variables; ++a) {
    if (periods_[a] > 0) typical_[a] = periods_[a] / (2 * std::numbers::pi);
  }
}

StateScale StateScale::means_only() const {
  StateScale reduced = *this;
  reduced.layout_ = layout_.means_only();
  return reduced;
}

StateScale StateScale::fitted(const std::vector<Vector>& points, const std::vector<NaturalLength>& lengths) const {
  StateScale scale = *this;
  for (std::size_t a = 0; a < layout_.variables; ++a) {
    const double length = lengths[a].shortest;
    if (length == infinity) continue;
    const double fitting = std::clamp(typical_[a], length / natural_latitude, length * natural_latitude);
    scale.typical_[a] = periods_[a] > 0 ? std::clamp(fitting, typical_[a] / natural_latitude, typical_[a]) : fitting;
    if (std::abs(points.front()[a]) > 2 * natural_latitude * length) scale.origin_[a] = points.front()[a];
    for (const Vector& point : points)
      scale.reach_[a] = std::max(scale.reach_[a], 1.5 * std::abs(point[a] - scale.origin_[a]));
    scale.largest_[a] = std::max(natural_latitude * lengths[a].longest, scale.reach_[a] / most_sizes_in_reach);
  }
  return scale;
}

double StateScale::size(std::span<const double> state, std::size_t variable) const {
  const double apart = periods_[variable] > 0 ? 0 : std::abs(state[variable] - origin_[variable]);
  return std::max(typical_[variable], std::min(apart, largest_[variable] + std::max(0.0, apart - reach_[variable])));
}

double StateScale::magnitude(std::span<const double> state, std::size_t matrix) const {
  return std::max(negligible, largest_entry(state, matrix));
}

void StateScale::drop_rounding(std::span<double> state) const {
  if (std::max(largest_entry(state, MomentLayout::gamma), largest_entry(state, MomentLayout::rho)) > rounded_zero)
    return;
  std::ranges::fill(state.first(layout_.size()).subspan(layout_.variables), 0);
}

double StateScale::largest_entry(std::span<const double> state, std::size_t matrix) const {
  double largest = 0;
  layout_.for_each_covariance([&](std::size_t which, std::size_t a, std::size_t b) {
    if (which != matrix) return;
    largest = std::max(largest, std::abs(state[layout_.place(matrix, a, b)]) / (size(state, a) * size(state, b)));
  });
  return largest;
}

void StateScale::strides(std::span<const double> state, std::span<double> strides) const {
  for (std::size_t a = 0; a < layout_.variables; ++a) strides[a] = mean_stride * size(state, a);
  if (!layout_.has_covariances) return;
  const double of_gamma = magnitude(state, MomentLayout::gamma);
  const double of_rho = magnitude(state, MomentLayout::rho);
  layout_.for_each_covariance([&](std::size_t matrix, std::size_t a, std::size_t b) {
    strides[layout_.place(matrix, a, b)] =
        covariance_stride * (matrix == MomentLayout::rho ? of_rho : of_gamma) * size(state, a) * size(state, b);
  });
}

Vector StateScale::strides(std::span<const double> state) const {
  Vector all(layout_.size());
  strides(state, all);
  return all;
}

bool StateScale::is_physical(std::span<const double> state, double error) const {
  if (!layout_.has_covariances) return true;
  const double slack = error * magnitude(state, MomentLayout::gamma);
  const auto is_possible = [&](double of_gamma, double of_rho) {
    return is_positive_definite(layout_.variables, [&](std::size_t a, std::size_t b) {
      const double entry = of_gamma * state[layout_.place(MomentLayout::gamma, a, b)] +
                           of_rho * state[layout_.place(MomentLayout::rho, a, b)];
      return entry / (size(state, a) * size(state, b)) + (a == b ? slack : 0);
    });
  };
  // Their sum is gamma.
  return is_possible(0, 1) && is_possible(1, -1);
}

bool StateScale::is_remote(std::span<const double> state) const {
  for (std::size_t a = 0; a < layout_.variables; ++a) {
    const double reach = size(state, a);
    if (reach > remote_mean * typical_[a]) return true;
    for (std::size_t matrix = 0; matrix < layout_.matrices(); ++matrix) {
      if (std::abs(state[layout_.place(matrix, a, a)]) > remote_variance * reach * reach) return true;
    }
  }
  return false;
}

}  // namespace stochres
