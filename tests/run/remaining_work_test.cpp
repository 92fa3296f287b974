#include "run/remaining_work.hpp"

#include <gtest/gtest.h>

#include "checkpoint/frame_index.hpp"
#include "deck/decks.hpp"

namespace stochres {
namespace {

TEST(RemainingWork, RefusesStatesOfALaterVersion) {
  const Study study = deck_from(plain_and("")).study;
  const auto remaining_after = [&](std::uint32_t version) {
    const SavedTrial saved{.key = study.key({}), .progress = 0.5, .state_version = version};
    const CheckpointIndex index("", {.saved = {{from_bytes<SavedTrial>(to_bytes(saved))}}});
    RemainingWork remaining;
    add_point(study, {{}, {0, 1}}, index, remaining);
    return remaining;
  };
  EXPECT_DOUBLE_EQ(remaining_after(latest_state_version).fraction(), 0.5);
  EXPECT_THROW(remaining_after(latest_state_version + 1), InputError);
}

}  // namespace
}  // namespace stochres
