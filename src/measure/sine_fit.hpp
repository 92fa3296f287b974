// The least-squares fit of a level and a sine to weighted samples, for several series at once.
//
// Over whole periods it is the Fourier component, but a large mean cannot leak in where the samples do not divide them.
#pragma once

#include <array>
#include <complex>
#include <numbers>
#include <vector>

#include "core/archive.hpp"
#include "model/clock.hpp"

namespace stochres {

class SineFit {
 public:
  using Complex = std::complex<double>;

  struct Component {
    Complex z;           ///< the series is about its level plus the real part of z exp(i omega t)
    Complex unresolved;  ///< by how much the z of every other sample differs from it
  };

  /// The period and the usual interval between two samples are in steps.
  SineFit(double period, Step interval, std::size_t series)
      : period_(period), interval_(interval), rotation_(phasor_at(interval)), origins_(series), sums_(series) {}

  /// value(i) gives the sample of a series.
  template <class ValueOf>
  void add(Step step, double weight, ValueOf value) {
    const Complex phasor = step == expected_ ? Complex(latest_[0], latest_[1]) * rotation_ : phasor_at(step);
    expected_ = step + interval_;
    latest_ = {phasor.real(), phasor.imag()};
    const std::size_t parity = taken_ % 2;
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      if (taken_ == 0) origins_[i] = value(i);
      sums_[i][parity].add(weight * (value(i) - origins_[i]), phasor);
    }
    basis_[0][parity].add(weight, phasor);
    basis_[1][parity].add(weight * phasor.real(), phasor);
    basis_[2][parity].add(weight * phasor.imag(), phasor);
    ++taken_;
  }

  [[nodiscard]] Component component(std::size_t series) const {
    const SplitSums& sums = sums_[series];
    const FourierSums one = basis_[0].all();
    const auto centred = [&](const FourierSums& of) { return of.plus(one, -of.plain / one.plain); };
    const FourierSums c = centred(basis_[1].all());
    const FourierSums s = centred(basis_[2].all());
    const FourierSums x = centred(sums.all());
    const double determinant = c.cosine * s.sine - c.sine * s.cosine;
    const double a = (x.cosine * s.sine - x.sine * s.cosine) / determinant;
    const double b = (x.sine * c.cosine - x.cosine * c.sine) / determinant;
    const double level = (sums.all().plain - a * one.cosine - b * one.sine) / one.plain;
    const FourierSums rest = sums.difference()
                                 .plus(basis_[0].difference(), -level)
                                 .plus(basis_[1].difference(), -a)
                                 .plus(basis_[2].difference(), -b);
    return {{a, -b}, 2 / one.plain * Complex(rest.cosine, -rest.sine)};
  }

  static constexpr std::size_t series_bytes = 7 * sizeof(double);
  void archive(Archive& io) { io(taken_, expected_, latest_, basis_, origins_, sums_); }

 private:
  /// Of weighted samples x, and of x exp(i omega t).
  struct FourierSums {
    double plain = 0;
    double cosine = 0;
    double sine = 0;

    void add(double x, Complex phasor) { *this = {plain + x, cosine + x * phasor.real(), sine + x * phasor.imag()}; }
    [[nodiscard]] FourierSums plus(const FourierSums& other, double factor = 1) const {
      return {plain + factor * other.plain, cosine + factor * other.cosine, sine + factor * other.sine};
    }
    void archive(Archive& io) { io(plain, cosine, sine); }
  };

  /// Kept apart for the even and the odd samples. Their difference shows what the samples cannot resolve.
  struct SplitSums : std::array<FourierSums, 2> {
    [[nodiscard]] FourierSums all() const { return front().plus(back()); }
    [[nodiscard]] FourierSums difference() const { return front().plus(back(), -1); }
  };

  /// exp(i omega t)
  [[nodiscard]] Complex phasor_at(Step step) const {
    return std::polar(1.0, 2 * std::numbers::pi * std::fmod(static_cast<double>(step), period_) / period_);
  }

  double period_;
  Step interval_;
  Complex rotation_;
  Step expected_ = -1;
  std::array<double, 2> latest_{};  ///< the phasor of the last sample
  std::size_t taken_ = 0;
  std::array<SplitSums, 3> basis_{};  ///< of 1, the cosine and the sine
  std::vector<double> origins_;       ///< the first value of each series
  std::vector<SplitSums> sums_;
};

}  // namespace stochres
