#include "measure/coherent_response.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace stochres {

CoherentResponse::CoherentResponse(const Field& real, const Field& imaginary, Groups groups) {
  using Complex = std::complex<double>;
  std::vector<Complex> means(real.width);
  std::vector<double> squares(real.width);
  double count = 0;
  const auto for_each_z = [&](auto visit) {
    for (std::size_t trial = 0; trial < real.trials(); ++trial) {
      const std::span<const double> x = real.row(trial);
      const std::span<const double> y = imaginary.row(trial);
      if (!std::ranges::all_of(x, [](double value) { return std::isfinite(value); })) continue;
      for (std::size_t i = 0; i < x.size(); ++i) visit(trial, i, Complex(x[i], y[i]));
    }
  };
  for_each_z([&](std::size_t /*trial*/, std::size_t i, Complex z) {
    means[i] += z;
    count += i == 0 ? 1 : 0;
  });
  if (count == 0) return;
  for (Complex& z : means) z /= count;

  // To first order, a trial moves the size by its part along the mean, and the angle by its part across it.
  const auto series = static_cast<double>(means.size());
  std::vector<double> along(real.trials(), undefined);
  std::vector<double> across = along;
  for_each_z([&](std::size_t trial, std::size_t i, Complex z) {
    if (i == 0) along[trial] = across[trial] = 0;
    squares[i] += std::norm(z - means[i]);
    if (means[i] == 0.0) return;
    along[trial] += (z / means[i]).real() * std::abs(means[i]) / series;
    across[trial] += (z / means[i]).imag() / series;
  });
  size = mean_of(along, groups);
  Complex direction;
  for (std::size_t i = 0; i < means.size(); ++i) {
    const double variance = squares[i] / (2 * count * (count - 1));
    noise += std::sqrt(variance) / series;
    if (means[i] == 0.0) continue;
    inflation += variance / (2 * std::abs(means[i])) / series;
    direction += means[i] / std::abs(means[i]);
  }
  if (direction == 0.0) return;
  angle = mean_of(across, groups);
  angle.value = std::arg(direction);
  for (const Complex z : means) angle.value += z == 0.0 ? 0 : std::arg(z / direction) / series;
}

}  // namespace stochres
