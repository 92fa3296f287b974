#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "core/statistics.hpp"
#include "simulate/aligned.hpp"
#include "simulate/instruction_set.hpp"
#include "simulate/kernels.hpp"

namespace stochres {
namespace {

/// The streams of 8 units in each of 8 trials.
struct DrawTable {
  static constexpr std::size_t cells = 64;

  DrawTable() {
    for (std::size_t cell = 0; cell < cells; ++cell) set(cell, stream(cell).state());
  }
  static Random stream(std::size_t cell) { return {Purpose::noise, 7, cell / 8, cell % 8}; }
  void set(std::size_t cell, const Random::State& state) {
    for (std::size_t i = 0; i < 4; ++i) streams[i * cells + cell] = state[i];
  }
  void refill(void (*draw)(const Draws&)) { draw({streams.data(), values.data(), cells, cells, 1}); }
  [[nodiscard]] double at(std::size_t step, std::size_t cell) const { return values[step * cells + cell]; }

  Aligned<std::uint32_t> streams = Aligned<std::uint32_t>(4 * cells);
  Aligned<float> values = Aligned<float>(block_steps * cells);
};

double exact_exponential(std::uint32_t word) {
  return -std::log(static_cast<float>((word & 0x7fffffffU) | 1U) * 0x1p-31);
}

TEST(Noise, IsBoxMullerOfTheScalarGeneratorOnEveryInstructionSet) {
  for (const Kernels* kernels : available_kernels()) {
    DrawTable table;
    std::vector<Random> scalar;
    for (std::size_t cell = 0; cell < DrawTable::cells; ++cell) scalar.push_back(DrawTable::stream(cell));
    double worst = 0;
    for (int block = 0; block < 500; ++block) {
      table.refill(kernels->normal);
      for (std::size_t i = 0; i < DrawTable::cells * block_steps / 2; ++i) {
        const std::size_t cell = i % DrawTable::cells;
        const std::size_t step = i / DrawTable::cells * 2;
        const double radius = std::sqrt(2 * exact_exponential(scalar[cell].next()));
        const std::uint32_t word = scalar[cell].next();
        const double turns = (word & 0x7fffffU) * 0x1p-24 - 0.25 + (word >> 31U) * 0.5;
        const double angle = 2 * std::numbers::pi * turns;
        worst = std::max(worst, std::hypot(table.at(step, cell) - radius * std::cos(angle),
                                           table.at(step + 1, cell) - radius * std::sin(angle)) /
                                    radius);
      }
    }
    EXPECT_LT(worst, 2e-6) << kernels->name;
  }
}

TEST(Noise, ExponentialDrawsAreTheLogarithmOfTheWords) {
  for (const Kernels* kernels : available_kernels()) {
    DrawTable table;
    table.refill(kernels->exponential);
    for (std::size_t cell = 0; cell < DrawTable::cells; ++cell) {
      Random scalar = DrawTable::stream(cell);
      for (std::size_t step = 0; step < block_steps; ++step) {
        const double exact = exact_exponential(scalar.next());
        EXPECT_NEAR(table.at(step, cell), exact, 2e-6 * exact) << kernels->name;
      }
    }
  }
}

TEST(Noise, TheExtremeWordsGiveSixAndAHalfSigmaAndZero) {
  DrawTable table;
  table.set(0, {0, 1, 0, 0});            // first word 0
  table.set(1, {0, 0, 0, 0xffffffffU});  // first word 2^32 - 1
  table.refill(chosen_kernels().normal);
  EXPECT_NEAR(std::hypot(table.at(0, 0), table.at(1, 0)), std::sqrt(62 * std::numbers::ln2), 1e-4);
  EXPECT_EQ(std::hypot(table.at(0, 1), table.at(1, 1)), 0);
}

TEST(Noise, HasNormalMomentsAndTailsAndNoCorrelations) {
  struct Statistic {
    const char* name;
    double exact;
    double variance;
    double sum = 0;
  };
  const auto tail = [](double z) { return std::erfc(z / std::numbers::sqrt2); };
  std::array<Statistic, 12> all{{{"mean", 0, 1},
                                 {"variance", 1, 2},
                                 {"third moment", 0, 15},
                                 {"fourth moment", 3, 96},
                                 {"beyond 3", tail(3), tail(3)},
                                 {"beyond 4", tail(4), tail(4)},
                                 {"beyond 4.5", tail(4.5), tail(4.5)},
                                 {"next step", 0, 1},
                                 {"next step, squared", 0, 4},
                                 {"next unit", 0, 1},
                                 {"next unit, squared", 0, 4},
                                 {"next trial", 0, 1}}};
  DrawTable table;
  constexpr int blocks = 40000;
  for (int block = 0; block < blocks; ++block) {
    table.refill(chosen_kernels().normal);
    for (std::size_t step = 0; step < block_steps; ++step) {
      for (std::size_t cell = 0; cell < DrawTable::cells; ++cell) {
        const double z = table.at(step, cell);
        const double later = table.at((step + 1) % block_steps, cell);
        const double beside = table.at(step, (cell + 1) % DrawTable::cells);
        const auto beyond = [&](double level) { return std::abs(z) > level ? 1.0 : 0.0; };
        const std::array terms{z,
                               z * z,
                               z * z * z,
                               z * z * z * z,
                               beyond(3),
                               beyond(4),
                               beyond(4.5),
                               z * later,
                               (z * z - 1) * (later * later - 1),
                               z * beside,
                               (z * z - 1) * (beside * beside - 1),
                               z * table.at(step, (cell + 8) % DrawTable::cells)};
        for (std::size_t i = 0; i < terms.size(); ++i) all[i].sum += terms[i];
      }
    }
  }
  const double count = static_cast<double>(blocks) * block_steps * DrawTable::cells;
  for (const Statistic& statistic : all) {
    EXPECT_NEAR(statistic.sum / count, statistic.exact, 4 * std::sqrt(statistic.variance / count)) << statistic.name;
  }
}

}  // namespace
}  // namespace stochres
