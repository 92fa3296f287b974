// The operations of a Probe. Each is rounded by itself, so no width of vector changes a bit.
#pragma once

#include "simulate/kernels.hpp"
#include "simulate/kernels/special_functions.hpp"

namespace stochres::HWY_NAMESPACE {

template <class Function>
[[gnu::flatten]] void operate_by(const double* a, const double* b, double* results, std::size_t size,
                                 Function function) {
  using T = PackOf<double, 1>;
  for (std::size_t i = 0; i < size; i += T::lanes) T(function(T::load(a + i), T::load(b + i))).store(results + i);
}

inline void operate_on_tables(Op op, const double* a, const double* b, double* results, std::size_t size) {
  using T = PackOf<double, 1>;
  const auto each = [&](auto function) { operate_by(a, b, results, size, function); };
  // clang-format off
  switch (op) {
    case Op::number: case Op::symbol: case Op::mean: return each([](T x, T) { return x; });
    case Op::negate: return each([](T x, T) { return -x; });
    case Op::exp: return each([](T x, T) { return exp(x); });
    case Op::log: return each([](T x, T) { return log(x); });
    case Op::sqrt: return each([](T x, T) { return sqrt(x); });
    case Op::abs: return each([](T x, T) { return abs(x); });
    case Op::sin: return each([](T x, T) { return sin(x); });
    case Op::cos: return each([](T x, T) { return cos(x); });
    case Op::tanh: return each([](T x, T) { return tanh(x); });
    case Op::step: return each([](T x, T) { return step(x); });
    case Op::add: return each([](T x, T y) { return x + y; });
    case Op::subtract: return each([](T x, T y) { return x - y; });
    case Op::multiply: return each([](T x, T y) { return x * y; });
    case Op::divide: return each([](T x, T y) { return x / y; });
    case Op::scale: return each([](T x, T y) { return scale(x, y); });
    case Op::min: return each([](T x, T y) { return min(x, y); });
    case Op::max: return each([](T x, T y) { return max(x, y); });
    case Op::pow: return each([](T x, T y) { return pow(x, y); });
    case Op::odd_power: return each([](T x, T y) { return odd_power(x, y); });
    case Op::linoid: return each([](T x, T) { return linoid(x, exp(-x)); });
    case Op::sinh: return each([](T x, T) { return sinh(x); });
    case Op::cosh: return each([](T x, T) { return cosh(x); });
    case Op::asin: return each([](T x, T) { return asin(x); });
    case Op::acos: return each([](T x, T) { return acos(x); });
    case Op::atan: return each([](T x, T) { return atan(x); });
    case Op::erf: return each([](T x, T) { return erf(x); });
    case Op::floor: return each([](T x, T) { return floor(x); });
    case Op::atan2: return each([](T x, T y) { return atan2(x, y); });
    case Op::mod: return each([](T x, T y) { return mod(x, y); });
  }
  // clang-format on
}

/// Of as many columns as a vector of this kind holds. The order of the sum is that of average().
template <class Lanes>
HWY_INLINE void average_columns(Lanes tag, const double* table, std::size_t rows, std::size_t columns, double* means) {
  const auto row = [&](std::size_t i) { return hn::LoadU(tag, table + i * columns); };
  auto first = hn::Zero(tag);
  auto second = first;
  auto third = first;
  auto fourth = first;
  std::size_t i = 0;
  for (; i + 4 <= rows; i += 4) {
    first = hn::Add(first, row(i));
    second = hn::Add(second, row(i + 1));
    third = hn::Add(third, row(i + 2));
    fourth = hn::Add(fourth, row(i + 3));
  }
  auto sum = hn::Add(hn::Add(first, second), hn::Add(third, fourth));
  for (; i < rows; ++i) sum = hn::Add(sum, row(i));
  hn::StoreU(hn::Div(sum, hn::Set(tag, static_cast<double>(rows))), tag, means);
}

inline void average_rows(const double* table, std::size_t rows, std::size_t columns, double* means) {
  std::size_t i = 0;
  for (; i + vector_lanes<double> <= columns; i += vector_lanes<double>)
    average_columns(Tag<double>{}, table + i, rows, columns, means + i);
  for (; i < columns; ++i) average_columns(hn::CappedTag<double, 1>{}, table + i, rows, columns, means + i);
}

}  // namespace stochres::HWY_NAMESPACE
