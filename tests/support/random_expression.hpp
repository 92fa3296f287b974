// Random expressions of x, y and p, with their values from a plain evaluator that shares no code with the program.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

namespace stochres {

/// A value, and to first order the most that rounding can have moved it, in units of the precision. That is not finite
/// where a term left the domain of its function or the range of single, or lies at a jump.
struct Rounded {
  double value;
  double slack;

  static Rounded of(double value, double inherited) {
    const bool in_range = value == 0 || (std::abs(value) > 1e-25 && std::abs(value) < 1e25);
    return {value, in_range ? inherited + 4 * std::abs(value) : INFINITY};
  }
  /// Whether a comparison at this precision means something.
  [[nodiscard]] bool is_sharp(double precision) const { return slack * precision < 1e-2 * std::abs(value) + precision; }
};

struct RandomExpression {
  enum Binding { sum, product, negation, power, atom };

  std::string text;
  Binding binding;
  std::function<Rounded(const std::array<double, 3>&)> at;
};

class ExpressionMaker {
 public:
  /// pick(n) lies below n.
  explicit ExpressionMaker(std::function<std::size_t(std::size_t)> pick) : pick_(std::move(pick)) {}

  RandomExpression make(int depth) {
    const std::size_t kind = depth == 0 ? 0 : pick_(8);
    return kind == 0 ? leaf() : (kind < 3 ? unary(depth - 1) : binary(depth - 1));
  }

 private:
  using E = RandomExpression;
  /// A function's value, and its slopes by its operands.
  using Rule = std::array<double, 3> (*)(double, double);

  E leaf() {
    static const std::vector<std::pair<std::string, double>> numbers{
        {"0", 0},    {"1", 1}, {"2", 2},       {"3.", 3},     {".5", 0.5},
        {"010", 10}, {"4", 4}, {"1.5e0", 1.5}, {"7E-1", 0.7}, {"pi", std::numbers::pi}};
    if (const std::size_t i = pick_(5); i < 3) {
      return {std::string(1, "xyp"[i]), E::atom, [i](const auto& point) { return Rounded::of(point[i], 0); }};
    }
    const auto& [text, value] = numbers[pick_(numbers.size())];
    return {text, E::atom, [number = value](const auto&) { return Rounded::of(number, 0); }};
  }

  E unary(int depth) {
    // clang-format off
    static const std::vector<std::pair<std::string, Rule>> rules{
        {"-", [](double a, double) { return std::array{-a, 1.0, 0.0}; }},
        {"+", [](double a, double) { return std::array{a, 1.0, 0.0}; }},
        {"exp", [](double a, double) { return std::array{std::exp(a), std::exp(a), 0.0}; }},
        {"log", [](double a, double) { return std::array{std::log(a), 1 / a, 0.0}; }},
        {"sqrt", [](double a, double) { return std::array{std::sqrt(a), 0.5 / std::sqrt(a), 0.0}; }},
        {"abs", [](double a, double) { return std::array{std::abs(a), 1.0, 0.0}; }},
        {"sin", [](double a, double) { return std::array{std::sin(a), 1.0, 0.0}; }},
        {"cos", [](double a, double) { return std::array{std::cos(a), 1.0, 0.0}; }},
        {"tanh", [](double a, double) { return std::array{std::tanh(a), 1.0, 0.0}; }},
        {"step", [](double a, double) { return std::array{a < 0 ? 0.0 : 1.0, 1 / a, 0.0}; }},
        {"linoid", [](double a, double) { return std::array{-a / std::expm1(-a), 4 + 4 / std::abs(a), 0.0}; }}};
    // clang-format on
    const auto& [name, rule] = rules[pick_(rules.size())];
    const E a = make(depth);
    if (name.size() == 1) return combined(name + operand(a, E::negation), E::negation, rule, a, a);
    return combined(name + "(" + operand(a, E::sum) + ")", E::atom, rule, a, a);
  }

  E binary(int depth) {
    struct Operator {
      std::string sign;
      E::Binding own, left, right;
      Rule rule;
    };
    constexpr Rule raise = [](double a, double b) {
      const double value = std::pow(a, b);
      return std::array{value, value * b / a, value * (1 + std::abs(std::log(std::abs(a))))};
    };
    // clang-format off
    static const std::vector<Operator> operators{
        {"+", E::sum, E::sum, E::product, [](double a, double b) { return std::array{a + b, 1.0, 1.0}; }},
        {"-", E::sum, E::sum, E::product, [](double a, double b) { return std::array{a - b, 1.0, 1.0}; }},
        {"*", E::product, E::product, E::negation, [](double a, double b) { return std::array{a * b, b, a}; }},
        {"/", E::product, E::product, E::negation, [](double a, double b) { return std::array{a / b, 1 / b, a / b / b}; }},
        {"^", E::power, E::atom, E::negation, raise},
        {"**", E::power, E::atom, E::negation, raise},
        {"min", E::atom, E::sum, E::sum, [](double a, double b) { return std::array{std::min(a, b), 1.0, 1.0}; }},
        {"max", E::atom, E::sum, E::sum, [](double a, double b) { return std::array{std::max(a, b), 1.0, 1.0}; }}};
    // clang-format on
    const Operator& op = operators[pick_(2) == 0 ? pick_(4) : pick_(operators.size())];
    const E a = make(depth);
    const E b = make(depth);
    const std::string left = operand(a, op.left);
    const std::string right = operand(b, op.right);
    const bool is_call = op.own == E::atom;
    return combined(is_call ? op.sign + "(" + left + "," + right + ")" : left + op.sign + right, op.own, op.rule, a, b);
  }

  /// With brackets where precedence asks for them, and now and then elsewhere.
  std::string operand(const E& e, E::Binding least) {
    const std::string space = pick_(3) == 0 ? " " : "";
    return space + (e.binding < least || pick_(12) == 11 ? "(" + e.text + ")" : e.text) + space;
  }

  static E combined(const std::string& text, E::Binding binding, Rule rule, const E& a, const E& b) {
    return {text, binding, [rule, first = a.at, second = b.at](const auto& point) {
              const Rounded u = first(point);
              const Rounded v = second(point);
              const auto [value, by_u, by_v] = rule(u.value, v.value);
              return Rounded::of(value, std::abs(by_u) * u.slack + std::abs(by_v) * v.slack);
            }};
  }

  std::function<std::size_t(std::size_t)> pick_;
};

}  // namespace stochres
