// Polynomials of degree four in one variable or two, fitted by least squares.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace stochres {

/// With one variable, the second is 0 throughout.
using Spot = std::array<double, 2>;

struct Box {
  Spot low{};
  Spot high{};

  /// The smallest that holds the spots.
  static Box around(const std::vector<Spot>& spots);
};

class Quartic {
 public:
  [[nodiscard]] double operator()(Spot spot) const;
  /// Where it is largest in a box.
  [[nodiscard]] Spot summit(const Box& box) const;

 private:
  friend class QuarticBasis;
  static constexpr std::size_t powers = 5;

  void add(double factor, const Quartic& other);

  Spot centre_{};
  Spot scale_{};  ///< takes the fitted spots to [-1, 1]
  std::array<std::array<double, powers>, powers> coefficients_{};
};

/// Fits any values at fixed spots. It leaves out the terms that the spots cannot tell from lower ones, so three
/// spots on a line give a parabola.
class QuarticBasis {
 public:
  explicit QuarticBasis(const std::vector<Spot>& spots);

  /// The smallest that holds the spots.
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] std::size_t terms() const { return members_.size(); }
  [[nodiscard]] Quartic fit(std::span<const double> values) const;

 private:
  /// Orthonormal over the spots.
  struct Member {
    Quartic polynomial;
    std::vector<double> values;
  };

  void add_term(const std::vector<Spot>& spots, std::size_t first_power, std::size_t second_power);

  Box box_;
  Quartic zero_;
  std::vector<Member> members_;
};

}  // namespace stochres
