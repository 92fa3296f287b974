// A symbolic number. Equations that are generic in their number type become expressions when given it.
#pragma once

#include <cstddef>
#include <functional>
#include <numbers>
#include <span>
#include <vector>

#include "algebra/operations.hpp"

namespace stochres {

/// A handle to a node of one graph that lives as long as the program and serves one thread. Equal expressions share a
/// node, and their form does not depend on what else was built before. Operations on numbers are carried out, zeros
/// and ones drop out, and small whole powers become products; sums and products are never regrouped.
class Expr {
 public:
  Expr(double number = 0);  // NOLINT(google-explicit-constructor): equations mix it with literals
  static Expr symbol(std::size_t index);
  /// Any operation but a leaf. `b` is ignored where there is one operand.
  static Expr of(Op op, Expr a, Expr b = {});

  [[nodiscard]] Op op() const;
  /// Of an Op::number.
  [[nodiscard]] double number() const;
  /// Of an Op::symbol.
  [[nodiscard]] std::size_t index() const;
  /// The operands; 0 for one that the operation does not have.
  [[nodiscard]] Expr a() const;
  [[nodiscard]] Expr b() const;

  [[nodiscard]] bool is(double value) const { return op() == Op::number && number() == value; }
  /// Of the structure, and the same in every process.
  [[nodiscard]] std::size_t hash() const;
  /// Whether both are the same expression, not whether their values are equal.
  bool operator==(const Expr&) const = default;

  friend Expr operator-(Expr x) { return of(Op::negate, x); }
  friend Expr operator+(Expr x, Expr y) { return of(Op::add, x, y); }
  friend Expr operator-(Expr x, Expr y) { return of(Op::subtract, x, y); }
  friend Expr operator*(Expr x, Expr y) { return of(Op::multiply, x, y); }
  friend Expr operator/(Expr x, Expr y) { return of(Op::divide, x, y); }
  Expr& operator+=(Expr x) { return *this = *this + x; }

  friend Expr exp(Expr x) { return of(Op::exp, x); }
  friend Expr log(Expr x) { return of(Op::log, x); }
  friend Expr sqrt(Expr x) { return of(Op::sqrt, x); }
  friend Expr abs(Expr x) { return of(Op::abs, x); }
  friend Expr sin(Expr x) { return of(Op::sin, x); }
  friend Expr cos(Expr x) { return of(Op::cos, x); }
  friend Expr tanh(Expr x) { return of(Op::tanh, x); }
  friend Expr step(Expr x) { return of(Op::step, x); }
  friend Expr sinh(Expr x) { return of(Op::sinh, x); }
  friend Expr cosh(Expr x) { return of(Op::cosh, x); }
  friend Expr asin(Expr x) { return of(Op::asin, x); }
  friend Expr acos(Expr x) { return of(Op::acos, x); }
  friend Expr atan(Expr x) { return of(Op::atan, x); }
  friend Expr erf(Expr x) { return of(Op::erf, x); }
  friend Expr floor(Expr x) { return of(Op::floor, x); }
  friend Expr mean(Expr x) { return of(Op::mean, x); }
  friend Expr atan2(Expr y, Expr x) { return of(Op::atan2, y, x); }
  friend Expr mod(Expr x, Expr y) { return of(Op::mod, x, y); }
  friend Expr tan(Expr x) { return sin(x) / cos(x); }
  friend Expr log10(Expr x) { return log(x) * std::numbers::log10e; }
  friend Expr sign(Expr x) { return step(x) - step(-x); }
  friend Expr min(Expr x, Expr y) { return of(Op::min, x, y); }
  friend Expr max(Expr x, Expr y) { return of(Op::max, x, y); }
  friend Expr pow(Expr x, Expr power) { return of(Op::pow, x, power); }
  friend Expr odd_power(Expr x, Expr power) { return of(Op::odd_power, x, power); }
  friend Expr linoid(Expr x, Expr /*decay*/) { return of(Op::linoid, x, 0); }

  struct Node;

 private:
  explicit Expr(const Node& node) : node_(&node) {}

  const Node* node_;
};

/// Every node that the expressions are made of, once, and after its operands.
std::vector<Expr> nodes_of(std::span<const Expr> expressions);

}  // namespace stochres

template <>
struct std::hash<stochres::Expr> {
  std::size_t operator()(stochres::Expr x) const { return x.hash(); }
};
