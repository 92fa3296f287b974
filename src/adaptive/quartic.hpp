// Polynomials of degree four in one variable or two, fitted by least squares.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace stochres {

/// With one variable, the second is 0 throughout.
using Position = std::array<double, 2>;

struct Box {
  Position low{};
  Position high{};

  /// The smallest that holds the positions.
  static Box around(const std::vector<Position>& positions);
};

class Quartic {
 public:
  [[nodiscard]] double operator()(Position position) const;
  /// Where it is largest in a box.
  [[nodiscard]] Position maximum(const Box& box) const;

 private:
  friend class QuarticBasis;
  static constexpr std::size_t powers = 5;

  void add(double factor, const Quartic& other);

  Position centre_{};
  Position scale_{};  ///< takes the fitted positions to [-1, 1]
  std::array<std::array<double, powers>, powers> coefficients_{};
};

/// Fits any values at fixed positions. It leaves out the terms that the positions cannot tell from lower ones, so three
/// positions on a line give a parabola.
class QuarticBasis {
 public:
  explicit QuarticBasis(const std::vector<Position>& positions);

  /// The smallest that holds the positions.
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] std::size_t terms() const { return members_.size(); }
  [[nodiscard]] Quartic fit(std::span<const double> values) const;

 private:
  /// Orthonormal over the positions.
  struct Member {
    Quartic polynomial;
    std::vector<double> values;
  };

  void add_term(const std::vector<Position>& positions, std::size_t first_power, std::size_t second_power);

  Box box_;
  Quartic zero_;
  std::vector<Member> members_;
};

}  // namespace stochres
