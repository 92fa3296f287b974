#include "continuation/ode.hpp"

namespace stochres {

std::optional<Modes> Ode::modes(const Vector& u) {
  Vector matrix(size() * size());
  state_jacobian(u, matrix);
  return Modes::of(std::move(matrix), size());
}

Vector Ode::strides(const Vector& u) const {
  Vector strides(u.size());
  state_strides(u, strides);
  strides.back() = parameter_stride(is_physical(u, state_error));
  return strides;
}

Vector Ode::turned_toward(Vector u, std::span<const double> near) const {
  for (std::size_t a = 0; a < periods.size(); ++a) {
    if (periods[a] > 0) u[a] -= periods[a] * std::round((u[a] - near[a]) / periods[a]);
  }
  return u;
}

}  // namespace stochres
