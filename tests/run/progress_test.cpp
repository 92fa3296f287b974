#include "run/progress.hpp"

#include <gtest/gtest.h>

namespace stochres {
namespace {

TEST(Progress, ShowsTheBarAndTheTimeLeft) {
  EXPECT_EQ(progress_text(0.25, 0.05, 8), "[##      ] 25% done, 15 s left");
  EXPECT_EQ(progress_text(0.999, 0, 0), "99% done");
  EXPECT_EQ(progress_text(1.001, 0, 2), "[##] 100% done");
}

}  // namespace
}  // namespace stochres
