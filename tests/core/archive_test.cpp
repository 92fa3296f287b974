#include "core/archive.hpp"

#include <gtest/gtest.h>

#include <array>

namespace stochres {
namespace {

struct Parcel {
  std::string name;
  std::array<float, 2> pair{};
  std::vector<std::vector<double>> rows;

  bool operator==(const Parcel&) const = default;
  void archive(Archive& io) { io(name, pair, rows); }
};

Parcel full_parcel() { return {"name", {1.5F, -2}, {{1, 2}, {}, {3}}}; }

TEST(Archive, ReadsWhatItWrote) {
  EXPECT_EQ(from_bytes<Parcel>(to_bytes(full_parcel())), full_parcel());
  EXPECT_EQ(from_bytes<Parcel>(to_bytes(Parcel{})), Parcel{});
}

TEST(Archive, LayoutIsFixed) {
  EXPECT_EQ(to_bytes(std::uint16_t{0x0102}, std::string("ab")), (Bytes{2, 1, 2, 0, 0, 0, 0, 0, 0, 0, 'a', 'b'}));
}

TEST(Archive, EveryTruncationIsNoticed) {
  const Bytes bytes = to_bytes(full_parcel());
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(from_bytes<Parcel>(std::span(bytes).first(size)), IoError) << size;
  }
}

TEST(Archive, AWildLengthIsRefusedBeforeAllocating) {
  EXPECT_THROW(from_bytes<std::vector<double>>(to_bytes(std::uint64_t{1} << 60U)), IoError);
}

}  // namespace
}  // namespace stochres
