#include "adaptive/quartic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace stochres {
namespace {

double dot_product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Box Box::around(const std::vector<Position>& positions) {
  Box box{positions.at(0), positions.at(0)};
  for (const Position& position : positions) {
    for (std::size_t d = 0; d < 2; ++d) {
      box.low[d] = std::min(box.low[d], position[d]);
      box.high[d] = std::max(box.high[d], position[d]);
    }
  }
  return box;
}

double Quartic::operator()(Position position) const {
  const double u = (position[0] - centre_[0]) * scale_[0];
  const double v = (position[1] - centre_[1]) * scale_[1];
  double sum = 0;
  for (std::size_t j = scale_[1] == 0 ? 1 : powers; j-- > 0;) {
    double row = 0;
    for (std::size_t i = powers - j; i-- > 0;) row = row * u + coefficients_[j][i];
    sum = sum * v + row;
  }
  return sum;
}

// A scan on a grid, refined by a pattern search.
Position Quartic::maximum(const Box& box) const {
  Quartic shape = *this;
  shape.coefficients_[0][0] = 0;  // an offset would cost digits
  Position best{(box.low[0] + box.high[0]) / 2, (box.low[1] + box.high[1]) / 2};
  double height = shape(best);
  const auto look_around = [&](int reach, double share) {
    const Position from = best;
    const auto steps = [&](std::size_t d) { return box.high[d] > box.low[d] ? reach : 0; };
    const auto moved = [&](std::size_t d, int by) {
      return std::clamp(from[d] + by * share * (box.high[d] - box.low[d]), box.low[d], box.high[d]);
    };
    for (int i = -steps(0); i <= steps(0); ++i) {
      for (int j = -steps(1); j <= steps(1); ++j) {
        const Position position{moved(0, i), moved(1, j)};
        if (const double value = shape(position); value > height) std::tie(best, height) = std::pair(position, value);
      }
    }
    return best != from;
  };
  look_around(9, 1.0 / 16);
  for (double share = 1.0 / 32; share > 1e-7;) {
    if (!look_around(1, share)) share /= 2;
  }
  return best;
}

void Quartic::add(double factor, const Quartic& other) {
  for (std::size_t j = 0; j < powers; ++j) {
    for (std::size_t i = 0; i + j < powers; ++i) coefficients_[j][i] += factor * other.coefficients_[j][i];
  }
}

QuarticBasis::QuarticBasis(const std::vector<Position>& positions) : box_(Box::around(positions)) {
  for (std::size_t d = 0; d < 2; ++d) {
    zero_.centre_[d] = (box_.low[d] + box_.high[d]) / 2;
    zero_.scale_[d] = box_.high[d] > box_.low[d] ? 2 / (box_.high[d] - box_.low[d]) : 0;
  }
  for (std::size_t degree = 0; degree < Quartic::powers; ++degree) {
    for (std::size_t second = 0; second <= degree; ++second) add_term(positions, degree - second, second);
  }
}

// One step of modified Gram-Schmidt.
void QuarticBasis::add_term(const std::vector<Position>& positions, std::size_t first_power, std::size_t second_power) {
  Quartic term = zero_;
  term.coefficients_[second_power][first_power] = 1;
  std::vector<double> values(positions.size());
  std::ranges::transform(positions, values.begin(), term);
  for (const Member& member : members_) {
    const double overlap = dot_product(values, member.values);
    term.add(-overlap, member.polynomial);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] -= overlap * member.values[i];
  }
  const double norm = std::sqrt(dot_product(values, values));
  if (norm < 1e-6) return;
  for (double& value : values) value /= norm;
  members_.push_back({zero_, std::move(values)});
  members_.back().polynomial.add(1 / norm, term);
}

Quartic QuarticBasis::fit(std::span<const double> values) const {
  Quartic sum = zero_;
  for (const Member& member : members_) sum.add(dot_product(values, member.values), member.polynomial);
  return sum;
}

}  // namespace stochres
