#include "algebra/parser.hpp"

#include <gmock/gmock.h>

#include "algebra/evaluator.hpp"
#include "algebra/sde.hpp"
#include "core/error.hpp"
#include "support/property.hpp"
#include "support/random_expression.hpp"

namespace stochres {
namespace {

Expr parsed(const std::string& text) {
  return parse_expression(
      text, {{"x", Sde::variable(0)}, {"y", Sde::variable(1)}, {"p", Sde::constant(0)}, {"pi", std::numbers::pi}});
}

double parsed_value(const std::string& text, const std::array<double, 3>& point) {
  const Expr tree = parsed(text);
  double value = 0;
  Evaluator({&tree, 1}, std::array{Sde::variable(0), Sde::variable(1), Sde::constant(0)}).evaluate(point, {&value, 1});
  return value;
}

std::string parser_complaint(const std::string& text) {
  try {
    parsed(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Parser, HasTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> values{
      {"-x^2", -9},     {"1/3", 1.0 / 3}, {"2^3^2", 512},    {"2**-1", 0.5},  {"-2^-y^2", -0.0625}, {"x-y-1", 0},
      {"12/x/y", 2},    {"12/x*y", 8},    {"x*-y", -6},      {"x--y", 5},     {"1e1-1", 9},         {"(-y)^x", -8},
      {"step(x-3)", 1}, {"linoid(0)", 1}, {"max(1,x,y)", 3}, {"linoid(p)", 1}};
  for (const auto& [text, value] : values) EXPECT_EQ(parsed_value(text, {3, 2, 0}), value) << text;
  EXPECT_EQ(parsed("x^y"), parsed("x ** y"));
}

TEST(Parser, AgreesWithAPlainEvaluator) {
  expect_property(3000, [] {
    const RandomExpression expression = ExpressionMaker(pick_below).make(4);
    std::array<double, 3> point{};
    for (double& value : point) value = static_cast<double>(pick_below(4000)) / 997 - 1.5;
    const Rounded expected = expression.at(point);
    RC_PRE(expected.is_sharp(1e-8));
    RC_LOG() << expression.text;
    RC_ASSERT(std::abs(parsed_value(expression.text, point) - expected.value) <= 0x1p-52 * expected.slack);
  });
}

TEST(Parser, TakesDamagedTextOrNamesAColumnInIt) {
  expect_property(3000, [] {
    std::string text = ExpressionMaker(pick_below).make(3).text;
    const std::size_t place = pick_below(text.size());
    const std::size_t removed = pick_below(3);
    text.replace(place, removed, pick({"", "(", ")", ",", "*", "e", ".", "\xff", "\"", ";", "1e999", {'\0'}}));
    RC_LOG() << text;
    const std::string complaint = parser_complaint(text);
    if (std::ranges::count(text, '(') != std::ranges::count(text, ')')) RC_ASSERT(!complaint.empty());
    if (!complaint.empty()) RC_ASSERT(std::stoul(complaint.substr(complaint.find(' '))) - 1 <= text.size());
  });
}

TEST(Parser, NamesTheColumnAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> complaints{
      {"", "1: the expression ends"},
      {"x +", "4: the expression ends"},
      {"x + * y", "5: expected a number, a name or '(', found '*'"},
      {"2x", "2: an operator is missing before 'x'"},
      {"x(y + 1)", "1: unknown function 'x'; write * for a product"},
      {"1 + (x", "5: this bracket is not closed"},
      {"x)", "2: this bracket was not opened"},
      {"0,5*x", "2: a comma stands only"},
      {"1.2.3", "1: '1.2.3' is no number"},
      {"x*1e999", "3: '1e999' is no number"},
      {"x/(1 - 1)", "2: division by zero"},
      {"x + log(-1)", "5: this gives no finite number"},
      {"exp", "1: a function needs brackets"},
      {"exp(x, y)", "1: exp takes one value"},
      {"min(x)", "1: min takes two or more values"},
      {"sqr(x)", "1: unknown function 'sqr'; did you mean 'sqrt'?"},
      {"x\u00b2", "2: '\u00b2' cannot stand"},
      {"x; y", "2: ';' cannot stand"},
      {std::string(100000, '('), "65: nested deeper than the limit of 64"},
      {std::string(100000, '-'), "65: nested deeper than the limit of 64"}};
  for (const auto& [text, start] : complaints) {
    EXPECT_THAT(parser_complaint(text), testing::StartsWith("column " + start));
  }
  EXPECT_EQ(parser_complaint("x + 2*Y"), "column 7: unknown name 'Y'; did you mean 'y'?\n    x + 2*Y\n          ^");
}

}  // namespace
}  // namespace stochres
