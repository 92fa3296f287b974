// Seeded property tests.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>
#include <string>
#include <vector>

namespace stochres {

template <class Property>
void expect_property(int tries, Property property) {
  rc::detail::TestParams params;
  params.seed = 1;
  params.maxSuccess = tries;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

inline std::size_t pick_below(std::size_t bound) {
  return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bound));
}
inline std::string pick(const std::vector<std::string>& choices) { return choices[pick_below(choices.size())]; }

}  // namespace stochres
