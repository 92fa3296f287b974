// Forward-mode differentiation over any number type, here for the drift between Itô's and Stratonovich's calculus.
#pragma once

namespace stochres {

template <class T>
struct Dual {
  T value;
  T slope;

  Dual() = default;
  Dual(T x, T dx) : value(x), slope(dx) {}
  Dual(T constant) : value(constant), slope(0.0) {}       // NOLINT(google-explicit-constructor)
  Dual(double constant) : value(constant), slope(0.0) {}  // NOLINT(google-explicit-constructor)

  friend Dual operator-(Dual a) { return {-a.value, -a.slope}; }
  friend Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator*(Dual a, Dual b) { return {a.value * b.value, a.slope * b.value + a.value * b.slope}; }

  /// x |x|^(s - 1), for a constant s.
  friend Dual odd_power(Dual x, Dual s) {
    const T factor = even_power(x.value, s.value - 1.0);
    return {x.value * factor, s.value * factor * x.slope};
  }
};

}  // namespace stochres
