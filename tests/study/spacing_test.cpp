#include "study/spacing.hpp"

#include <gtest/gtest.h>

namespace stochres {
namespace {

using Numbers = std::vector<double>;

TEST(Spacing, GivesTheDecimalsThatOneWouldWrite) {
  EXPECT_EQ(stepped_values(-0.3, 0.3, 0.1), (Numbers{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3}));
  EXPECT_EQ(stepped_values(1, 0, -0.3), (Numbers{1, 0.7, 0.4, 0.1}));
  EXPECT_EQ(spaced_values(-0.1, 0.2, 4, false), (Numbers{-0.1, 0, 0.1, 0.2}));
  EXPECT_EQ(spaced_values(1e-3, 10, 5, true), (Numbers{1e-3, 1e-2, 0.1, 1, 10}));
  EXPECT_EQ(spaced_values(-8, -1, 4, true), (Numbers{-8, -4, -2, -1}));
}

TEST(Spacing, StaysExactFarFromItsStart) {
  const Numbers values = stepped_values(-100, 100, 0.01);
  ASSERT_EQ(values.size(), 20001U);
  for (std::size_t i = 0; i < values.size(); ++i) ASSERT_EQ(values[i], (static_cast<double>(i) - 10000) / 100);
}

TEST(Spacing, KeepsItsEnds) {
  EXPECT_EQ(spaced_values(1.0 / 3, 2.0 / 3, 2, true), (Numbers{1.0 / 3, 2.0 / 3}));
  EXPECT_EQ(stepped_values(0, 1, 0.333333333333).back(), 1);
  EXPECT_EQ(stepped_values(2, 2, 1), Numbers{2});
  EXPECT_LT(stepped_length(1, 0, 0.1), 1);
}

TEST(Spacing, ARefinedGridContainsTheCoarseOne) {
  for (const bool is_logarithmic : {false, true}) {
    for (std::size_t gaps = 1; gaps < 40; ++gaps) {
      const Numbers coarse = spaced_values(0.002, 0.7, gaps + 1, is_logarithmic);
      const Numbers fine = spaced_values(0.002, 0.7, 3 * gaps + 1, is_logarithmic);
      for (std::size_t i = 0; i <= gaps; ++i) ASSERT_EQ(fine[3 * i], coarse[i]);
    }
  }
}

TEST(Spacing, ALongerGridContainsTheShortOne) {
  Numbers longer = spaced_values(1e-4, 1, 29, true);
  EXPECT_EQ(Numbers(longer.begin() + 7, longer.end() - 7), spaced_values(1e-3, 0.1, 15, true));
}

}  // namespace
}  // namespace stochres
