#include "moments/state_scale.hpp"

#include <cmath>

namespace stochres {
namespace {

constexpr double mean_stride = 0.05;
constexpr double covariance_stride = 0.25;
/// Smaller sizes and magnitudes are not told from 0.
constexpr double negligible = 1e-9;
constexpr double rounded_zero = 1e-23;
constexpr double definiteness_slack = 1e-9;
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

StateScale::StateScale(const MomentLayout& layout, const Vector& rest) : layout_(layout) {
  for (const double x : rest) typical_.push_back(std::abs(x) > negligible ? std::abs(x) : 1);
}

double StateScale::size(std::span<const double> state, std::size_t variable) const {
  return std::max(typical_[variable], std::abs(state[variable]));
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

Vector StateScale::strides(std::span<const double> state) const {
  Vector strides;
  strides.reserve(layout_.size() + 1);
  for (std::size_t a = 0; a < layout_.variables; ++a) strides.push_back(mean_stride * size(state, a));
  const double of_gamma = magnitude(state, MomentLayout::gamma);
  const double of_rho = magnitude(state, MomentLayout::rho);
  layout_.for_each_covariance([&](std::size_t matrix, std::size_t a, std::size_t b) {
    strides.push_back(covariance_stride * (matrix == MomentLayout::rho ? of_rho : of_gamma) * size(state, a) *
                      size(state, b));
  });
  return strides;
}

bool StateScale::is_physical(std::span<const double> state) const {
  if (!layout_.has_covariances) return true;
  const double slack = definiteness_slack * magnitude(state, MomentLayout::gamma);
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
    if (std::abs(state[a]) > remote_mean * std::max(1.0, typical_[a])) return true;
    const double reach = std::max(1.0, size(state, a));
    for (std::size_t matrix = 0; matrix < layout_.matrices(); ++matrix) {
      if (std::abs(state[layout_.place(matrix, a, a)]) > remote_variance * reach * reach) return true;
    }
  }
  return false;
}

}  // namespace stochres
