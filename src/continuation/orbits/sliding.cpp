#include "continuation/orbits/sliding.hpp"

namespace stochres {

void Sliding::factor(const Mesh& mesh, const Vector& strides) {
  const std::size_t count = mesh.intervals;
  n_ = mesh.n;
  durations_ = mesh.durations;
  velocities_ = mesh.velocities();
  weighted_.assign(mesh.u.size(), 0);
  pivots_.assign(count, 0);
  couplings_.resize(count);
  stiffness_.resize(count);
  for (std::size_t j = 0; j < count; ++j) {
    double& next = pivots_[(j + 1) % count];
    stiffness_[j] = 1 / std::pow(durations_[j] * strides[mesh.first_duration() + j], 2);
    pivots_[j] += stiffness_[j];
    next += stiffness_[j];
    couplings_[j] = -stiffness_[j];
    for (std::size_t l = 0; l < degree; ++l) {
      double speed = 0;  // squared
      for (std::size_t a = 0, i = (j * degree + l) * n_; a < n_; ++a, ++i) {
        weighted_[i] = velocities_[i] / (strides[i] * strides[i]);
        speed += weighted_[i] * velocities_[i];
      }
      const double share = static_cast<double>(l) / degree;
      pivots_[j] += (1 - share) * (1 - share) * speed;
      couplings_[j] += (1 - share) * share * speed;
      next += share * share * speed;
    }
  }
  for (std::size_t j = 2; j < count; ++j) pivots_[j] -= couplings_[j - 1] * couplings_[j - 1] / pivots_[j - 1];
  response_.assign(count, 0);
  response_[1] = -couplings_.front();
  response_.back() = -couplings_.back();
  solve_open(response_);
  pivots_.front() += couplings_.front() * response_[1] + couplings_.back() * response_.back();
}

void Sliding::solve_open(Vector& right) const {
  const std::size_t count = right.size();
  for (std::size_t j = 2; j < count; ++j) right[j] -= couplings_[j - 1] / pivots_[j - 1] * right[j - 1];
  right.back() /= pivots_.back();
  for (std::size_t j = count - 2; j > 0; --j) right[j] = (right[j] - couplings_[j] * right[j + 1]) / pivots_[j];
}

void Sliding::shorten(Vector& change) const {
  const std::size_t count = durations_.size();
  double* stretches = &change[velocities_.size()];
  Vector delays(count);
  for (std::size_t j = 0; j < count; ++j) {
    double& next = delays[(j + 1) % count];
    const double pull = stiffness_[j] * durations_[j] * stretches[j];
    delays[j] += pull;
    next -= pull;
    for (std::size_t l = 0; l < degree; ++l) {
      double along = 0;
      for (std::size_t a = 0, i = (j * degree + l) * n_; a < n_; ++a, ++i) along += weighted_[i] * change[i];
      const double share = static_cast<double>(l) / degree;
      delays[j] -= (1 - share) * along;
      next -= share * along;
    }
  }
  solve_open(delays);
  delays.front() =
      (delays.front() - couplings_.front() * delays[1] - couplings_.back() * delays.back()) / pivots_.front();
  for (std::size_t j = 1; j < count; ++j) delays[j] += response_[j] * delays.front();

  for (std::size_t j = 0; j < count; ++j) {
    const double gained = delays[(j + 1) % count] - delays[j];
    stretches[j] += gained / durations_[j];
    for (std::size_t l = 0; l < degree; ++l) {
      const double delay = delays[j] + gained * static_cast<double>(l) / degree;
      for (std::size_t a = 0, i = (j * degree + l) * n_; a < n_; ++a, ++i) change[i] += delay * velocities_[i];
    }
  }
}

}  // namespace stochres
