#include "continuation/stationary/natural_lengths.hpp"

#include <Eigen/LU>

#include "continuation/matrices.hpp"
#include "core/options.hpp"

namespace stochres {
namespace {

/// Factors of 4, either way from a guess.
constexpr int most_length_trials = 40;

class BendProbe {
 public:
  // Either number may vanish at a bifurcation, so the next point along the range counts too.
  BendProbe(const JacobianAt& jacobian_at, const Vector& point, const Vector& next)
      : jacobian_at_(jacobian_at), point_(point), entries_((point.size() - 1) * (point.size() - 1)) {
    const Matrix beside = at(next);
    jacobian = at(point);
    determinant_ = jacobian.determinant();
    determinant_size_ = std::max(std::abs(determinant_), std::abs(beside.determinant()));
    rate = std::pow(determinant_size_, 1 / static_cast<double>(point.size() - 1));
    trace_size_ = std::max({std::abs(jacobian.trace()), std::abs(beside.trace()), rate});
  }

  [[nodiscard]] bool is_defined() const { return jacobian.allFinite() && std::isfinite(rate) && trace_size_ > 0; }

  double length(std::size_t variable, double guess) {
    double length = guess;
    for (int trial = 0; !bends(variable, length); ++trial, length *= 4) {
      if (trial == most_length_trials) return infinity;
    }
    // Periodic terms may come back to where they were.
    for (int trial = 0; bends(variable, length / 4) || bends(variable, length / 11); ++trial, length /= 4) {
      if (trial == most_length_trials || length < 1e-9 * std::abs(point_[variable])) return infinity;  // a kink
    }
    return length / 2;
  }

  Matrix jacobian;
  double rate = 0;

 private:
  Matrix at(const Vector& point) {
    jacobian_at_(point, entries_);
    return square_matrix(entries_);
  }

  bool bends(std::size_t variable, double length) {
    return std::ranges::any_of(std::array{length, -length}, [&](double shift) {
      Vector beside = point_;
      beside[variable] += shift;
      const Matrix there = at(beside);
      return !(std::abs(there.trace() - jacobian.trace()) <= trace_size_ / 2) ||
             (determinant_size_ > 0 && std::abs(there.determinant() - determinant_) > determinant_size_ / 2);
    });
  }

  const JacobianAt& jacobian_at_;
  const Vector& point_;

  Vector entries_;
  double determinant_ = 0;
  double determinant_size_ = 0;
  double trace_size_ = 0;
};

/// As far as it must move to drive another over its length, or else as far as another drives it.
double length_by_coupling(const BendProbe& probe, const Vector& lengths, std::size_t variable) {
  const std::size_t n = lengths.size();
  double driving = infinity;
  double driven = 0;
  for (std::size_t other = 0; other < n; ++other) {
    if (other == variable || lengths[other] == infinity) continue;
    driving = std::min(driving, lengths[other] * probe.rate / std::abs(probe.jacobian.data()[variable * n + other]));
    driven = std::max(driven, lengths[other] * std::abs(probe.jacobian.data()[other * n + variable]) / probe.rate);
  }
  if (std::isnormal(driving)) return std::isnormal(driven) ? std::sqrt(driving * driven) : driving;
  return std::isnormal(driven) ? driven : infinity;
}

}  // namespace

std::vector<NaturalLength> natural_lengths(const JacobianAt& jacobian_at, const std::vector<Vector>& points,
                                           const Vector& guesses) {
  const std::size_t n = guesses.size();
  std::vector<NaturalLength> all(n);
  for (const std::size_t k : {std::size_t{0}, points.size() / 2, points.size() - 1}) {
    BendProbe probe(jacobian_at, points[k], points[k > 0 ? k - 1 : 1]);
    if (!probe.is_defined()) continue;
    Vector lengths(n);
    for (std::size_t a = 0; a < n; ++a)
      all[a].longest = std::max(all[a].longest, lengths[a] = probe.length(a, guesses[a]));
    for (std::size_t turn = 0; turn < n * n; ++turn) {
      if (lengths[turn % n] == infinity) lengths[turn % n] = length_by_coupling(probe, lengths, turn % n);
    }
    for (std::size_t a = 0; a < n; ++a) all[a].shortest = std::min(all[a].shortest, lengths[a]);
  }
  return all;
}

}  // namespace stochres
