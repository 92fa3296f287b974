#include "model/custom/exponentials.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace stochres {
namespace {

constexpr double largest_offset = 10;
constexpr double highest_power = 8;

/// slope * core + offset.
struct Line {
  Expr core;
  double slope = 1;
  double offset = 0;
};

Line line_of(Expr x) {
  Line line{x};
  while (true) {
    const Op op = line.core.op();
    const bool number_is_first = line.core.a().op() == Op::number;
    const Expr number = number_is_first ? line.core.a() : line.core.b();
    if (number.op() != Op::number) return line;
    if (op == Op::negate) {
      line.slope = -line.slope;
    } else if (op == Op::add || (op == Op::subtract && number_is_first)) {
      line.offset += line.slope * number.number();
      if (op == Op::subtract) line.slope = -line.slope;
    } else if (op == Op::subtract) {
      line.offset -= line.slope * number.number();
    } else if (op == Op::multiply) {
      line.slope *= number.number();
    } else if (op == Op::divide && !number_is_first) {
      line.slope /= number.number();
    } else {
      return line;
    }
    line.core = number_is_first ? line.core.b() : line.core.a();
  }
}

std::optional<SharedExponential> as_power_of(const Line& base, const Line& line) {
  const double power = std::round(line.slope / base.slope);
  const double rest = line.offset - power * base.offset;
  const bool is_multiple = std::abs(line.slope - power * base.slope) <= 0x1p-51 * std::abs(line.slope);
  if (line.core != base.core || !is_multiple || std::abs(power) > highest_power || std::abs(rest) > largest_offset) {
    return {};
  }
  return SharedExponential{base.core, base.slope, base.offset, power, std::exp(rest)};
}

}  // namespace

std::unordered_map<Expr, SharedExponential> share_exponentials(std::span<const Expr> arguments) {
  std::vector<std::pair<Expr, Line>> lines;
  for (const Expr argument : arguments) {
    const Line line = line_of(argument);
    if (std::isnormal(line.slope) && std::abs(line.offset) <= largest_offset) lines.emplace_back(argument, line);
  }
  std::ranges::stable_sort(lines, {}, [](const auto& entry) { return std::abs(entry.second.slope); });

  std::unordered_map<Expr, SharedExponential> shared;
  for (const auto& [first, base] : lines) {
    if (shared.contains(first)) continue;
    for (const auto& [argument, line] : lines) {
      if (const auto power = as_power_of(base, line)) shared.emplace(argument, *power);
    }
  }
  return shared;
}

}  // namespace stochres
