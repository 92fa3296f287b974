#include "measure/moment_names.hpp"

#include <fmt/format.h>

#include "measure/observable.hpp"

namespace stochres {
namespace {

Quantity covariance_quantity(const ModelType& model, std::size_t a, std::size_t b, bool of_mean) {
  const Quantity& x = model.variables[a];
  const Quantity& y = model.variables[b];
  const std::string unit =
      x.unit == y.unit ? unit_power(x.unit, 2) : x.unit + (x.unit.empty() || y.unit.empty() ? "" : " ") + y.unit;
  const std::string kind = of_mean ? "mean " : "";
  return {fmt::format("{}{}{}{}", of_mean ? "rho" : "gamma", a + 1, model.variables.size() > 9 ? "_" : "", b + 1),
          a == b ? fmt::format("variance of {}{}", kind, x.name)
                 : fmt::format("covariance of {0}{1} and {0}{2}", kind, x.name, y.name),
          unit};
}

}  // namespace

std::vector<std::pair<std::size_t, std::size_t>> variable_pairs(std::size_t n) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t a = 0; a < n; ++a) {
    for (std::size_t b = a; b < n; ++b) pairs.emplace_back(a, b);
  }
  return pairs;
}

std::vector<Quantity> moment_quantities(const ModelType& model) {
  std::vector<Quantity> moments;
  for (const Quantity& x : model.variables) {
    moments.push_back({fmt::format("mu{}", moments.size() + 1), "mean of " + x.name, x.unit});
  }
  for (const bool of_mean : {false, true}) {
    for (const auto& [a, b] : variable_pairs(model.variables.size())) {
      moments.push_back(covariance_quantity(model, a, b, of_mean));
    }
  }
  moments.push_back({"S", "synchrony"});
  return moments;
}

Quantity course_of(Quantity moment) {
  moment.name += "_t";
  return moment.along("time");
}

double synchrony(double gamma11, double rho11, std::size_t units) {
  const auto n = static_cast<double>(units);
  return units > 1 && gamma11 != 0 ? (n * rho11 / gamma11 - 1) / (n - 1) : undefined;
}

}  // namespace stochres
