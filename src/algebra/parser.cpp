//   sum     = product {("+" | "-") product}
//   product = factor {("*" | "/") factor}
//   factor  = ("+" | "-") factor | atom [("^" | "**") factor]
//   atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
#include "algebra/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "algebra/tokens.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"

namespace stochres {
namespace {

struct Function {
  std::string_view name;
  Op op;
  bool takes_several = false;
};

constexpr std::array functions{
    Function{"exp", Op::exp},   Function{"log", Op::log},       Function{"sqrt", Op::sqrt},
    Function{"abs", Op::abs},   Function{"sin", Op::sin},       Function{"cos", Op::cos},
    Function{"tanh", Op::tanh}, Function{"min", Op::min, true}, Function{"max", Op::max, true},
    Function{"step", Op::step}, Function{"linoid", Op::linoid}};

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &Function::name);
  return found == functions.end() ? nullptr : found;
}

class Parser {
 public:
  Parser(std::string_view text, const Scope& scope) : text_(text), scope_(scope), tokens_(tokens_of(text)) {}

  Expr whole() {
    const auto stray = std::ranges::find(tokens_, Token::Kind::stray, &Token::kind);
    if (stray != tokens_.end()) refuse(*stray, fmt::format("'{}' cannot stand in an expression", excerpt(stray->text)));
    const Expr result = sum();
    if (next().kind != Token::Kind::end) refuse_after_value();
    return result;
  }

 private:
  Expr sum() {
    Expr result = product();
    while (const Token* sign = accept("+", "-")) {
      result = apply(*sign, sign->text == "+" ? Op::add : Op::subtract, result, product());
    }
    return result;
  }

  Expr product() {
    Expr result = factor();
    while (const Token* sign = accept("*", "/")) {
      result = apply(*sign, sign->text == "*" ? Op::multiply : Op::divide, result, factor());
    }
    return result;
  }

  /// Every cycle of the grammar passes through here.
  Expr factor() {
    if (++depth_ > limits::expression_depth) {
      refuse(next(), fmt::format("nested deeper than the limit of {} levels", limits::expression_depth));
    }
    const Token* sign = accept("+", "-");
    const Expr size = sign != nullptr ? factor() : power();
    --depth_;
    return sign != nullptr && sign->text == "-" ? -size : size;
  }

  Expr power() {
    const Expr base = atom();
    const Token* sign = accept("^", "**");
    return sign != nullptr ? apply(*sign, Op::pow, base, factor()) : base;
  }

  Expr atom() {
    const Token& token = tokens_[position_++];
    if (token.kind == Token::Kind::number) return number(token);
    if (token.kind == Token::Kind::name) return next().text == "(" ? call(token) : named(token);
    if (token.kind == Token::Kind::end) refuse(token, "the expression ends where a number, a name or '(' must follow");
    if (token.text != "(") refuse(token, fmt::format("expected a number, a name or '(', found '{}'", token.text));
    const Expr inner = sum();
    close(token, "");
    return inner;
  }

  [[nodiscard]] Expr number(const Token& token) const {
    const std::optional<double> value = parse_number(token.text);
    if (!value) refuse(token, fmt::format("'{}' is no number within the range of double", excerpt(token.text)));
    return *value;
  }

  [[nodiscard]] Expr named(const Token& name) const {
    if (const auto found = scope_.find(name.text); found != scope_.end()) return found->second;
    if (find_function(name.text) != nullptr) refuse(name, fmt::format("a function needs brackets: {}(x)", name.text));
    std::vector<std::string> known;
    for (const auto& entry : scope_) known.push_back(entry.first);
    refuse(name, fmt::format("unknown name '{}'; {}", excerpt(name.text), suggestion(name.text, known)));
  }

  Expr call(const Token& name) {
    const Function* function = find_function(name.text);
    if (function == nullptr) {
      refuse(name, fmt::format(
                       "unknown function '{}'; {}", excerpt(name.text),
                       scope_.contains(name.text) ? "write * for a product" : suggestion(name.text, function_names())));
    }
    const Token& bracket = tokens_[position_++];
    std::vector<Expr> arguments{sum()};
    while (accept(",") != nullptr) arguments.push_back(sum());
    close(bracket, function->takes_several ? fmt::format("; {}", comma_hint) : "");
    if (function->takes_several != (arguments.size() > 1)) {
      refuse(name, fmt::format("{} takes {}", name.text, function->takes_several ? "two or more values" : "one value"));
    }
    Expr result = function->takes_several ? arguments[0] : apply(name, function->op, arguments[0], 0);
    for (std::size_t i = 1; i < arguments.size(); ++i) result = apply(name, function->op, result, arguments[i]);
    return result;
  }

  void close(const Token& bracket, const std::string& hint) {
    if (next().kind == Token::Kind::end) refuse(bracket, "this bracket is not closed" + hint);
    if (accept(")") == nullptr) refuse_after_value();
  }

  [[nodiscard]] Expr apply(const Token& token, Op op, Expr a, Expr b) const {
    if (op == Op::divide && b.is(0)) refuse(token, "division by zero");
    const Expr result = Expr::of(op, a, b);
    if (result.op() == Op::number && !std::isfinite(result.number())) refuse(token, "this gives no finite number");
    return result;
  }

  [[nodiscard]] const Token& next() const { return tokens_[position_]; }

  /// Takes the next token if it is one of these signs.
  const Token* accept(std::string_view sign, std::string_view other = {}) {
    const bool matches = next().kind == Token::Kind::sign && (next().text == sign || next().text == other);
    return matches ? &tokens_[position_++] : nullptr;
  }

  [[noreturn]] void refuse_after_value() const {
    if (next().text == ")") refuse(next(), "this bracket was not opened");
    if (next().text == ",")
      refuse(next(), "a comma stands only between the values of min or max; decimals take a point");
    refuse(next(), fmt::format("an operator is missing before '{}'; write * for a product", excerpt(next().text)));
  }

  [[noreturn]] void refuse(const Token& token, const std::string& cause) const { refuse_token(text_, token, cause); }

  std::string_view text_;
  const Scope& scope_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Expr parse_expression(std::string_view text, const Scope& scope) { return Parser(text, scope).whole(); }

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  names.reserve(functions.size());
  for (const Function& function : functions) names.emplace_back(function.name);
  return names;
}

}  // namespace stochres
