// A built-in model can call every function that a custom one can, under the same name.
#include "model/units/functions.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "algebra/evaluator.hpp"
#include "algebra/parser.hpp"

namespace stochres {
namespace {

/// As the equations of a built-in model would call them, by the text that a deck would hold.
template <class T>
std::map<std::string, T> calls(T x, T y) {
  return {{"abs(x)", abs(x)},           {"sqrt(x)", sqrt(x)},     {"exp(x)", exp(x)},
          {"log(x)", log(x)},           {"sin(x)", sin(x)},       {"cos(x)", cos(x)},
          {"tanh(x)", tanh(x)},         {"step(x)", step(x)},     {"min(x, y)", min(x, y)},
          {"max(x, y)", max(x, y)},     {"sinh(x)", sinh(x)},     {"cosh(x)", cosh(x)},
          {"asin(x)", asin(x)},         {"acos(x)", acos(x)},     {"atan(x)", atan(x)},
          {"erf(x)", erf(x)},           {"floor(x)", floor(x)},   {"tan(x)", tan(x)},
          {"sign(x)", sign(x)},         {"log10(x)", log10(x)},   {"ln(x)", log(x)},
          {"atan2(x, y)", atan2(x, y)}, {"mod(x, y)", mod(x, y)}, {"linoid(x)", linoid(x, exp(-x))}};
}

TEST(Functions, AreTheSameForBuiltInAndCustomModels) {
  const std::vector symbols{Expr::symbol(0), Expr::symbol(1)};
  const std::vector point{0.3, 0.7};
  std::vector<std::string> names;
  for (const auto& [text, traced] : calls(symbols[0], symbols[1])) {
    names.push_back(text.substr(0, text.find('(')));
    EXPECT_EQ(parse_expression(text, {{"x", symbols[0]}, {"y", symbols[1]}}), traced) << text;
    double value = 0;
    Evaluator({&traced, 1}, symbols).evaluate(point, {&value, 1});
    EXPECT_NEAR(value, calls(point[0], point[1]).at(text), 1e-13) << text;
  }
  EXPECT_THAT(function_names(), testing::UnorderedElementsAreArray(names));
}

}  // namespace
}  // namespace stochres
